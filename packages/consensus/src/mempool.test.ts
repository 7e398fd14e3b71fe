import { expect, test } from "vitest";
import { domain, faultOf, NOW, txOf } from "../test/chain.ts";
import { keyOf } from "../test/keys.ts";
import { MAX_WAITING_TXS, Mempool } from "./mempool.ts";
import { sealTx, txHash } from "./tx.ts";

const NOOP = { type: "noop" };
const FUND = { type: "DevnetFundAction", user: keyOf(0).address, usd: "1" };

function newMempool(takesControls = false) {
  const isBroadcaster = (address) => address === keyOf(0).address;
  const mempool = new Mempool({ domain, takesControls, isBroadcaster });
  return { mempool, admit: (tx, now = NOW) => faultOf(() => mempool.admit(tx, now)) };
}

test("each stage refuses by its name, and an earlier stage comes first", () => {
  const { mempool, admit } = newMempool();
  const stranger = txOf(1, 0, [NOOP]);
  const tx = txOf(0, NOW, [NOOP]);
  expect(admit({ ...stranger, body: Buffer.from("{") })).toBe("CouldNotParseAction");
  expect(admit({ ...stranger, nonce: 1 })).toBe("AddTxNotSigned");
  expect(admit(stranger)).toBe("TxUnexpectedBroadcaster");
  expect(admit(txOf(0, NOW - 60_001))).toBe("TxInvalidBroadcasterNonce");
  expect(admit(txOf(0, NOW + 60_001))).toBe("TxInvalidBroadcasterNonce");
  expect(admit(tx)).toBe(null);
  expect(admit(txOf(0, NOW, [NOOP, NOOP]))).toBe("TxInvalidBroadcasterNonce");
  expect(admit(tx)).toBe("AddTxDuplicate");
  mempool.commit(tx);
  expect(admit(tx)).toBe("AddTxCommitted");
  expect(admit(txOf(0, NOW, [NOOP, NOOP]))).toBe("TxInvalidBroadcasterNonce");
  expect(mempool.size).toBe(0);
});

test("it takes an EVM transaction from any key, a control only on a devnet, and no unknown action", () => {
  const { admit } = newMempool();
  expect(admit(txOf(0, NOW, [{ type: "evmRawTx", data: "0x02" }]))).toBe(null);
  expect(admit(txOf(0, NOW + 1, [{ type: "teleport" }]))).toBe("CouldNotParseAction");
  expect(admit(txOf(0, NOW + 2, [FUND]))).toBe("CouldNotParseAction");
  expect(newMempool(true).admit(txOf(0, NOW, [FUND]))).toBe(null);
});

test("bundles are proposed in order of arrival, once in a branch, and for a minute", () => {
  const { mempool, admit } = newMempool();
  const [a, b, c] = [txOf(0, NOW + 2), txOf(0, NOW), txOf(0, NOW + 1)];
  for (const tx of [a, b, c]) admit(tx);
  expect(mempool.select(new Set([txHash(c)]))).toEqual([a, b]);
  mempool.evict(NOW + 60_001);
  expect(mempool.select(new Set())).toEqual([a, c]);

  mempool.commit(a);
  const check = (txs, inFlight = []) =>
    faultOf(() => mempool.checkProposed(txs, new Set(inFlight.map(txHash)), NOW));
  expect([check([b, c]), check([b, b]), check([b], [b]), check([a])]).toEqual([
    null,
    "AddTxDuplicate",
    "AddTxDuplicate",
    "AddTxCommitted",
  ]);
  expect(check([txOf(1, NOW)])).toBe("TxUnexpectedBroadcaster");
  expect(check([txOf(0, NOW - 120_001)])).toBe("TxInvalidBroadcasterNonce");
});

test("it holds 64 MiB, proposes 4 MiB, and has room again after a commit", () => {
  const { mempool, admit } = newMempool();
  const body = Buffer.from("[]".padEnd(1024 * 1024));
  const txs = Array.from({ length: 65 }, (_, at) => sealTx(domain, keyOf(0), NOW + at, body));
  expect(txs.map((tx) => admit(tx))).toEqual([...Array(64).fill(null), "MempoolFull"]);
  expect(mempool.select(new Set())).toHaveLength(4);
  mempool.commit(txs[0]);
  expect(admit(txs[64])).toBe(null);
});

test("it holds 20,000 bundles however small, and proposes 1,000", () => {
  const { mempool, admit } = newMempool();
  const { body } = txOf(0, NOW);
  const numbered = (at) => sealTx(domain, keyOf(0), NOW + at, body);
  for (let at = 0; at < MAX_WAITING_TXS; at++) admit(numbered(at));
  expect([mempool.size, admit(numbered(-1))]).toEqual([20_000, "MempoolFull"]);
  expect(mempool.select(new Set())).toHaveLength(1000);
});
