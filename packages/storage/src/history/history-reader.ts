import { type Address, type Hex, parseJson, txHash, txPosition } from "@hl-replica/protocol";
import { type Database, type Range, sortable, under } from "../database.ts";
import type { Entries, ListKind, OrderRecord } from "./activity.ts";
import type { Candle } from "./candles.ts";
import { EvmReader } from "./evm-reader.ts";
import type { BlockSummary } from "./explorer.ts";
import { between, key, type Span } from "./keys.ts";
import type { Sample } from "./portfolio.ts";

/** How far a page may run over its size, to finish a millisecond. */
const MAX_OVERRUN = 100_000;
const MAX_ORDERS_OF_CLOID = 1000;
const SERIAL_DIGITS = sortable(0).length;

interface Paging<Entry> {
  readonly size: number;
  readonly reverse?: boolean;
  /** Entries of one group count as one. */
  readonly groupOf?: (entry: Entry) => string;
}

/** Each call answers from the index as it is at the moment of the call. */
export class HistoryReader {
  readonly evm: EvmReader;
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
    this.evm = new EvmReader(database);
  }

  /** Newest first. */
  latest<Kind extends ListKind>(
    kind: Kind,
    owner: string,
    limit: number,
  ): Promise<Entries[Kind][]> {
    return this.#parsed({ ...under(key.list(kind, owner)), reverse: true, limit });
  }

  /**
   * Oldest first, unless reversed. The next page is asked for by the last time of this one. So a
   * page never ends inside a millisecond, nor with its first: the next would be the same again.
   */
  async page<Kind extends ListKind>(
    kind: Kind,
    owner: string,
    span: Span,
    { size, reverse = false, groupOf }: Paging<Entries[Kind]>,
  ): Promise<Entries[Kind][]> {
    const range = { ...between(key.list(kind, owner), span), reverse, limit: size + MAX_OVERRUN };
    const entries: Entries[Kind][] = [];
    const [moments, groups] = [new Set<string>(), new Set<string>()];
    for await (const [place, value] of this.#database.entries(range)) {
      const moment = place.slice(0, -SERIAL_DIGITS);
      if (groups.size >= size && moments.size > 1 && !moments.has(moment)) break;
      const entry = JSON.parse(value);
      entries.push(entry);
      moments.add(moment);
      groups.add(groupOf?.(entry) ?? place);
    }
    return entries;
  }

  /** Those that start in the span, oldest first. An interval without a trade has none. */
  candles(coin: string, interval: string, span: Span, limit: number): Promise<Candle[]> {
    return this.#parsed({ ...between(key.candles(coin, interval), span), limit });
  }

  async lastCandle(coin: string, interval: string): Promise<Candle | undefined> {
    const range = { ...under(key.candles(coin, interval)), reverse: true, limit: 1 };
    return (await this.#parsed<Candle>(range))[0];
  }

  /** The order's last status. Its size is that of the status, whatever has traded since. */
  order(user: Address, oid: number): OrderRecord | undefined {
    const place = this.#database.get(key.order(oid));
    const stored = place?.startsWith(key.list("statuses", user)) && this.#database.get(place);
    return stored ? JSON.parse(stored) : undefined;
  }

  /** The oids of the user's latest orders with this cloid, newest first. */
  oidsOf(user: Address, cloid: Hex): Promise<number[]> {
    return this.#parsed({
      ...under(key.cloid(user, cloid)),
      reverse: true,
      limit: MAX_ORDERS_OF_CLOID,
    });
  }

  totals(user: Address): Sample | undefined {
    const stored = this.#database.get(key.totals(user));
    return stored === undefined ? undefined : JSON.parse(stored);
  }

  /** Oldest first. */
  samples(user: Address): Promise<Sample[]> {
    return this.#parsed(under(key.list("samples", user)));
  }

  async block(height: number): Promise<(BlockSummary & { txs: unknown[] }) | undefined> {
    const stored = this.#database.get(key.block(height));
    if (stored === undefined) return undefined;
    const txs: unknown[] = [];
    for await (const [, tx] of this.#database.entries(under(key.txs(height))))
      txs.push(parseJson(tx));
    return { ...JSON.parse(stored), txs };
  }

  /** The hash of any order of an action finds that action. */
  transaction(hash: Hex): unknown {
    const position = txPosition(hash);
    if (!position || txHash(position) !== hash) return undefined;
    return this.#transactionAt(key.txs(position.height) + sortable(position.index));
  }

  /** Newest first. */
  async transactionsOf(user: Address, limit: number): Promise<unknown[]> {
    const txs: unknown[] = [];
    const range = { ...under(key.list("txs", user)), reverse: true, limit };
    for await (const [, place] of this.#database.entries(range))
      txs.push(this.#transactionAt(place));
    return txs.filter((tx) => tx !== undefined);
  }

  #transactionAt(place: string): unknown {
    const stored = this.#database.get(place);
    return stored === undefined ? undefined : parseJson(stored);
  }

  async #parsed<Entry>(range: Range): Promise<Entry[]> {
    const entries: Entry[] = [];
    for await (const [, value] of this.#database.entries(range)) entries.push(JSON.parse(value));
    return entries;
  }
}
