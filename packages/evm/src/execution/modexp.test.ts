import { createEVM, getActivePrecompiles } from "@ethereumjs/evm";
import { fromHex, padded, toHex } from "@hl-replica/protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Chain, user } from "../../test/chain.ts";
import { Cancun } from "./cancun.ts";
import { modexp } from "./modexp.ts";

test("results and gas equal the library's, also for short data and absurd lengths", async () => {
  const { common } = await createEVM({ common: new Cancun(1) });
  const stock = getActivePrecompiles(common).get(padded(5, 20).slice(2));
  const length = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(0, 1, 2, 8, 31, 32, 33, 70) },
    { weight: 1, arbitrary: fc.constantFrom(2n ** 32n, 2n ** 64n, 2n ** 256n - 1n) },
  );
  const byte = fc.oneof(fc.constantFrom(0, 1), fc.nat(255));
  const input = fc.tuple(
    fc.tuple(length, length, length),
    fc.array(byte, { maxLength: 220, size: "max" }),
    fc.constantFrom(0, 40, 400, 400, 400, 400),
    fc.constantFrom(199, 200, 100_000, 100_000),
  );
  for (const [lengths, rest, kept, gasLimit] of fc.sample(input, { seed: 1, numRuns: 2000 })) {
    const head = lengths.flatMap((value) => [...fromHex(padded(value, 32))]);
    const data = Uint8Array.from([...head, ...rest].slice(0, kept));
    const expected = stock({ data, gasLimit: BigInt(gasLimit), common });
    const Ok = { gas_used: Number(expected.executionGasUsed), bytes: toHex(expected.returnValue) };
    expect(modexp(data, gasLimit), toHex(data)).toEqual(
      expected.exceptionError ? "OutOfGas" : { Ok },
    );
  }
});

test("a block takes an exponent of 400,000 bytes", async () => {
  // 3 to the power of 2^3,199,992 + 1, modulo 5. The order of 3 is 4, so that is 3.
  const code = [
    "60015f52 62061a80602052 6001604052",
    "6003606053 6001606153 600162061ae053 600562061ae153",
    "6001601f62061ae25f60055afa 5f515f55",
  ];
  const chain = await Chain.funding(1);
  chain.evm.edit({ address: user(9), code: `0x${code.join("").replaceAll(" ", "")}` });
  chain.send(user(1), { to: user(9), gas: 3_000_000n });
  await chain.block();
  expect(chain.evm.slot(user(9), padded(0, 32))).toBe(padded(3, 32));
});
