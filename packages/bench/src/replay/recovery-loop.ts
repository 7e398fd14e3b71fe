// One thread of the baseline of `replay`: libsecp256k1, and nothing around it.
import { parentPort } from "node:worker_threads";
import { bindings } from "@hl-replica/node/recover";

export const RECORD_BYTES = 97;
export const KEY_BYTES = 65;

/** Both lie in shared memory. A record is a digest, r, s and the recovery bit. */
export interface Share {
  readonly records: Uint8Array;
  readonly keys: Uint8Array;
}

parentPort?.on("message", ({ records, keys }: Share) => {
  if (!bindings) throw new Error("The baseline needs libsecp256k1.");
  for (let at = 0, out = 0; at < records.length; at += RECORD_BYTES, out += KEY_BYTES) {
    const digest = records.subarray(at, at + 32);
    const signature = records.subarray(at + 32, at + 96);
    const key = keys.subarray(out, out + KEY_BYTES);
    bindings.ecdsaRecover(signature, records[at + 96] ?? 0, digest, false, key);
  }
  parentPort?.postMessage("done");
});
