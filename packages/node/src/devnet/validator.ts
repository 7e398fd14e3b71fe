import {
  type Action,
  type Address,
  type Chain,
  derivedId,
  fromHex,
  privateKeyAddress,
  type Signature,
  type SignedAction,
  signDigest,
  signingDigest,
} from "@hl-replica/protocol";
import { keccak_256 } from "@noble/hashes/sha3.js";

// Anyone can derive this key, as anyone can the test accounts'. /exchange takes no vote or control.
const KEY = keccak_256(Buffer.from("hl-replica devnet validator"));

/** Proposes a devnet's blocks and signs its controls. */
export const VALIDATOR: Address = privateKeyAddress(KEY);

export function signAsValidator(action: Action, nonce: number, chain: Chain): SignedAction<Action> {
  return { signature: signDigest(signingDigest({ action, nonce }, chain), KEY), action, nonce };
}

/** Stands where mainnet has a signature for a contract or for peers, whose form is not public. */
export function attest(statement: string): Signature {
  return signDigest(fromHex(derivedId(statement, 32)), KEY);
}
