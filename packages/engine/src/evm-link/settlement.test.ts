import { expect, test } from "vitest";
import { hashOf, sendAsset } from "../../test/actions.ts";
import { ALICE, address, BOB, CAROL, Scenario, SPOT, wire } from "../../test/scenario.ts";
import { takeDeliveries } from "./settlement.ts";

const GATE = address(2);
const txHash = hashOf(1);

function withHype() {
  const ex = new Scenario(SPOT);
  for (const user of [ALICE, BOB]) ex.fund(user, { HYPE: "1000" });
  return ex;
}

test("a transfer to the EVM pays for 200,000 gas at the next block's base fee", () => {
  const ex = withHype();
  ex.fromEvm({ nextBaseFee: 3_000_000_000n });
  ex.must(ALICE, sendAsset(GATE, "HYPE", "1"));
  expect(ex.balance(ALICE, "HYPE").total).toBe("998.9994");
});

test("a block takes 30 million gas of transfers, and the rest wait in their order", () => {
  const ex = withHype();
  for (const user of [ALICE, BOB]) {
    ex.block(
      Array.from({ length: 100 }, (_, at) => [
        user,
        sendAsset(GATE, "HYPE", `0.${String(at + 1).padStart(3, "0")}`),
      ]),
    );
  }
  const blocks = [takeDeliveries(ex), takeDeliveries(ex), takeDeliveries(ex)];
  expect(blocks.map(({ length }) => length)).toEqual([150, 50, 0]);
  expect(blocks[1][0]).toEqual({
    user: BOB,
    systemAddress: GATE,
    contract: null,
    amount: 51n * 10n ** 15n,
    call: null,
  });
});

test("more than the system address holds is not credited", () => {
  const ex = withHype();
  ex.must(ALICE, sendAsset(GATE, "HYPE", "2"));
  const deposit = (hype) => ({
    txHash,
    user: CAROL,
    systemAddress: GATE,
    contract: GATE,
    amount: hype * 10n ** 18n,
  });
  expect(ex.fromEvm({ deposits: [deposit(3n), deposit(2n)] }).map(({ status }) => status)).toEqual([
    "err",
    "ok",
  ]);
  expect(ex.balance(CAROL, "HYPE").total).toBe("2.0");
});

test("an order runs in the first block three seconds on, before that block's own actions", () => {
  const ex = withHype();
  const action = { type: "order", orders: [wire("buy", "1", "2000")], grouping: "na" };
  expect(ex.fromEvm({ written: [{ txHash, user: ALICE, id: 1, action }] })).toEqual([null]);
  ex.now += 2999;
  ex.block();
  expect(ex.open(ALICE)).toEqual([]);
  ex.now += 1;
  expect(ex.order(BOB, "sell", "1", "2000", "Ioc")).toHaveProperty("filled");
});

test("the queue of delayed actions holds 10,000", () => {
  const action = { type: "vaultTransfer", vaultAddress: CAROL, isDeposit: true, usd: 1 };
  const responses = withHype().fromEvm({
    written: Array(10_001).fill({ txHash, user: ALICE, id: 2, action }),
  });
  expect(responses.slice(-2)).toEqual([
    null,
    { status: "err", response: "Too many delayed actions. Limit is 10000." },
  ]);
});
