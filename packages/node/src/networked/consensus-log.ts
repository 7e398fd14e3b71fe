import {
  asParent,
  blockHash,
  type CertifiedSnapshot,
  type ChainTip,
  type ClientBlock,
  certifiedSnapshot,
  clientBlock,
  type Effects,
  type Epoch,
  epochAfter,
  type FullBlock,
  fullBlock,
  type Header,
  header,
  PROPOSED_TX_LIFETIME,
  type SafetyRecord,
  safetyRecord,
  type Tx,
  wire,
} from "@hl-replica/consensus";
import type { FetchedSnapshot } from "@hl-replica/network";
import { InputError } from "@hl-replica/protocol";
import { Database, sortable, under } from "@hl-replica/storage";

const CONSENSUS_LOG_VERSION = 1;
const REMEDY =
  "Start in a new data directory. A validator must first be jailed, or it could sign a round twice.";

const MAX_RECENT_BLOCKS = 2000;

const BLOCKS = "block/";
const HANDOVERS = "handover/";
const HELD = "held/";
const SNAPSHOTS = "snapshot/";

type Change = [key: string, value: string | null];

/** Committed blocks with their proofs, and what a validator must remember of its votes. */
export class ConsensusLog {
  readonly firstEpoch: Epoch;
  /** It holds the blocks after this height. */
  base: number;
  /** Of the last block that is durable. */
  head: Header | null;
  readonly held = new Map<string, FullBlock>();
  readonly snapshots = new Map<number, CertifiedSnapshot>();
  readonly #database: Database;

  private constructor(database: Database, firstEpoch: Epoch) {
    this.#database = database;
    this.firstEpoch = firstEpoch;
    this.base = this.#get("base", wire.uint) ?? 0;
    this.head = this.#get("head", header);
  }

  static async open(path: string, firstEpoch: Epoch): Promise<ConsensusLog> {
    const database = await Database.open(path, { version: CONSENSUS_LOG_VERSION, remedy: REMEDY });
    try {
      const log = new ConsensusLog(database, firstEpoch);
      await log.#claimFor(firstEpoch.anchor.hash);
      for await (const [key, value] of database.entries(under(HELD)))
        log.held.set(key, unpack(fullBlock, value));
      for await (const [, value] of database.entries(under(SNAPSHOTS))) {
        const snapshot = unpack(certifiedSnapshot, value);
        log.snapshots.set(snapshot.header.height, snapshot);
      }
      return log;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  get height(): number {
    return this.head?.height ?? 0;
  }

  get record(): SafetyRecord | null {
    return this.#get("record", safetyRecord);
  }

  get tip(): ChainTip {
    const { head, firstEpoch } = this;
    if (!head) return { block: firstEpoch.anchor, epoch: firstEpoch };
    return {
      block: asParent(head),
      epoch: head.nextSet ? epochAfter(head) : this.epoch(head.epoch),
    };
  }

  epoch(number: number): Epoch {
    if (number === 0) return this.firstEpoch;
    const handover = this.handover(number - 1);
    if (!handover) throw this.damage(`the end of epoch ${number - 1} is missing`);
    return epochAfter(handover.header);
  }

  /** The block that ended the epoch, without its bundles. These are never removed. */
  handover(epoch: number): ClientBlock | null {
    return this.#get(HANDOVERS + sortable(epoch), clientBlock);
  }

  at(height: number): ClientBlock {
    const block = this.#get(BLOCKS + sortable(height), clientBlock);
    if (!block) throw this.damage(`block ${height} is missing`);
    return block;
  }

  /** Those that could still be proposed again, oldest first. */
  *recentTxs(): Generator<Tx> {
    const since = (this.head?.time ?? 0) - PROPOSED_TX_LIFETIME;
    const floor = Math.max(this.base, this.height - MAX_RECENT_BLOCKS);
    let before = this.height;
    while (before > floor && this.at(before).header.time >= since) before--;
    for (let height = before + 1; height <= this.height; height++) yield* this.at(height).txs;
  }

  /** In one write, which survives a power cut. */
  async write(steps: readonly Effects[]): Promise<void> {
    const record = steps.findLast((step) => step.record)?.record;
    const committed = steps.flatMap((step) => step.committed);
    const head = committed.at(-1)?.header;
    const changes: Change[] = [];
    if (record) changes.push(["record", pack(safetyRecord, record)]);
    for (const block of steps.flatMap((step) => step.held)) {
      const key = HELD + blockHash(block.header);
      this.held.set(key, block);
      changes.push([key, pack(fullBlock, block)]);
    }
    for (const block of committed) {
      changes.push([BLOCKS + sortable(block.header.height), pack(clientBlock, block)]);
      if (block.header.nextSet) changes.push(handoverEntry(block));
    }
    if (head) changes.push(["head", pack(header, head)], ...this.#release(head));
    if (changes.length > 0) await this.#database.write(changes, true);
    this.head = head ?? this.head;
  }

  /** Makes an empty log go on from the snapshot's block. */
  async startAt({ snapshot, handovers }: FetchedSnapshot): Promise<void> {
    const head = snapshot.header;
    const extent: Change[] = [
      ["base", pack(wire.uint, head.height)],
      ["head", pack(header, head)],
    ];
    const entries = [...handovers.map(handoverEntry), snapshotEntry(snapshot)];
    await this.#database.write([...extent, ...entries], true);
    this.base = head.height;
    this.head = head;
    this.snapshots.set(head.height, snapshot);
  }

  async keepSnapshot(snapshot: CertifiedSnapshot): Promise<void> {
    await this.#database.write([snapshotEntry(snapshot)], false);
    this.snapshots.set(snapshot.header.height, snapshot);
  }

  async dropSnapshot(height: number): Promise<void> {
    this.snapshots.delete(height);
    await this.#database.write([[SNAPSHOTS + sortable(height), null]], false);
  }

  async dropThrough(height: number): Promise<void> {
    if (height <= this.base) return;
    this.base = height;
    await this.#database.write([["base", pack(wire.uint, height)]], true);
    const dropped = { gte: BLOCKS, lt: BLOCKS + sortable(height + 1) };
    await this.#database.clear(dropped);
    this.#database.reclaim(dropped);
  }

  damage(cause: string): InputError {
    return this.#database.damage(cause);
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  async #claimFor(chainId: string): Promise<void> {
    const stored = this.#database.get("chain");
    if (stored === chainId) return;
    if (this.head || this.record) {
      const cause = `${this.#database.path} belongs to a chain with another genesis`;
      throw new InputError("badShape", `${cause}. Put its genesis.json back.`);
    }
    await this.#database.write([["chain", chainId]], true);
  }

  /** The held blocks that `head` has settled, one way or the other. */
  #release(head: Header): Change[] {
    const isSettled = ({ epoch, round }: Header): boolean =>
      epoch < head.epoch ||
      (epoch === head.epoch && (head.nextSet !== null || round <= head.round));
    const settled = [...this.held].filter(([, block]) => isSettled(block.header));
    for (const [key] of settled) this.held.delete(key);
    return settled.map(([key]) => [key, null]);
  }

  #get<Value>(key: string, codec: wire.Codec<Value>): Value | null {
    const stored = this.#database.get(key);
    return stored === undefined ? null : unpack(codec, stored);
  }
}

function handoverEntry(block: ClientBlock): Change {
  return [HANDOVERS + sortable(block.header.epoch), pack(clientBlock, { ...block, txs: [] })];
}

function snapshotEntry(snapshot: CertifiedSnapshot): Change {
  return [SNAPSHOTS + sortable(snapshot.header.height), pack(certifiedSnapshot, snapshot)];
}

/** The database holds text. A byte a character leaves the bundles' JSON as it is. */
function pack<Value>(codec: wire.Codec<Value>, value: Value): string {
  return wire.encode(codec, value).toString("latin1");
}

function unpack<Value>(codec: wire.Codec<Value>, text: string): Value {
  return wire.decode(codec, Buffer.from(text, "latin1"));
}
