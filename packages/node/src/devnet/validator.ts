import {
  type Action,
  type Address,
  type Chain,
  privateKeyAddress,
  type SignedAction,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import { keccak_256 } from "@noble/hashes/sha3.js";

// Anyone can derive this key. That is safe because /exchange takes no validator action.
const KEY = keccak_256(Buffer.from("hl-replica devnet validator"));

/** Proposes a devnet's blocks and signs its controls. */
export const VALIDATOR: Address = privateKeyAddress(KEY);

export function signAsValidator(action: Action, nonce: number, chain: Chain): SignedAction<Action> {
  return { signature: signDigest(signingDigest({ action, nonce }, chain), KEY), action, nonce };
}
