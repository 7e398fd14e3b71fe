// A signature here is its signer and digest spelled out. Simulating with secp256k1 would take hours.
import { toHex } from "@hl-replica/protocol";

export const CHAIN_ID = `0x${"c".repeat(64)}`;

export function keyOf(index) {
  const address = `0x${(index + 1).toString(16).padStart(40, "0")}`;
  return { address, sign: (digest) => `${address}${toHex(digest).slice(2)}${"0".repeat(26)}` };
}

export function recover(digest, signature) {
  return signature.slice(42, 106) === toHex(digest).slice(2) ? signature.slice(0, 42) : null;
}

export function memberOf(index, power = 1, standing = "voting") {
  const { address } = keyOf(index);
  return { validator: address, signer: address, power: BigInt(power), standing };
}
