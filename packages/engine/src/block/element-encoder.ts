import { Encoder } from "@msgpack/msgpack";

const BUFFER_BYTES = 1024;
const TWO_TO_32 = 0x1_0000_0000;

const library = new Encoder({ ignoreUndefined: true });
const bytes = new Uint8Array(BUFFER_BYTES);
const view = new DataView(bytes.buffer);
/** The buffer's first bytes, by their count, because making a view costs as much as an element. */
const prefixes = Array.from({ length: BUFFER_BYTES + 1 }, (_, end) => bytes.subarray(0, end));
/** Each `write` function gives the offset after its value, and this one if it cannot write it. */
const UNFIT = BUFFER_BYTES + 1;

/**
 * An outcome as MessagePack, without its undefined fields. The bytes last until the next call.
 * Nearly every outcome is a little ASCII text and some counts, which are written here in a third of
 * the library's time. It takes the others.
 */
export function encodeElement(element: unknown): Uint8Array {
  const end = write(element, 0);
  return (end < UNFIT && prefixes[end]) || library.encodeSharedRef(element);
}

const RESTING_HEAD = library.encode({ resting: { oid: 0 } }).subarray(0, -1);
const RESTING_FIELD_COUNT = RESTING_HEAD.length - "oid".length - 2;

/** The same for `{resting}`, which is the commonest outcome that does not repeat. */
export function encodeResting({ oid, cloid }: { oid: number; cloid?: string }): Uint8Array {
  for (let at = 0; at < RESTING_HEAD.length; at++) bytes[at] = RESTING_HEAD[at] ?? 0;
  let end = writeCount(oid, RESTING_HEAD.length);
  if (cloid !== undefined) {
    bytes[RESTING_FIELD_COUNT] = 0x82;
    end = writeText(cloid, writeText("cloid", end));
  }
  return (end < UNFIT && prefixes[end]) || library.encodeSharedRef({ resting: { oid, cloid } });
}

function write(value: unknown, at: number): number {
  if (typeof value === "string") return writeText(value, at);
  if (at + 9 > BUFFER_BYTES) return UNFIT;
  if (typeof value === "number") return writeCount(value, at);
  if (typeof value === "boolean") return writeByte(value ? 0xc3 : 0xc2, at);
  if (value === null) return writeByte(0xc0, at);
  if (Array.isArray(value)) return writeList(value, at);
  return isPlain(value) ? writeFields(value, at) : UNFIT;
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value?.constructor === Object;
}

function writeByte(byte: number, at: number): number {
  bytes[at] = byte;
  return at + 1;
}

function writeText(text: string, start: number): number {
  const { length } = text;
  if (length > 0xff || start + 2 + length > BUFFER_BYTES) return UNFIT;
  const at =
    length < 32 ? writeByte(0xa0 + length, start) : writeByte(length, writeByte(0xd9, start));
  let allBits = 0;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    bytes[at + index] = code;
    allBits |= code;
  }
  return allBits < 0x80 ? at + length : UNFIT;
}

function writeCount(count: number, at: number): number {
  if (count < 0 || !Number.isSafeInteger(count)) return UNFIT;
  if (count < 0x80) return writeByte(count, at);
  if (count < 0x100) return writeByte(count, writeByte(0xcc, at));
  if (count < 0x1_0000) {
    view.setUint16(writeByte(0xcd, at), count);
    return at + 3;
  }
  if (count < TWO_TO_32) {
    view.setUint32(writeByte(0xce, at), count);
    return at + 5;
  }
  view.setUint32(writeByte(0xcf, at), count / TWO_TO_32);
  view.setUint32(at + 5, count);
  return at + 9;
}

function writeList(items: readonly unknown[], start: number): number {
  if (items.length >= 16) return UNFIT;
  let at = writeByte(0x90 + items.length, start);
  for (const item of items) at = write(item, at);
  return at;
}

function writeFields(fields: Record<string, unknown>, start: number): number {
  let count = 0;
  for (const key in fields) if (fields[key] !== undefined) count++;
  if (count >= 16) view.setUint16(start + 1, count);
  let at = count < 16 ? writeByte(0x80 + count, start) : writeByte(0xde, start) + 2;
  for (const key in fields) {
    const value = fields[key];
    if (value !== undefined) at = write(value, writeText(key, at));
  }
  return at;
}
