// Ethereum's state tests, through the decoder, the executor and the flat state. The roots that
// they expect are computed here by the library's trie, which the product does not use.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createMPT } from "@ethereumjs/mpt";
import { decodeEvmTx, evmTxHash, fromHex, padded, toHex } from "@hl-replica/protocol";
import fc from "fast-check";
import { keccak256, toRlp, trim } from "viem";
import { expect, vi } from "vitest";
import { realPath, realTest } from "../../protocol/test/real-data.ts";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { BlockRun, FlatState, Overlay } from "../src/index.ts";

const ALL = 7495;
const count = process.env.HL_VECTORS === "all" ? ALL : 1000;
const NO_PRECOMPILES = { addresses: [] };
vi.setConfig({ testTimeout: 1_200_000 });

function allCases() {
  const folder = tempFolder();
  execFileSync("tar", ["xzf", realPath("evm/ethereum-tests-cancun.tar.gz"), "-C", folder]);
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".json"));
  return files
    .sort()
    .flatMap((file) =>
      Object.entries(JSON.parse(readFileSync(`${folder}/${file}`, "utf8"))).flatMap(
        ([name, test]) =>
          (test.post.Cancun ?? []).map((post, at) => ({ ...test, post, name: `${name} ${at}` })),
      ),
    );
}

async function stateOf(pre) {
  const state = new FlatState();
  const overlay = new Overlay(state);
  for (const [address, { balance, nonce, code, storage }] of Object.entries(pre)) {
    const slots = Object.entries(storage).map((pair) => pair.map((word) => padded(word, 32)));
    await overlay.edit({
      address: address.toLowerCase(),
      balance: BigInt(balance),
      nonce: BigInt(nonce),
      code: code.toLowerCase(),
      storage: slots,
    });
  }
  state.commit(overlay);
  return state;
}

const minimal = (value) => (BigInt(value) === 0n ? "0x" : trim(padded(BigInt(value), 32)));

async function rootOf(entries) {
  const trie = await createMPT({ useKeyHashing: true });
  for (const [key, value] of entries) await trie.put(fromHex(key), fromHex(toRlp(value)));
  return toHex(trie.root());
}

async function stateRoot(state) {
  const leaves = [];
  for (const [address, { nonce, balance }] of state.accounts) {
    const slots = [...(state.storages.get(address) ?? [])];
    const storageRoot = await rootOf(slots.map(([slot, value]) => [slot, minimal(value)]));
    const codeHash = keccak256(state.code(address));
    leaves.push([address, [minimal(nonce), minimal(balance), storageRoot, codeHash]]);
  }
  return rootOf(leaves);
}

async function outcomeOf({ env, pre, transaction, post }) {
  const state = await stateOf(pre);
  const run = new BlockRun(
    state,
    {
      chainId: 1,
      number: Number(env.currentNumber),
      timestamp: BigInt(env.currentTimestamp),
      gasLimit: BigInt(env.currentGasLimit),
      baseFee: BigInt(env.currentBaseFee ?? 10),
      coinbase: env.currentCoinbase,
      prevRandao: env.currentRandom,
    },
    NO_PRECOMPILES,
  );
  const tx = decodeEvmTx(fromHex(post.txbytes));
  const refusal = await run.addTx({ tx, hash: evmTxHash(tx), from: transaction.sender });
  state.commit(run.overlay);
  const logs = run.txs.flatMap(({ receipt }) => receipt.logs);
  return {
    isRefused: refusal !== null,
    hash: await stateRoot(state),
    logs: keccak256(toRlp(logs.map(({ address, topics, data }) => [address, topics, data]))),
  };
}

realTest(`${count} Cancun cases reach their state root and logs`, async () => {
  const cases = allCases();
  expect(cases).toHaveLength(ALL);
  const part = fc.shuffledSubarray(cases, { minLength: count, maxLength: count });
  const failed = [];
  for (const vector of fc.sample(part, { seed: 1, numRuns: 1 })[0]) {
    const { hash, logs, expectException } = vector.post;
    const outcome = await outcomeOf(vector).catch(String);
    const expected = { isRefused: expectException !== undefined, hash, logs };
    if (JSON.stringify(outcome) !== JSON.stringify(expected)) failed.push([vector.name, outcome]);
  }
  expect(failed).toEqual([]);
});
