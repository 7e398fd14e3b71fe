import { padded } from "@hl-replica/protocol";
import { encodeFunctionData, maxUint256, parseAbi } from "viem";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { Chain, user } from "../../test/chain.ts";
import { intrinsicGas } from "../execution/validity.ts";
import { BlockRun } from "../index.ts";
import { CORE_WRITER, WRAPPED_HYPE } from "./system-contracts.ts";

const GATE = `0x${"2".repeat(40)}`;
const [ALICE, BOB] = [user(1), user(2)];
const abi = parseAbi(
  [
    ...[
      "name()",
      "symbol()",
      "decimals()",
      "totalSupply()",
      "balanceOf(address)",
      "allowance(address, address)",
    ],
    ...[
      "deposit()",
      "withdraw(uint256)",
      "approve(address, uint256)",
      "transfer(address, uint256)",
    ],
    ...["transferFrom(address, address, uint256)", "sendRawAction(bytes)"],
  ].map((signature) => `function ${signature}`),
);
const input = (functionName, ...args) => encodeFunctionData({ abi, functionName, args });
const whype = (from, ...call) => [from, WRAPPED_HYPE, input(...call)];

async function resultsOf(calls, edits = []) {
  const env = { chainId: 998, number: 2, timestamp: 1, gasLimit: 3e6, baseFee: 0n };
  const run = new BlockRun((await Chain.funding(2)).evm.state, env, { addresses: [] });
  for (const edit of edits) await run.overlay.edit(edit);
  const results = [];
  for (const [from, to, data, value = 0n] of calls) {
    const { nonce } = await run.overlay.account(from);
    const tx = {
      type: 0,
      nonce,
      gas: 200_000n,
      maxFee: 0n,
      maxTip: 0n,
      to,
      value,
      input: data,
      accessList: [],
    };
    const { error, logs, output, gasUsed } = await run.execute(tx, from, true);
    results.push({ error, logs, output: error ? null : output, gas: gasUsed - intrinsicGas(tx) });
  }
  return results;
}

realTest("the gate and WHYPE answer and log as mainnet's code does", async () => {
  const calls = [
    [ALICE, GATE, "0x", 5n],
    [ALICE, GATE, "0x00", 5n],
    ...["name", "symbol", "decimals"].map((name) => whype(ALICE, name)),
    [...whype(ALICE, "deposit"), 100n],
    [ALICE, WRAPPED_HYPE, "0x", 10n],
    [ALICE, WRAPPED_HYPE, "0x12345678", 1n],
    whype(ALICE, "transfer", BOB, 30n),
    whype(ALICE, "transfer", BOB, 82n),
    whype(BOB, "transferFrom", ALICE, BOB, 1n),
    whype(ALICE, "transferFrom", ALICE, BOB, 1n),
    whype(ALICE, "approve", BOB, 5n),
    whype(BOB, "transferFrom", ALICE, BOB, 2n),
    whype(BOB, "allowance", ALICE, BOB),
    whype(ALICE, "approve", BOB, maxUint256),
    whype(BOB, "transferFrom", ALICE, BOB, 2n),
    whype(BOB, "allowance", ALICE, BOB),
    whype(BOB, "withdraw", 20n),
    whype(BOB, "withdraw", 20n),
    whype(BOB, "balanceOf", BOB),
    whype(BOB, "totalSupply"),
  ];
  const { alloc } = realJson("evm/genesis/mainnet-genesis.json");
  const real = [GATE, WRAPPED_HYPE].map((address) => ({ address, code: alloc[address].code }));
  const [ours, mainnet] = [await resultsOf(calls), await resultsOf(calls, real)];
  const withoutGas = (results) => results.map(({ gas, ...rest }) => rest);
  expect(withoutGas(ours)).toEqual(withoutGas(mainnet));
  expect([ours[0].gas, mainnet[0].gas]).toEqual([1469, 1469]);
});

test("CoreWriter logs mainnet's event for about mainnet's gas, and takes no value", async () => {
  const call = [ALICE, CORE_WRITER, input("sendRawAction", `0x${"01".repeat(68)}`)];
  const [{ logs, gas }, paid] = await resultsOf([call, [...call, 1n]]);
  expect(logs[0].topics).toEqual([
    "0x8c7f585fb295f7eb1e6aeb8fba61b23a4fe60beda405f0045073b185c74412e3",
    padded(ALICE, 32),
  ]);
  expect(gas).toBeCloseTo(25_699, -2);
  expect(paid.error).toBe("revert");
});
