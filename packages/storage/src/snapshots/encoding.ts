// A snapshot file is a line with its version, then frames: a head, each section's records in as
// many frames as they need, and a tail with the digests. A frame is its length, its CRC-32, a name
// and MessagePack values.
import { createHash, type Hash } from "node:crypto";
import { type Block, field, type Hex } from "@hl-replica/protocol";
import { ExtData, ExtensionCodec } from "@msgpack/msgpack";
import { z } from "zod";

export const SNAPSHOT_VERSION = 1;
export const MAGIC = "hl-replica snapshot ";
export const FRAME_PREFIX_BYTES = 8;
export const MAX_FRAME_BYTES = 256 * 1024 * 1024;
export const HEAD = "#head";
export const TAIL = "#tail";

/** The block that the state follows. */
export interface SnapshotHead extends Pick<Block, "height" | "time" | "hardfork"> {
  readonly appHash: Hex;
}

export const snapshotHead: z.ZodType<SnapshotHead> = z.object({
  height: field.uint,
  time: z.string(),
  hardfork: z.object({ version: field.uint, round: field.uint }).nullable(),
  appHash: field.hash,
});

export interface Digests {
  readonly stateDigest: Hex;
  readonly sections: Record<string, Hex>;
}

export type Sections = Iterable<readonly [name: string, records: Iterable<unknown>]>;

/** Token amounts and their products pass 64 bits, so a bigint is an extension: decimal digits. */
export const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 0,
  encode: (value) => (typeof value === "bigint" ? Buffer.from(String(value)) : null),
  decode: (digits) => BigInt(Buffer.from(digits).toString("latin1")),
});

/** Users can send text that UTF-8 loses: half of a surrogate pair, or a leading byte order mark. */
const FRAGILE_TEXT = /^\uFEFF|\p{Cs}/u;
const UTF16_TEXT = 1;
extensionCodec.register({
  type: UTF16_TEXT,
  encode: () => null,
  decode: (bytes) => Buffer.from(bytes).toString("utf16le"),
});

/** The value with such text as an extension. Nearly always that is the value itself. */
export function withTextKept(value: unknown): unknown {
  if (!hasFragileText(value)) return value;
  if (typeof value === "string") return new ExtData(UTF16_TEXT, Buffer.from(value, "utf16le"));
  if (Array.isArray(value)) return value.map(withTextKept);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withTextKept(part)]));
}

function hasFragileText(value: unknown): value is string | object {
  if (typeof value === "string") return FRAGILE_TEXT.test(value);
  return typeof value === "object" && value !== null && Object.values(value).some(hasFragileText);
}

/** Of the records' bytes alone, so that neither framing nor an empty section changes them. */
export class Digester {
  readonly #hashes = new Map<string, Hash>();

  add(section: string, records: Uint8Array): void {
    const hash = this.#hashes.get(section) ?? createHash("sha256");
    this.#hashes.set(section, hash.update(records));
  }

  finish(): Digests {
    const whole = createHash("sha256");
    const sections: Record<string, Hex> = {};
    for (const [name, hash] of this.#hashes) {
      sections[name] = `0x${hash.digest("hex")}`;
      whole.update(`${name} ${sections[name]}\n`);
    }
    return { stateDigest: `0x${whole.digest("hex")}`, sections };
  }
}
