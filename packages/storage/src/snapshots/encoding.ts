// A snapshot file is a line with its version, then frames: a head, each section's records in as
// many frames as they need, and a tail with the digests. A frame is its length, its CRC-32, a name
// and MessagePack values.
import { createHash, type Hash } from "node:crypto";
import { type Block, field, type Hex } from "@hl-replica/protocol";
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

/** A `Uint8Array` among the records is any number of them, already encoded. */
export type Sections = Iterable<readonly [name: string, records: Iterable<unknown>]>;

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
