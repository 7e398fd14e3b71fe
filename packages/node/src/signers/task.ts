// What crosses to a worker: one flat buffer of records, which moves without a copy.
//
// A record has a digest, r, s and the recovery bit, then a hint and a length of four bytes each.
// If the length is not zero, the bytes of an L1 action follow, and the worker makes the digest.
import { SIGNED_DIGEST_BYTES } from "@hl-replica/crypto";
import type { Chain } from "@hl-replica/protocol/recovery";

export const SIGNATURE_AT = 32;
export const HINT_AT = SIGNED_DIGEST_BYTES;
export const LENGTH_AT = HINT_AT + 4;
export const RECORD_BYTES = LENGTH_AT + 4;

/** Nothing suggests who signed. */
export const NO_HINT = 0;

export interface Task {
  readonly chain: Chain;
  readonly records: Uint8Array<ArrayBuffer>;
}
