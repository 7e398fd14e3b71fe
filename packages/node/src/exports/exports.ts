import { existsSync } from "node:fs";
import { join } from "node:path";
import { MINUTE, type Millis } from "@hl-replica/protocol";
import type { Meter } from "@hl-replica/rpc";
import { Archive, type BlockLog, type DataDir, EventQueue } from "@hl-replica/storage";
import type { Logger } from "pino";
import { type ArchivedChain, type ArchiveOptions, Archiver, type Proofs } from "./archiver.ts";
import { chainIdOf } from "./chain-id.ts";
import { Courier } from "./courier.ts";
import { type RedisOptions, RedisPublisher } from "./redis-publisher.ts";

/** For one part of an upload. */
const UPLOAD_TIMEOUT: Millis = 2 * MINUTE;

export interface ExportOptions {
  readonly redis?: RedisOptions | undefined;
  readonly archive?: ArchiveOptions | undefined;
}

/** What a node of a network knows beyond its blocks. */
export interface Membership {
  readonly chainId: string;
  readonly proofs: Proofs;
}

interface Exported extends Omit<ArchivedChain, "id" | "proofs"> {
  readonly queue: EventQueue | null;
  readonly membership: Membership | undefined;
  readonly log: Logger;
}

/** The queue that Redis is fed from, if this run has one. */
export async function openQueue(
  dir: DataDir,
  { extent: { rewind } }: BlockLog,
  { redis }: ExportOptions,
): Promise<EventQueue | null> {
  const folder = join(dir.path, "event-queue");
  if (redis) return EventQueue.open(folder, redis.queue);
  if (!rewind || !existsSync(folder)) return null;
  // A crash broke off a revert, of which a later run could not learn.
  const queue = await EventQueue.open(folder, { kinds: [], maxBytes: Infinity });
  await queue.rewind(rewind.height).finally(() => queue.close());
  return null;
}

/** The readers that take a chain beyond its machine, each at its own pace. */
export class Exports {
  readonly #couriers = new Map<"redis" | "archive", Courier>();
  #queue: EventQueue | null = null;
  #archiver: Archiver | null = null;

  async start({ redis, archive }: ExportOptions, chain: Exported): Promise<void> {
    if (!redis && !archive) return;
    const { dir, blocks, queue, membership } = chain;
    const id = membership?.chainId ?? chainIdOf(dir);
    if (archive) {
      const log = chain.log.child({ reader: "archive" });
      // The courier tries again.
      const terms = { retries: 0, stallMs: UPLOAD_TIMEOUT, onRetry() {} };
      const archived = { ...chain, id, proofs: membership?.proofs ?? null };
      const bucket = await Archive.open(archive, terms);
      this.#archiver = new Archiver(bucket, archived, archive.interval, log);
      this.#couriers.set("archive", new Courier(this.#archiver, log));
    }
    if (redis && queue) {
      await queue.start(blocks.extent.head);
      const log = chain.log.child({ reader: "redis" });
      const courier = new Courier(new RedisPublisher(queue, redis, id, log), log);
      queue.onEntry = () => courier.wake();
      this.#queue = queue;
      this.#couriers.set("redis", courier);
    }
  }

  /** Retention must keep the blocks and snapshots after this height. */
  get keepsAfter(): number {
    return this.#archiver?.keepsAfter ?? Infinity;
  }

  get heights(): Record<string, number | null> {
    return this.#ofEach(({ height }) => height);
  }

  /** For `/health`, which anyone may read. The cause of a failure is in the log only. */
  describe(): object {
    if (this.#couriers.size === 0) return {};
    return { exports: this.#ofEach(({ height, isFailing }) => ({ height, isFailing })) };
  }

  measure(meter: Meter): void {
    meter.gauges("export_failing", "1 while a reader cannot deliver", "reader", () => {
      return this.#ofEach(({ isFailing }) => isFailing);
    });
    meter.gauge("event_queue_bytes", "What is kept for Redis", () => this.#queue?.bytes ?? null);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#couriers.values()].map((courier) => courier.close()));
  }

  #ofEach<Value>(read: (courier: Courier) => Value): Record<string, Value> {
    return Object.fromEntries([...this.#couriers].map(([name, courier]) => [name, read(courier)]));
  }
}
