import { EVM_GENESIS, padded } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { LivePrecompiles, recordedPrecompiles } from "./precompile-calls.ts";

test("an input that the gas does not cover is not even read, in a block or in its replay", async () => {
  // A contract can pass megabytes for a hundred gas, as often as it likes.
  const unreadable = { length: 2_000_000 };
  const [address, input] = [padded(0x809, 20), Uint8Array.of(7)];
  const live = new LivePrecompiles(() => padded(1, 32));
  const answer = { Ok: { gas_used: 1000 + 33 * 33, bytes: padded(1, 32) } };
  const ask = (source) =>
    Promise.all([source.call(address, unreadable, 5000), source.call(address, input, 5000)]);

  expect(await ask(live)).toEqual(["OutOfGas", answer]);
  const recorded = recordedPrecompiles({ ...EVM_GENESIS, precompileCalls: live.calls });
  expect(await ask(recorded)).toEqual(["OutOfGas", answer]);
});
