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

/** Writes a well-formed value as so many big-endian bytes, and returns where they end. */
export function writeHex(hex: Hex, out: Uint8Array, start: number, bytes: number): number {
  let digit = hex.length - 1;
  for (let at = start + bytes - 1; at >= start; at--, digit -= 2) {
    const low = digit >= 2 ? digitValue(hex.charCodeAt(digit)) : 0;
    const high = digit >= 3 ? digitValue(hex.charCodeAt(digit - 1)) : 0;
    out[at] = (high << 4) | low;
  }
  return start + bytes;
}

/** Letters of either case have bit 6 set, and count from 1 in their low bits. */
function digitValue(code: number): number {
  return (code & 15) + 9 * (code >> 6);
}

export function lowerCase(hex: Hex): Hex {
  // Joining two strings again would leave a rope, which every comparison has to flatten.
  return hex.toLowerCase() as Hex;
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
