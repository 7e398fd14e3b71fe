import { InputError } from "@hl-replica/protocol";
import {
  areRivals,
  compareIds,
  ENTRY_VERSION,
  type Entry,
  type EventQueue,
  type QueueTerms,
  type RedisAddress,
  RedisStream,
  type StreamEnd,
  tooNew,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Delivery } from "./courier.ts";

export interface RedisOptions {
  readonly address: RedisAddress;
  readonly key: string;
  readonly maxLength: number;
  readonly queue: QueueTerms;
}

/**
 * Moves entries from the queue to a stream. The stream's last id is the only record of how far it
 * is, and each addition is made on condition of that id. So nothing is skipped or added twice,
 * whatever was lost on either side, and several nodes of a network can feed one stream.
 */
export class RedisPublisher implements Delivery {
  height: number | null = null;
  readonly #queue: EventQueue;
  readonly #options: RedisOptions;
  readonly #chain: string;
  readonly #log: Logger;
  #stream: RedisStream | null = null;
  /** Null when Redis must be asked. */
  #end: StreamEnd | null = null;

  constructor(queue: EventQueue, options: RedisOptions, chain: string, log: Logger) {
    this.#queue = queue;
    this.#options = options;
    this.#chain = chain;
    this.#log = log;
  }

  async step(): Promise<boolean> {
    try {
      return await this.#publish(this.#stream ?? (await this.#connect()));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.#stream?.close();
    this.#stream = null;
    this.#end = null;
  }

  async #connect(): Promise<RedisStream> {
    const stream = await RedisStream.create(this.#options.address, this.#options.key);
    this.#stream = stream;
    await stream.connect();
    return stream;
  }

  async #publish(stream: RedisStream): Promise<boolean> {
    const end = this.#end ?? (await stream.end());
    const entries = await this.#queue.after(end.id);
    this.#checkOwn(end);
    this.height = end.id.height;
    const newest = entries.at(-1);
    // A stream that another node has taken further is asked again.
    this.#end = end.last ? null : end;
    if (!newest) return false;

    const head = { version: String(ENTRY_VERSION), chain: this.#chain };
    const stamped = entries.map(({ id, fields }) => ({ id, fields: { ...head, ...fields } }));
    const isAdded = await stream.append(end.id, stamped, this.#options.maxLength);
    this.#end = isAdded ? { id: newest.id } : null;
    if (!isAdded) return true;
    this.height = newest.id.height;
    for (const entry of entries) this.#reportLoss(entry, end);
    return true;
  }

  #checkOwn({ id, last }: StreamEnd): void {
    const { address, key } = this.#options;
    const name = `The stream ${key} at ${address.name}`;
    const version = last?.fields.version;
    if (Number(version) > ENTRY_VERSION) throw tooNew(name, version, ENTRY_VERSION);
    const own = last && this.#queue.at(last.id);
    const isOther =
      (last && last.fields.chain !== this.#chain) ||
      (last && own && areRivals(own, last)) ||
      id.reverts > (this.#queue.head?.reverts ?? 0);
    if (!isOther) return;
    const remedy = "Delete it, or name another with --redis-stream.";
    throw new InputError("badShape", `${name} belongs to another chain. ${remedy}`);
  }

  #reportLoss({ id: { height }, fields: { type, omitted } }: Entry, end: StreamEnd): void {
    if (omitted) this.#log.warn({ height, omitted }, "left out events that are too long");
    if (type !== "gap") return;
    const isNew = compareIds(end.id, { reverts: 0, height: 0 }) === 0;
    if (isNew) this.#log.info({ height }, "the stream begins after this block");
    else this.#log.error({ height }, "the stream lacks blocks up to here: they are not kept");
  }
}
