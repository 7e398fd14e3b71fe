import type { Key } from "@hl-replica/consensus";
import {
  type Action,
  type Address,
  type Chain,
  fromHex,
  type Hex,
  InputError,
  padded,
  privateKeyAddress,
  publicKeyAddress,
  type Signature,
  type SignedAction,
  signDigest,
  signingDigest,
  toHex,
  toQuantity,
} from "@hl-replica/protocol";
import { bindings, recoverAddress } from "./recover.ts";

const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** The secret stays in a closure, where no log or dump can reach it. */
export function keyFrom(secret: Uint8Array): Key {
  const sign = (digest: Uint8Array): Hex => {
    if (bindings) {
      const { signature, recid } = bindings.ecdsaSign(digest, secret);
      return `${toHex(signature)}0${recid}`;
    }
    const { r, s, v } = signDigest(digest, secret);
    return `${padded(r, 32)}${padded(s, 32).slice(2)}0${v - 27}`;
  };
  // Noble first builds its tables, which would add a tenth to every start of the program.
  const address = bindings
    ? publicKeyAddress(bindings.publicKeyCreate(secret, false))
    : privateKeyAddress(secret);
  return { address, sign };
}

/** Its error never quotes the text. */
export function readKey(text: unknown): Key {
  const digits = typeof text === "string" && /^(?:0x)?([0-9a-f]{64})$/i.exec(text.trim())?.[1];
  const value = digits ? BigInt(`0x${digits}`) : 0n;
  if (value === 0n || value >= CURVE_ORDER)
    throw new InputError("badShape", "key: expected a secp256k1 private key of 64 hex digits");
  return keyFrom(fromHex(padded(value, 32)));
}

/** Consensus takes only the low form of a signature, so that none has a twin. */
export function recoverStrictly(digest: Uint8Array, signature: Hex): Address | null {
  const { s, v } = partsOf(signature);
  const isLow = BigInt(s) <= CURVE_ORDER / 2n && v <= 28;
  return isLow ? recoverAddress(digest, fromHex(signature)) : null;
}

export function signatureOf(key: Key, digest: Uint8Array): Signature {
  return partsOf(key.sign(digest));
}

export function signAction(
  key: Key,
  action: Action,
  nonce: number,
  chain: Chain,
): SignedAction<Action> {
  return { signature: signatureOf(key, signingDigest({ action, nonce }, chain)), action, nonce };
}

function partsOf(signature: Hex): Signature {
  const word = (from: number, to: number): bigint => BigInt(`0x${signature.slice(from, to)}`);
  return {
    r: toQuantity(word(2, 66)),
    s: toQuantity(word(66, 130)),
    v: 27 + Number(word(130, 132)),
  };
}
