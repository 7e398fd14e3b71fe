import fc from "fast-check";
import { expect, test } from "vitest";
import { reject } from "../wording.ts";
import { Nonces, noncesRecord } from "./nonces.ts";

const SIGNER = `0x${"11".repeat(20)}`;

test("a signer's nonces behave as a plain list of the hundred highest", () => {
  const lags = fc.array(fc.nat(260), { minLength: 600, maxLength: 600 });
  fc.assert(
    fc.property(lags, (drawn) => {
      const nonces = new Nonces();
      let kept = [];
      const slowly = (nonce) => {
        if (kept.includes(nonce)) return reject("duplicateNonce", nonce);
        if (kept.length === 100 && nonce < kept[0]) return reject("nonceTooLow", nonce, kept[0]);
        kept = [...kept, nonce].sort((a, b) => a - b).slice(-100);
        return null;
      };
      const sent = drawn.map((lag, at) => 1000 + at - lag);
      const answers = sent.map((nonce) => nonces.consume(SIGNER, nonce, { min: 0, max: 9999 }));
      expect(answers).toEqual(sent.map(slowly));
      expect(noncesRecord(nonces.signers.get(SIGNER)).nonces).toEqual(kept);
    }),
    { seed: 1, numRuns: 10 },
  );
});
