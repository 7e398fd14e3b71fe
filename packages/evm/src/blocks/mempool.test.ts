import { DAY, MINUTE, SECOND } from "@hl-replica/protocol";
import { expect, test, vi } from "vitest";
import { Chain, GWEI, user } from "../../test/chain.ts";
import { MAX_POOLED_TXS } from "./mempool.ts";

const BURN = { to: null, input: "0xfe" };

test.each([
  [{ nonce: 8n }, /^nonce too high/],
  [{ chainId: 999 }, /^invalid chain ID: have 999, want 998/],
  [{ gas: 20_999n }, /^intrinsic gas too low: have 20999, want 21000/],
  [{ gas: 3_000_001n }, /^exceeds block gas limit of 3000000. Send evmUserModify/],
  [{ gas: 30_000_001n, isBig: true }, /^exceeds block gas limit of 30000000$/],
  [{ maxFee: 99_999_999n }, /^max fee per gas less than block base fee/],
  [{ maxTip: 2n * GWEI }, /^max priority fee per gas higher/],
  [{ value: 10n ** 20n }, /^insufficient funds/],
  [{ to: null, gas: 300_000n, input: `0x${"00".repeat(49_153)}` }, /^max initcode size/],
])("refusal %# names its cause", async (fields, words) => {
  expect((await Chain.funding(1)).send(user(1), fields)).toMatch(words);
});

test("the next eight nonces wait in any order, and run once the gap is closed", async () => {
  const chain = await Chain.funding(1);
  for (const nonce of [7n, 2n, 1n]) expect(chain.send(user(1), { nonce })).toBeNull();
  expect(await chain.included()).toEqual([]);
  expect(chain.send(user(1), { nonce: 0n })).toBeNull();
  expect(chain.send(user(1), { nonce: 0n })).toBe("already known");
  expect(await chain.included()).toEqual(["1:0", "1:1", "1:2"]);
  expect(chain.send(user(1), { nonce: 2n })).toMatch(/^nonce too low: next nonce 3/);
  expect(chain.send(user(1), { nonce: 10n })).toBeNull();
});

test("the highest price goes first, then the highest sender, and each sender in its order", async () => {
  const chain = await Chain.funding(3);
  for (const [sender, maxTip] of [
    [1, 5n],
    [1, 9n],
    [2, 5n],
    [3, 1n],
    [2, 0n],
  ])
    chain.send(user(sender), { maxTip });
  expect(await chain.included()).toEqual(["2:0", "1:0", "1:1", "3:0", "2:1"]);
});

test("one that does not fit the rest of the block waits, and a smaller one passes it", async () => {
  const chain = await Chain.funding(3);
  chain.send(user(3), { ...BURN, gas: 2_000_000n });
  chain.send(user(2), { gas: 1_000_001n });
  chain.send(user(1), { gas: 1_000_000n });
  expect([await chain.included(), await chain.included()]).toEqual([["3:0", "1:0"], ["2:0"]]);
});

test("a replacement must raise both fees by a tenth", async () => {
  const chain = await Chain.funding(1);
  const send = (maxFee, maxTip) => chain.send(user(1), { nonce: 0n, maxFee, maxTip });
  send(GWEI, 100n);
  expect([send(2n * GWEI, 109n), send(1_099_999_999n, 200n)]).toEqual(
    Array(2).fill("replacement transaction underpriced"),
  );
  expect(send(1_100_000_000n, 110n)).toBeNull();
  expect((await chain.block()).txs).toMatchObject([{ tx: { maxTip: 110n } }]);
});

test("the two mempools are apart, and a nonce that one block uses leaves both", async () => {
  const chain = await Chain.funding(2);
  chain.send(user(1), { isBig: true });
  chain.send(user(2), { isBig: true });
  chain.send(user(1), { nonce: 0n, value: 1n });
  expect([await chain.included("small"), await chain.included("big")]).toEqual([["1:0"], ["2:0"]]);
  expect(chain.evm.pools.big.byHash.size).toBe(0);
});

test("one under the base fee waits for it to fall, and any waits for a day at most", async () => {
  const chain = await Chain.funding(3);
  chain.send(user(1), { ...BURN, gas: 3_000_000n });
  await chain.block();
  chain.send(user(2), { maxFee: 100_000_000n });
  chain.send(user(3), { nonce: 1n });
  expect([await chain.included(), await chain.included()]).toEqual([[], ["2:0"]]);

  const waitingAfter = async (ms) => {
    chain.now += ms;
    await chain.block();
    return chain.evm.pools.small.byHash.size;
  };
  expect([await waitingAfter(DAY), await waitingAfter(1)]).toEqual([1, 0]);
});

test("the input of one that waits is not read again in each block", async () => {
  const chain = await Chain.funding(1);
  chain.send(user(1), { value: 6n * 10n ** 19n });
  chain.send(user(1), { value: 6n * 10n ** 19n, input: "0x01", gas: 30_000n });
  const get = vi.fn(() => "0x01");
  Object.defineProperty(chain.evm.pools.small.at(user(1), 1n).tx, "input", { get });
  expect([await chain.included(), await chain.included()]).toEqual([["1:0"], []]);
  expect([chain.evm.pools.small.byHash.size, get.mock.calls.length]).toEqual([1, 0]);
});

test("a full mempool gives up the oldest that is stuck, and else refuses", async () => {
  const senders = MAX_POOLED_TXS / 8;
  const chain = await Chain.funding(senders + 1);
  chain.send(user(1), { nonce: 3n });
  for (let sent = 1; sent < MAX_POOLED_TXS; sent++) chain.send(user(2 + (sent % senders)));
  expect(chain.evm.pools.small.byHash.size).toBe(MAX_POOLED_TXS);
  expect([chain.send(user(1)), chain.send(user(1))]).toEqual([null, "txpool is full"]);
  expect(chain.evm.pools.small.at(user(1), 3n)).toBeUndefined();
});

test("the first Core block of each second makes a small block, and of each minute a big one too", async () => {
  const { evm } = await Chain.funding(0);
  const due = (previous, now) => evm.takeDue(previous, now, true);
  expect([
    due(100, 999),
    due(999, SECOND),
    due(MINUTE - 1, MINUTE),
    due(MINUTE, MINUTE + 1),
  ]).toEqual([[], ["small"], ["small", "big"], []]);
});

test("a transaction that the interpreter fails on is dropped, and leaves no trace", async () => {
  const chain = await Chain.funding(2);
  chain.send(user(2), { to: `0x${"809".padStart(40, "0")}`, gas: 50_000n, value: 5n });
  chain.send(user(1));
  const reads = () => {
    throw new RangeError("Out of memory");
  };
  const { txs } = await chain.block("small", { reads });
  expect([txs.map(({ from }) => from), chain.last.faults]).toMatchObject([
    [user(1)],
    [{ cause: "Out of memory" }],
  ]);
  expect(chain.evm.state.account(user(2))).toMatchObject({ nonce: 0n, balance: 10n ** 20n });
  expect(chain.evm.pools.small.byHash.size).toBe(0);
});
