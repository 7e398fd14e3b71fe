import { expect, test } from "vitest";
import { ALICE, BOB, CAROL, ETH, Scenario, wire } from "../../engine/test/scenario.ts";
import { indexedChain } from "../test/indexed-chain.ts";

const orders = (...list) => ({ type: "order", orders: list, grouping: "na" });

test("the hash in a fill or a ledger entry finds the action that made it", async () => {
  const ex = new Scenario();
  const { ask } = await indexedChain(ex);
  const taking = orders(wire("buy", "1", "2000", "Ioc"), wire("buy", "2", "2000", "Ioc"));
  // Listed out of the order in which they run: post-only orders and cancels go before the rest.
  ex.block([
    [ALICE, taking],
    [CAROL, { type: "cancel", cancels: [{ a: ETH, o: 99 }] }],
    [BOB, orders(wire("sell", "3", "2000", "Alo"))],
    [CAROL, { type: "usdSend", destination: BOB, amount: "5" }],
  ]);
  const { height } = ex.state;
  const txOf = async ({ hash }) => (await ask({ type: "txDetails", hash })).tx;

  const [second, first] = await ask({ type: "userFills", user: ALICE });
  const tx = { time: ex.now, user: ALICE, action: taking, block: height, hash: first.hash };
  expect(await txOf(first)).toEqual({ ...tx, error: null });
  expect(second.hash).not.toBe(first.hash);
  expect(await txOf(second)).toMatchObject(tx);
  const [sent] = await ask({ type: "userNonFundingLedgerUpdates", user: BOB });
  expect(await txOf(sent)).toMatchObject({ user: CAROL, hash: sent.hash, action: { amount: "5" } });

  const { blockDetails } = await ask({ type: "blockDetails", height });
  expect(blockDetails).toMatchObject({ height, blockTime: ex.now, numTxs: 4 });
  expect(blockDetails.txs.slice(2)).toMatchObject([tx, { hash: sent.hash }]);
  expect(blockDetails.txs.flatMap(({ error }) => error ?? [])).toEqual([
    "Order was never placed, already canceled, or filled. asset=1",
  ]);
  expect((await ask({ type: "userDetails", user: ALICE })).txs).toMatchObject([tx]);

  const altered = `0x${first.hash[2] === "0" ? "1" : "0"}${first.hash.slice(3)}`;
  for (const hash of [altered, `0x${"0".repeat(64)}`, `0x${"f".repeat(64)}`]) {
    expect((await ask({ type: "txDetails", hash })).type).toBe("error");
  }
});
