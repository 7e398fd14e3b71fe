import fc from "fast-check";
import { keccak256, toRlp } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { expect, test } from "vitest";
import { realLines, realTest } from "../../test/real-data.ts";
import {
  decodeEvmTx,
  encodeEvmTx,
  evmTxHash,
  evmTxSignature,
  fromHex,
  InputError,
  recoverWithNoble,
  signatureBytes,
  toHex,
} from "../index.ts";

const account = privateKeyToAccount(`0x${"7".repeat(64)}`);
const hex = (length) => fc.uint8Array(length).map(toHex);
const sized = (bytes) => hex({ minLength: bytes, maxLength: bytes });
const wide = (bits) => fc.bigInt({ min: 0n, max: (1n << BigInt(bits)) - 1n });

const anyTx = fc.record({
  kind: fc.constantFrom("unprotected", "legacy", "eip2930", "eip1559"),
  nonce: fc.nat(),
  gas: wide(64),
  fee: wide(128),
  value: wide(256),
  to: fc.option(sized(20)),
  data: hex({ maxLength: 80 }),
  accessList: fc.array(
    fc.record({ address: sized(20), storageKeys: fc.array(sized(32), { maxLength: 2 }) }),
    { maxLength: 2 },
  ),
});

function signed({ kind, fee, accessList, ...fields }) {
  const fees =
    kind === "eip1559" ? { maxFeePerGas: fee, maxPriorityFeePerGas: fee / 2n } : { gasPrice: fee };
  if (kind === "unprotected")
    return account.signTransaction({ type: "legacy", ...fields, ...fees });
  return account.signTransaction({ type: kind, chainId: 998, accessList, ...fields, ...fees });
}

function senderOf(tx) {
  const { digest, signature } = evmTxSignature(tx);
  return recoverWithNoble(digest, signatureBytes(signature));
}

test("what viem signs is read back with its fields, hash and sender", async () => {
  const property = fc.asyncProperty(anyTx, async (terms) => {
    const raw = await signed(terms);
    const tx = decodeEvmTx(fromHex(raw));
    const { kind, nonce, gas, fee, value, to, data } = terms;
    expect(tx).toMatchObject({ nonce: BigInt(nonce), gas, maxFee: fee, value, to, input: data });
    expect(tx.chainId).toBe(kind === "unprotected" ? null : 998);
    expect(tx.accessList).toEqual(kind.startsWith("eip") ? terms.accessList : []);
    expect([evmTxHash(tx), senderOf(tx)]).toEqual([keccak256(raw), account.address.toLowerCase()]);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("changed or cut bytes are refused as input, or are exactly another transaction", async () => {
  const raws = await Promise.all(fc.sample(anyTx, { seed: 2, numRuns: 20 }).map(signed));
  const damage = fc.tuple(fc.constantFrom(...raws), fc.nat(), fc.nat(255), fc.boolean());
  const counts = { refused: 0, read: 0 };
  const property = fc.property(damage, ([raw, place, byte, isCut]) => {
    const whole = Buffer.from(fromHex(raw));
    whole[place % whole.length] = byte;
    const bytes = isCut ? whole.subarray(0, place % whole.length) : whole;
    let tx = null;
    try {
      tx = decodeEvmTx(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    counts[tx ? "read" : "refused"]++;
    if (tx) expect(toHex(encodeEvmTx(tx))).toBe(toHex(bytes));
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(300);
});

test.each([
  [toRlp(["0x00", "0x", "0x", "0x", "0x", "0x", "0x1b", "0x01", "0x01"]), /not canonical/],
  [toRlp(["0x", "0x", "0x", "0x", "0x", "0x", "0x1d", "0x01", "0x01"]), /not canonical/],
  [toRlp(["0x", "0x", "0x", "0x", "0x", "0x", "0x1b", "0x01", `0x${"f".repeat(64)}`]), /high s/],
  [toRlp(["0x", "0x", "0x", "0x01", "0x", "0x", "0x1b", "0x01", "0x01"]), /expected 20 bytes/],
  [`0x02${"00".repeat(128 * 1024)}`, /oversized data/],
  ["0x04c0", /type 4 is not supported/],
])("faulty transaction %# names its cause", (raw, words) => {
  expect(() => decodeEvmTx(fromHex(raw))).toThrow(words);
});

realTest("mainnet's own are read, with the chain's id", () => {
  const txs = realLines("node/replica_cmds/evm_raw_tx_round_1291516076.jsonl").map((line) =>
    decodeEvmTx(fromHex(JSON.parse(line).signed_action.action.data)),
  );
  expect(txs.map(({ chainId, to }) => [chainId, to])).toEqual(
    Array(2).fill([999, "0x641ea7a66a3e2460fa7c5018acce223d2b5cf468"]),
  );
});
