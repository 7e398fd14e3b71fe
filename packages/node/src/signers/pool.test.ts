import {
  privateKeyAddress,
  recoverWithNoble,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { keyFrom, signAction } from "./key.ts";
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

test("responses that name the wrong users change no signer", async () => {
  const pool = new SignerPool(1);
  onTestFinished(() => pool.close());
  const keys = [1, 2].map((byte) => keyFrom(new Uint8Array(32).fill(byte)));
  // The first two blocks are true, and earn both keys their tables. Then every third user is wrong.
  for (const lies of [false, false, true, true]) {
    const signers = Array.from({ length: 60 }, (_, at) => keys[at % 2]);
    // Some are larger than the room that a task starts with.
    const cancels = (at) => Array(at % 20 === 0 ? 900 : 1).fill({ a: 0, o: at });
    const actions = signers.map((key, at) =>
      signAction(key, { type: "cancel", cancels: cancels(at) }, at, "Testnet"),
    );
    const records = signers.map((_, at) => ({
      user: keys[(at + Number(lies && at % 3 === 0)) % 2].address,
    }));
    expect(await pool.recoverBundles([{ actions }], "Testnet", [records])).toEqual([
      signers.map(({ address }) => address),
    ]);
  }
});
