export type Hex = `0x${string}`;
/** Twenty bytes in lower case. */
export type Address = Hex;

export const ZERO_ADDRESS: Address = `0x${"0".repeat(40)}`;
export const ZERO_HASH: Hex = `0x${"0".repeat(64)}`;

export function toHex(bytes: Uint8Array): Hex {
  return `0x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex")}`;
}

export function fromHex(hex: Hex): Uint8Array {
  return Buffer.from(hex.slice(2), "hex");
}

/** The value as 32 big-endian bytes. Signatures arrive without their leading zeros. */
export function hexToWord(hex: Hex): Uint8Array {
  return Buffer.from(hex.slice(2).padStart(64, "0"), "hex");
}

export function lowerCase(hex: Hex): Hex {
  return `0x${hex.slice(2).toLowerCase()}`;
}

/** As JSON-RPC writes a number: with no leading zeros. */
export function toQuantity(value: number | bigint): Hex {
  return `0x${value.toString(16)}`;
}

/** With leading zeros up to this many bytes. */
export function padded(value: Hex | number | bigint, bytes: number): Hex {
  const digits = typeof value === "string" ? value.slice(2) : value.toString(16);
  return `0x${digits.padStart(2 * bytes, "0")}`;
}

export function byteLength(hex: Hex): number {
  return hex.length / 2 - 1;
}
