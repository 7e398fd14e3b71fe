import { expect, test } from "vitest";
import { ALICE, BOB, ETH, exit, Scenario } from "../../../engine/test/scenario.ts";
import { indexedChain } from "../../test/indexed-chain.ts";

const CLOID = `0x${"c".repeat(32)}`;

async function start() {
  const ex = new Scenario();
  const { ask } = await indexedChain(ex);
  return { ex, status: (oid, user = ALICE) => ask({ type: "orderStatus", user, oid }) };
}

test("a partly filled order shows what is left, by oid and cloid, and only to its user", async () => {
  const { ex, status } = await start();
  const placed = ex.now;
  const oid = ex.rest(ALICE, "buy", "3", "2000", "Gtc", { c: CLOID });
  ex.now += 10;
  ex.order(BOB, "sell", "2", "2000", "Ioc");

  const order = { oid, cloid: CLOID, sz: "1.0", origSz: "3.0" };
  for (const id of [oid, CLOID]) {
    expect(await status(id)).toMatchObject({
      status: "order",
      order: { order, status: "open", statusTimestamp: placed },
    });
    expect(await status(id, BOB)).toEqual({ status: "unknownOid" });
  }

  ex.must(ALICE, { type: "cancel", cancels: [{ a: ETH, o: oid }] });
  for (const id of [oid, CLOID]) {
    expect((await status(id)).order).toMatchObject({
      order,
      status: "canceled",
      statusTimestamp: placed + 10,
    });
    expect(await status(id, BOB)).toEqual({ status: "unknownOid" });
  }
});

test("a rejected order hides neither a live one with its cloid, nor that one's end", async () => {
  const { ex, status } = await start();
  const oid = ex.rest(ALICE, "buy", "1", "2000", "Gtc", { c: CLOID });
  ex.now += 10;
  expect(ex.order(ALICE, "buy", "1", "1900", "Ioc", { c: CLOID })).toHaveProperty("error");
  expect((await status(oid + 1)).order.status).toBe("iocCancelRejected");
  expect((await status(CLOID)).order).toMatchObject({ order: { oid }, status: "open" });

  ex.now += 10;
  ex.order(BOB, "sell", "1", "2000", "Ioc");
  expect((await status(CLOID)).order).toMatchObject({ order: { oid }, status: "filled" });
});

test("a stop is open until it fires, and then shows how it ended", async () => {
  const { ex, status } = await start();
  ex.trade(ALICE, "buy", "1", "2000");
  const [{ resting }] = ex.orders(ALICE, [exit("sell", "1", "1950")]);
  expect((await status(resting.oid)).order).toMatchObject({
    order: { isTrigger: true, sz: "1.0" },
    status: "open",
  });
  ex.rest(BOB, "buy", "1", "1950");
  ex.setPrice(ETH, "1940");
  expect((await status(resting.oid)).order.status).toBe("filled");
});
