import {
  type Block,
  type BlockSigners,
  decodeReplicaLine,
  encodeReplicaLine,
  type Hex,
  type InputError,
  parseJson,
} from "@hl-replica/protocol";
import { Database, sortable, under } from "./database.ts";
import type { OutputMarks } from "./outputs/marks.ts";

const BLOCK_LOG_VERSION = 1;
const REMEDY = "Move that folder away, and the node rebuilds it from data/replica_cmds.";
const BLOCKS = "block/";

/** With its signers, so that a restart need not recover them again. */
export interface LoggedBlock {
  readonly block: Block;
  readonly signers: BlockSigners;
  readonly appHash: Hex;
}

/** Where the chain stood at an earlier height, to which it can be taken back. */
export interface Waypoint {
  readonly height: number;
  readonly outputs: OutputMarks;
}

interface Extent {
  /** It holds the blocks after `base`, up to `head`. */
  readonly base: number;
  readonly head: number;
  /** False until it has taken over every block that the directory's files hold. */
  readonly isWhole: boolean;
  /** Set from the moment of a rewind until everything else has followed it. */
  readonly rewind: Waypoint | null;
}

/** The committed blocks. All else in a data directory can be derived from these and a snapshot. */
export class BlockLog {
  readonly #database: Database;
  #extent: Extent = { base: 0, head: 0, isWhole: false, rewind: null };

  private constructor(database: Database) {
    this.#database = database;
    const stored = database.get("extent");
    if (stored !== undefined) this.#extent = JSON.parse(stored);
  }

  static async open(path: string): Promise<BlockLog> {
    return new BlockLog(await Database.open(path, { version: BLOCK_LOG_VERSION, remedy: REMEDY }));
  }

  get extent(): Extent {
    return this.#extent;
  }

  async append({ block, signers, appHash }: LoggedBlock, isDurable: boolean): Promise<void> {
    const value = `${JSON.stringify({ appHash, signers })}\n${encodeReplicaLine(block, null)}`;
    await this.#change({ head: block.height }, isDurable, [[keyOf(block.height), value]]);
  }

  at(height: number): LoggedBlock {
    const value = this.#database.get(keyOf(height));
    if (value === undefined) throw this.damage(`block ${height} is missing`);
    return decode(keyOf(height), value);
  }

  /** From the block after `height` to the head. */
  async *after(height: number): AsyncGenerator<LoggedBlock> {
    const { head } = this.#extent;
    let next = height + 1;
    for await (const [key, value] of this.#database.entries({
      gte: keyOf(next),
      lt: keyOf(head + 1),
    })) {
      if (key !== keyOf(next)) break;
      yield decode(key, value);
      next++;
    }
    if (next <= head) throw this.damage(`block ${next} is missing`);
  }

  /** Empties the log, for blocks from the one after `height`. */
  async startAfter(height: number): Promise<void> {
    await this.#change({ base: height, head: height, isWhole: false }, true);
    await this.#database.clear(under(BLOCKS));
  }

  declareWhole(): Promise<void> {
    return this.#change({ isWhole: true }, true);
  }

  /** Makes all that was appended survive a power cut. */
  sync(): Promise<void> {
    return this.#change({}, true);
  }

  async dropThrough(height: number): Promise<void> {
    if (height <= this.#extent.base) return;
    await this.#change({ base: height }, true);
    const dropped = { gte: BLOCKS, lt: keyOf(height + 1) };
    await this.#database.clear(dropped);
    this.#database.reclaim(dropped);
  }

  /** This one write decides the rewind: after a crash, the next start finishes it. */
  beginRewind(to: Waypoint): Promise<void> {
    return this.#change({ head: to.height, rewind: to }, true);
  }

  async finishRewind(): Promise<void> {
    await this.#database.clear({ ...under(BLOCKS), gte: keyOf(this.#extent.head + 1) });
    await this.#change({ rewind: null }, true);
  }

  damage(cause: string): InputError {
    return this.#database.damage(cause);
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  async #change(
    change: Partial<Extent>,
    isDurable: boolean,
    blocks: [string, string][] = [],
  ): Promise<void> {
    const extent = { ...this.#extent, ...change };
    await this.#database.write([...blocks, ["extent", JSON.stringify(extent)]], isDurable);
    this.#extent = extent;
  }
}

function decode(key: string, value: string): LoggedBlock {
  const lineStart = value.indexOf("\n");
  const { block } = decodeReplicaLine(parseJson(value.slice(lineStart)), null, key);
  return { block, ...JSON.parse(value.slice(0, lineStart)) };
}

function keyOf(height: number): string {
  return BLOCKS + sortable(height);
}
