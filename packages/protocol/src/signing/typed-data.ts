// The outer layers of EIP-712, which need no schema.
import { keccak256 } from "@hl-replica/crypto";
import { hexToWord, toQuantity, ZERO_ADDRESS } from "../ids/hex.ts";

export function hashText(text: string): Uint8Array {
  return keccak256(Buffer.from(text));
}

/** `fields` has the names and types, in signing order. */
export function typeHash(name: string, fields: Readonly<Record<string, string>>): Uint8Array {
  const members = Object.entries(fields).map(([field, type]) => `${type} ${field}`);
  return hashText(`${name}(${members.join(",")})`);
}

const DOMAIN_TYPE = typeHash("EIP712Domain", {
  name: "string",
  version: "string",
  chainId: "uint256",
  verifyingContract: "address",
});

export function domainSeparator(name: string, chainId: bigint): Uint8Array {
  const words = [toQuantity(chainId), ZERO_ADDRESS].map(hexToWord);
  return keccak256(Buffer.concat([DOMAIN_TYPE, hashText(name), hashText("1"), ...words]));
}

const message = Uint8Array.of(0x19, 0x01, ...new Uint8Array(64));

export function typedDataDigest(domain: Uint8Array, structHash: Uint8Array): Uint8Array {
  message.set(domain, 2);
  message.set(structHash, 34);
  return keccak256(message);
}
