import { type Address, type Hex, type Millis, txHash, txPosition } from "@hl-replica/protocol";
import { type Database, type Range, sortable, under } from "../database.ts";
import { type Entries, entriesOf, type ListKind, type OrderRecord } from "./activity.ts";
import type { Backlog } from "./backlog.ts";
import type { Candle } from "./candles.ts";
import { EvmReader } from "./evm-reader.ts";
import type { BlockSummary } from "./explorer.ts";
import { between, key, type Span } from "./keys.ts";
import { nextSample, type Sample, TOTALLED } from "./portfolio.ts";
import { unpackRun } from "./runs.ts";
import { txAt, txsOfBlock, txsOfUser } from "./tx-records.ts";

/** How far a page may run over its size, to finish a millisecond. */
const MAX_OVERRUN = 100_000;
const MAX_ORDERS_OF_CLOID = 1000;
const DIGITS = sortable(0).length;

type Run<Entry> = readonly [time: Millis, entries: Entry[]];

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
  readonly #backlog: Backlog;

  constructor(database: Database, backlog: Backlog) {
    this.#backlog = backlog;
    this.#database = database;
    this.evm = new EvmReader(database);
  }

  /** Newest first. */
  async latest<Kind extends ListKind>(
    kind: Kind,
    owner: string,
    limit: number,
  ): Promise<Entries[Kind][]> {
    const entries: Entries[Kind][] = [];
    for await (const [, run] of this.#runs(kind, owner, {}, true, limit)) {
      for (const entry of run) if (entries.push(entry) === limit) return entries;
    }
    return entries;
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
    const limit = size + MAX_OVERRUN;
    const entries: Entries[Kind][] = [];
    const [moments, groups] = [new Set<Millis>(), new Set<string | number>()];
    for await (const [time, run] of this.#runs(kind, owner, span, reverse, limit)) {
      if (groups.size >= size && moments.size > 1 && !moments.has(time)) break;
      moments.add(time);
      for (const entry of run) {
        if (entries.push(entry) === limit) return entries;
        groups.add(groupOf?.(entry) ?? entries.length);
      }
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
    const list = key.list("statuses", user);
    const places = [key.order(oid), key.rejections(oid)]
      .flatMap((name) => this.#database.get(name)?.split(" ") ?? [])
      .filter((place) => place.startsWith(list));
    for (const place of places.sort().reverse()) {
      const run = unpackRun<"statuses">(this.#database.get(place) ?? "[]");
      const record = run.findLast(({ order }) => order.oid === oid);
      if (record) return record;
    }
    return undefined;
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
    const stored = this.#storedTotals(user);
    const owed = this.#backlog.owedTo(user, stored);
    const [last, { appraiser }] = [owed.at(-1), this.#backlog];
    return last && appraiser ? nextSample(stored, user, owed, last, appraiser) : stored;
  }

  /** Oldest first. */
  samples(user: Address): Promise<Sample[]> {
    return this.#parsed(under(key.list("samples", user)));
  }

  async block(height: number): Promise<(BlockSummary & { txs: unknown[] }) | undefined> {
    const stored = this.#database.get(key.block(height));
    if (stored === undefined) return undefined;
    return { ...JSON.parse(stored), txs: await txsOfBlock(this.#database, height) };
  }

  /** The hash of any order of an action finds that action. */
  transaction(hash: Hex): unknown {
    const position = txPosition(hash);
    if (!position || txHash(position) !== hash) return undefined;
    return txAt(this.#database, position.height, position.index);
  }

  /** Newest first. */
  transactionsOf(user: Address, limit: number): Promise<unknown[]> {
    return txsOfUser(this.#database, user, limit);
  }

  #storedTotals(user: Address): Sample | undefined {
    const stored = this.#database.get(key.totals(user));
    return stored === undefined ? undefined : JSON.parse(stored);
  }

  /** The stored ones and those of the backlog, which are newer. */
  #runs<Kind extends ListKind>(
    kind: Kind,
    owner: string,
    span: Span,
    reverse: boolean,
    limit: number,
  ): AsyncGenerator<Run<Entries[Kind]>> {
    const owed = this.#owedRuns(kind, owner).filter(
      ([time]) => time >= (span.startTime ?? 0) && time <= (span.endTime ?? Infinity),
    );
    const range = { ...between(key.list(kind, owner), span), reverse, limit };
    const records = this.#database.entries(range);
    return joinRuns<Kind>(records, owed, reverse);
  }

  #owedRuns<Kind extends ListKind>(kind: Kind, owner: string): Run<Entries[Kind]>[] {
    if (this.#backlog.isEmpty || !TOTALLED.some((totalled) => totalled === kind)) return [];
    const user = owner as Address;
    return this.#backlog
      .owedTo(user, this.#storedTotals(user))
      .map(({ time, activity }) => [time, entriesOf(activity, kind, user)] as const)
      .filter(([, run]) => run.length > 0);
  }

  async #parsed<Entry>(range: Range): Promise<Entry[]> {
    const entries: Entry[] = [];
    for await (const [, value] of this.#database.entries(range)) entries.push(JSON.parse(value));
    return entries;
  }
}

async function* joinRuns<Kind extends ListKind>(
  records: AsyncIterable<[string, string]>,
  owed: Run<Entries[Kind]>[],
  reverse: boolean,
): AsyncGenerator<Run<Entries[Kind]>> {
  const unsent = reverse
    ? owed.map(([time, run]) => [time, run.toReversed()] as const).reverse()
    : owed;
  for await (const [place, text] of records) {
    // Not before the loop: only that closes the database's iterator if the caller stops early.
    if (reverse) yield* unsent.splice(0);
    const run = unpackRun<Kind>(text);
    const time = Number.parseInt(place.slice(-2 * DIGITS, -DIGITS), 16);
    yield [time, reverse ? run.reverse() : run];
  }
  yield* unsent;
}
