// The records of a snapshot, as MessagePack. Their bytes are a stored format, and are digested.

import { Decoder, Encoder, ExtData, ExtensionCodec } from "@msgpack/msgpack";
import { InputError } from "./input-error.ts";
import { LAYOUTS } from "./msgpack.ts";

/** Token amounts and their products pass 64 bits, so a bigint is an extension: decimal digits. */
export const recordExtensions = new ExtensionCodec();
recordExtensions.register({
  type: 0,
  encode: (value) => (typeof value === "bigint" ? Buffer.from(String(value)) : null),
  decode: (digits) => BigInt(Buffer.from(digits).toString("latin1")),
});

/** Users can send text that UTF-8 loses: half of a surrogate pair, or a leading byte order mark. */
const FRAGILE_TEXT = /^\uFEFF|\p{Cs}/u;
const UTF16_TEXT = 1;
recordExtensions.register({
  type: UTF16_TEXT,
  encode: () => null,
  decode: (bytes) => Buffer.from(bytes).toString("utf16le"),
});

const [FIXMAP, FIXARRAY, FIXSTR, NIL, UNUSED, NEGATIVE] = [0x80, 0x90, 0xa0, 0xc0, 0xc1, 0xe0];

/** By tag, from nil on. */
const LONG_FORMS = Array.from({ length: NEGATIVE - NIL }, (_, at) => {
  if (NIL + at === UNUSED) return null;
  const [width, counted, extraBytes = 0] = LAYOUTS[NIL + at] ?? [0, "bytes"];
  return { width, extraBytes, valuesEach: { bytes: 0, items: 1, pairs: 2 }[counted] };
});

const encoder = new Encoder({ extensionCodec: recordExtensions });
const decoder = new Decoder({ extensionCodec: recordExtensions });

export function encodeRecord(record: unknown): Uint8Array {
  // Node's pool gives a small buffer several times faster than the library's own copy.
  return Buffer.from(encoder.encodeSharedRef(withTextKept(record)));
}

/** It trusts the record to have that shape. */
export function decodeRecord<Shape = unknown>(bytes: Uint8Array): Shape {
  return decoder.decode(bytes) as Shape;
}

/** Of records that lie one after another. */
export function decodeRecords<Shape = unknown>(bytes: Uint8Array): Iterable<Shape> {
  return new Decoder({ extensionCodec: recordExtensions }).decodeMulti(bytes) as Iterable<Shape>;
}

/** Where the value that starts at `start` ends. It is found without decoding anything. */
export function endOfValue(bytes: Uint8Array, start: number): number {
  let at = start;
  for (let left = 1; left > 0; left--) {
    const tag = bytes[at++] ?? UNUSED;
    if (tag < FIXMAP || tag >= NEGATIVE) continue;
    if (tag < FIXARRAY) left += 2 * (tag - FIXMAP);
    else if (tag < FIXSTR) left += tag - FIXARRAY;
    else if (tag < NIL) at += tag - FIXSTR;
    else {
      const { width, extraBytes, valuesEach } = LONG_FORMS[tag - NIL] ?? noValue();
      let count = 0;
      for (const end = at + width; at < end; at++) count = 256 * count + (bytes[at] ?? 0);
      left += valuesEach * count;
      at += extraBytes + (valuesEach === 0 ? count : 0);
    }
  }
  return at <= bytes.length ? at : noValue();
}

function noValue(): never {
  throw new InputError("badShape", "a record of the snapshot is not whole MessagePack");
}

/** The value with such text as an extension. Nearly always that is the value itself. */
function withTextKept(value: unknown): unknown {
  if (!hasFragileText(value)) return value;
  if (typeof value === "string") return new ExtData(UTF16_TEXT, Buffer.from(value, "utf16le"));
  if (Array.isArray(value)) return value.map(withTextKept);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withTextKept(part)]));
}

function hasFragileText(value: unknown): value is string | object {
  if (typeof value === "string") return FRAGILE_TEXT.test(value);
  return typeof value === "object" && value !== null && Object.values(value).some(hasFragileText);
}
