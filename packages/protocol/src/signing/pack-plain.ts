// MessagePack for what nearly every action is made of, written straight into a given buffer.

/** The value holds something else, or does not fit. The library has to pack it. */
export const NOT_PLAIN = -1;

/** No header or number is longer. */
const HEAD_BYTES = 9;
const MAX_DEPTH = 16;

/**
 * Writes short ASCII texts, whole numbers from zero up, booleans and null, in lists and in objects
 * of under 16 keys. Fields that are undefined are left out. Returns where the bytes end.
 */
export function packPlain(value: unknown, out: Buffer, at: number, depth = 0): number {
  if (at + HEAD_BYTES > out.length) return NOT_PLAIN;
  if (typeof value === "string") return packText(value, out, at);
  if (typeof value === "number") return packCount(value, out, at);
  if (typeof value === "boolean" || value === null) {
    out[at] = value === null ? 0xc0 : value ? 0xc3 : 0xc2;
    return at + 1;
  }
  if (typeof value !== "object" || depth === MAX_DEPTH) return NOT_PLAIN;
  if (Array.isArray(value)) return packList(value, out, at, depth + 1);
  return isPlainObject(value) ? packFields(value, out, at, depth + 1) : NOT_PLAIN;
}

function isPlainObject(value: object): value is Record<string, unknown> {
  return Object.getPrototypeOf(value) === Object.prototype;
}

function packText(text: string, out: Buffer, start: number): number {
  const { length } = text;
  let at = start;
  if (length > 0xff || at + 2 + length > out.length) return NOT_PLAIN;
  if (length >= 32) out[at++] = 0xd9;
  out[at++] = length >= 32 ? length : 0xa0 | length;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) return NOT_PLAIN;
    out[at++] = code;
  }
  return at;
}

function packCount(count: number, out: Buffer, at: number): number {
  if (!Number.isSafeInteger(count) || count < 0) return NOT_PLAIN;
  if (count < 0x80) {
    out[at] = count;
    return at + 1;
  }
  if (count > 0xffff_ffff) {
    out[at] = 0xcf;
    return writeUint64(count, out, at + 1);
  }
  const power = count > 0xffff ? 2 : count > 0xff ? 1 : 0;
  out[at] = 0xcc + power;
  return out.writeUIntBE(count, at + 1, 1 << power);
}

export function writeUint64(count: number, out: Buffer, at: number): number {
  out.writeUInt32BE(Math.floor(count / 0x1_0000_0000), at);
  return out.writeUInt32BE(count >>> 0, at + 4);
}

function packList(items: readonly unknown[], out: Buffer, start: number, depth: number): number {
  if (items.length > 0xffff) return NOT_PLAIN;
  out[start] = items.length < 16 ? 0x90 | items.length : 0xdc;
  let at = items.length < 16 ? start + 1 : out.writeUInt16BE(items.length, start + 1);
  for (const item of items) {
    at = packPlain(item, out, at, depth);
    if (at === NOT_PLAIN) break;
  }
  return at;
}

function packFields(
  fields: Readonly<Record<string, unknown>>,
  out: Buffer,
  start: number,
  depth: number,
): number {
  let at = start + 1;
  let count = 0;
  for (const key in fields) {
    const value = fields[key];
    if (value === undefined) continue;
    at = packText(key, out, at);
    if (at !== NOT_PLAIN) at = packPlain(value, out, at, depth);
    if (at === NOT_PLAIN || ++count === 16) return NOT_PLAIN;
  }
  out[start] = 0x80 | count;
  return at;
}
