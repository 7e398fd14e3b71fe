import {
  privateKeyAddress,
  recoverWithNoble,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { SignerPool } from "./pool.ts";
import { RECOVERY_BACKEND, recoverAddress } from "./recover.ts";

test("libsecp256k1 and noble agree on random signatures, valid or not", () => {
  expect(RECOVERY_BACKEND).toBe("libsecp256k1");
  const word = fc.oneof(
    fc.uint8Array({ minLength: 32, maxLength: 32 }),
    fc.constantFrom(0, 255).map((byte) => new Uint8Array(32).fill(byte)),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(word, word, word, fc.nat(1), (digest, r, s, recovery) => {
      const signature = Uint8Array.of(...r, ...s, recovery);
      const signer = recoverAddress(digest, signature);
      outcomes.add(signer === null);
      expect(signer).toBe(recoverWithNoble(digest, signature));
    }),
    { seed: 3, numRuns: 400 },
  );
  expect(outcomes.size).toBe(2);
});

test("signers come back in their places, across tasks and bundles", async () => {
  const pool = new SignerPool(2);
  onTestFinished(() => pool.close());
  const keys = Array.from({ length: 300 }, (_, at) =>
    Uint8Array.of(1, at >> 8, at, ...Array(29).fill(7)),
  );
  const actions = keys.map((key, nonce) => {
    const payload = { action: { type: "noop" }, nonce };
    return { ...payload, signature: signDigest(signingDigest(payload, "Mainnet"), key) };
  });
  const signers = keys.map(privateKeyAddress);
  actions[5].action = { type: "unsupported", written: { type: "spotSend", amount: 5 } };
  signers[5] = null;

  const bundles = [actions.slice(0, 200), [], actions.slice(200)].map((part) => ({
    actions: part,
  }));
  expect(await pool.recoverBundles(bundles, "Mainnet")).toEqual([
    signers.slice(0, 200),
    [],
    signers.slice(200),
  ]);
});
