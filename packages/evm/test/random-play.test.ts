// Random transactions on contracts that store, clear, create, revert and destroy themselves.
import { Accumulators } from "@hl-replica/lthash";
import { createdAddress, HYPE_SYSTEM_ADDRESS, padded } from "@hl-replica/protocol";
import fc from "fast-check";
import { encodePacked, hexToBytes, keccak256 } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { History } from "../../storage/src/index.ts";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { EvmLoader, saveEvm } from "../src/index.ts";
import { Chain, SCHEME, user } from "./chain.ts";

const STORE = user(100);
/** Stores its second word at its first, and reverts if there is a third. */
const STORE_CODE = "0x6020355f3555604035600e57005b5b5f5ffd";
const CREATIONS = [
  // Stores, and leaves one byte of code.
  "0x600160015560015ff3",
  // Stores, and destroys itself.
  "0x600160015533ff",
];

const sender = fc.integer({ min: 1, max: 4 }).map(user);
const small = fc.nat(2).map((word) => padded(word, 32).slice(2));
const step = fc.oneof(
  fc.record({
    from: sender,
    to: fc.oneof(sender, fc.constant(HYPE_SYSTEM_ADDRESS)),
    value: fc.bigInt(0n, 9n),
    maxTip: fc.bigInt(0n, 3n),
    isBig: fc.boolean(),
  }),
  fc.record({
    from: sender,
    to: fc.constant(STORE),
    input: fc.array(small, { minLength: 2, maxLength: 3 }).map((words) => `0x${words.join("")}`),
  }),
  fc.record({
    from: sender,
    to: fc.constant(null),
    input: fc.constantFrom(...CREATIONS),
    value: fc.bigInt(0n, 9n),
  }),
  fc.record({
    edit: fc.record({
      address: fc.constant(user(101)),
      code: fc.constantFrom("0x", "0x00"),
      storage: small.map((word) => [[padded(0, 32), `0x${word}`]]),
    }),
  }),
  fc.record({ block: fc.constantFrom("small", "small", "big") }),
);

/** The three kinds of element, of the whole state at once. */
function hashOf({ accounts, storages }, codeAt) {
  const accumulators = new Accumulators();
  const add = (category, types, values) =>
    accumulators.add(category, hexToBytes(encodePacked(types, values)), SCHEME);
  for (const [address, { balance, nonce }] of accounts) {
    const code = codeAt(address);
    add(
      "accounts_hash",
      ["address", "uint256", "uint64", "bytes32"],
      [address, balance, nonce, keccak256(code)],
    );
    if (code !== "0x") add("contracts_hash", ["address", "bytes"], [address, code]);
  }
  for (const [address, slots] of storages) {
    for (const pair of slots)
      add("storage_hash", ["address", "bytes32", "bytes32"], [address, ...pair]);
  }
  return accumulators.appHash(SCHEME);
}

const recordsOf = (evm) =>
  [...saveEvm(evm)].flatMap(([name, records]) =>
    [...records].map((record) => [name, structuredClone(record)]),
  );

function restarted(evm) {
  const loader = new EvmLoader();
  for (const [name, record] of recordsOf(evm)) loader.add(name, record);
  return loader.evm;
}

async function play(steps, afterBlock) {
  const chain = await Chain.funding(4);
  await afterBlock(chain);
  chain.evm.edit({ address: STORE, code: STORE_CODE });
  for (const { from, edit, block, ...fields } of [{ block: "small" }, ...steps]) {
    if (from) chain.send(from, { gas: 200_000n, ...fields });
    if (edit) chain.evm.edit(edit);
    if (from) continue;
    chain.now += 1000;
    await chain.block(block);
    await afterBlock(chain);
  }
  return chain;
}

const STORIES = fc
  .sample(fc.array(step, { minLength: 60, maxLength: 60 }), { seed: 1, numRuns: 5 })
  .map((steps) => [steps]);

test.each(STORIES)(
  "story %#: the hash follows the state, and only base fees leave it",
  async (steps) => {
    let burned = 0n;
    const chain = await play(steps, ({ evm: { state }, accumulators, last }) => {
      const { baseFee, gasUsed } = last.block.header;
      burned += baseFee * BigInt(gasUsed);
      const total = [...state.accounts.values()].reduce((sum, { balance }) => sum + balance, 0n);
      expect(total + burned).toBe(10n ** 27n);
      expect(accumulators.appHash(SCHEME)).toBe(hashOf(state, (address) => state.code(address)));
      expect(last.faults).toEqual([]);
    });
    expect([burned > 0n, chain.evm.state.storages.size > 3]).toEqual([true, true]);
  },
);

test.each(STORIES)(
  "story %#: an EVM that restarts from a snapshot equals one that never stops",
  async (steps) => {
    const unbroken = await play(steps, () => {});
    const broken = await play(steps, (chain) => {
      chain.evm = restarted(chain.evm);
    });
    expect(recordsOf(broken.evm)).toEqual(recordsOf(unbroken.evm));
    expect(broken.accumulators.save()).toEqual(unbroken.accumulators.save());
  },
);

test.each(STORIES)(
  "story %#: history has each block's state, but none from before a gap",
  async (steps) => {
    const [whole, gapped] = await Promise.all([0, 1].map(() => History.open(tempFolder())));
    onTestFinished(() => Promise.all([whole.close(), gapped.close()]));
    const created = [1, 2].flatMap((from) =>
      [0, 1, 2, 3].map((nonce) => createdAddress(user(from), nonce)),
    );
    const viewOf = (state) =>
      Promise.all(
        [user(1), STORE, user(101), ...created].flatMap((address) => [
          state.account(address),
          state.code(address),
          ...[0, 1, 2].map((slot) => state.slot(address, padded(slot, 32))),
        ]),
      );

    const states = [];
    await play(steps, async ({ evm, last, now }) => {
      states[evm.number] = await viewOf(evm.state);
      const addition = {
        height: evm.number,
        time: now,
        events: { evmBlocks: [last] },
        evmState: () => evm.state.entries(),
      };
      await whole.add(addition);
      if (evm.number < 6 || evm.number > 10) await gapped.add(addition);
    });
    for (const [number, state] of Object.entries(states)) {
      expect(await viewOf(whole.reader.evm.stateAfter(Number(number)))).toEqual(state);
      const view = gapped.reader.evm.stateAfter(Number(number));
      expect(view && (await viewOf(view))).toEqual(number > 10 ? state : null);
    }
    const missing = [
      [0, 5],
      [3, 7],
      [8, 12],
      [11, 12],
    ].map((range) => gapped.reader.evm.firstMissing(...range));
    expect(await Promise.all(missing)).toEqual([null, 6, 8, null]);
  },
);
