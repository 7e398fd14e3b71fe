import { SIGNED_DIGEST_BYTES } from "@hl-replica/crypto";
import { type Address, agentDigest } from "@hl-replica/protocol/recovery";
import { KnownSigners, type Sought } from "./known-signers.ts";
import { HINT_AT, LENGTH_AT, RECORD_BYTES, type Task } from "./task.ts";

const known = new KnownSigners();

export default function recoverRecords({ chain, records }: Task): (Address | null)[] {
  const fields = new DataView(records.buffer, records.byteOffset);
  const sought: Sought[] = [];
  for (let at = 0; at < records.length; ) {
    const signed = records.subarray(at, at + SIGNED_DIGEST_BYTES);
    sought.push({ signed, hint: fields.getInt32(at + HINT_AT) });
    const length = fields.getInt32(at + LENGTH_AT);
    at += RECORD_BYTES + length;
    if (length > 0) signed.set(agentDigest(records.subarray(at - length, at), chain));
  }
  return known.identify(sought);
}
