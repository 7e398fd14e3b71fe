import type { Address } from "@hl-replica/protocol";
import { DIGEST_BYTES, RECORD_BYTES } from "./records.ts";
import { recoverAddress } from "./recover.ts";

export default function recoverRecords(records: Uint8Array): (Address | null)[] {
  const signers: (Address | null)[] = [];
  for (let at = 0; at < records.length; at += RECORD_BYTES) {
    const digest = records.subarray(at, at + DIGEST_BYTES);
    signers.push(recoverAddress(digest, records.subarray(at + DIGEST_BYTES, at + RECORD_BYTES)));
  }
  return signers;
}
