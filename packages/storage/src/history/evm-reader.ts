import {
  type EvmBlock,
  type Hex,
  InputError,
  parseJson,
  type StateView,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { type Database, sortable, under } from "../database.ts";
import { EVM_EXTENT, type EvmExtent, evmKey, unpackRecord } from "./evm-records.ts";

/** A full block takes milliseconds to parse, and clients ask for its receipts one by one. */
const CACHED_BLOCKS = 8;

export class EvmReader {
  readonly #database: Database;
  readonly #recent = new Map<number, EvmBlock>();

  constructor(database: Database) {
    this.#database = database;
  }

  /** Null before the first block. */
  extent(): EvmExtent | null {
    return JSON.parse(this.#database.get(EVM_EXTENT) ?? "null");
  }

  block(number: number): EvmBlock | null {
    const cached = this.#recent.get(number);
    if (cached) return cached;
    const stored = this.#database.get(evmKey.block(number));
    if (stored === undefined) return null;

    const block = unpackRecord<EvmBlock>(stored);
    const [oldest = 0] = this.#recent.keys();
    if (this.#recent.size === CACHED_BLOCKS) this.#recent.delete(oldest);
    this.#recent.set(number, block);
    return block;
  }

  blockWithHash(hash: Hex): EvmBlock | null {
    return this.#blockNamedAt(evmKey.number(hash));
  }

  /** Of a user's or a system transaction. */
  blockWithTx(hash: Hex): EvmBlock | null {
    return this.#blockNamedAt(evmKey.tx(hash));
  }

  /** The first block from `from` to `to` that it was never given, or null. */
  async firstMissing(from: number, to: number): Promise<number | null> {
    if (from < (this.extent()?.first ?? 0)) return from;
    const range = { gte: evmKey.gap(from), lt: evmKey.gap(Number.MAX_SAFE_INTEGER), limit: 1 };
    for await (const [, first] of this.#database.entries(range)) {
      if (Number(first) <= to) return Math.max(from, Number(first));
    }
    return null;
  }

  /** Of the blocks that have logs, both ends included. */
  async *blooms(from: number, to: number): AsyncGenerator<[number: number, bloom: Hex]> {
    const range = { gte: evmKey.bloom(from), lt: evmKey.bloom(to + 1) };
    for await (const [key, bloom] of this.#database.entries(range)) {
      yield [Number.parseInt(key.slice(-sortable(0).length), 16), `0x${bloom.slice(2)}`];
    }
  }

  /** The latest runs of blocks that it was never given, oldest first. */
  async gaps(limit: number): Promise<{ from: number; to: number }[]> {
    const range = { gte: evmKey.gap(0), lt: evmKey.gap(Number.MAX_SAFE_INTEGER) };
    const gaps: { from: number; to: number }[] = [];
    for await (const [key, first] of this.#database.entries({ ...range, reverse: true, limit })) {
      gaps.push({ from: Number(first), to: Number.parseInt(key.slice(-sortable(0).length), 16) });
    }
    return gaps.reverse();
  }

  /** Each is a `CoreOutcome`. */
  async outcomes(evmTxHash: Hex): Promise<unknown[]> {
    const outcomes: unknown[] = [];
    for await (const [, text] of this.#database.entries(under(evmKey.outcomes(evmTxHash)))) {
      outcomes.push(parseJson(text));
    }
    return outcomes;
  }

  /** It stays the same while later blocks are added. Null if that state is not kept. */
  stateAfter(number: number): StateView | null {
    const { stateFrom = null, head = 0 } = this.extent() ?? {};
    if (stateFrom === null || number < stateFrom || number > head) return null;
    const version = async <Value>(versions: string, absent: Value): Promise<Value> => {
      const range = { gte: versions + sortable(stateFrom), lt: versions + sortable(number + 1) };
      for await (const [, text] of this.#database.entries({ ...range, reverse: true, limit: 1 })) {
        return unpackRecord(text);
      }
      return absent;
    };
    return {
      account: (address) => version(evmKey.versions("account", address), null),
      code: (address) => version<Hex>(evmKey.versions("code", address), "0x"),
      slot: (address, slot) => version(evmKey.versions("slot", address, slot), ZERO_HASH),
      blockHash: (earlier) => {
        const hash = this.block(earlier)?.hash ?? this.block(earlier + 1)?.header.parentHash;
        if (hash) return hash;
        throw new InputError("missingBlocks", `the hash of block ${earlier} is not kept`);
      },
    };
  }

  /** Must follow a rewind. */
  forget(): void {
    this.#recent.clear();
  }

  #blockNamedAt(key: string): EvmBlock | null {
    const number = this.#database.get(key);
    return number === undefined ? null : this.block(Number(number));
  }
}
