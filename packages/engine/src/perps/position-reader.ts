// A snapshot has positions by market. They are given their rows by account instead, because that is
// how every step that visits millions of them walks.
import type { RecordReader } from "../layout/record-reader.ts";
import { RUN, Table } from "../layout/table.ts";
import { knownPerp } from "../snapshot/references.ts";
import { known, type SectionReader } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { Market } from "./market.ts";
import { AMOUNTS, KEYS } from "./record-keys.ts";
import { ENTRY_NTL, FUNDING_SINCE_CHANGE, IS_CROSS, LEVERAGE, LOTS } from "./rows.ts";

// A position that waits for its row has the same floats, and then these ints.
const WAITING_WORDS = 8;
const OWNER = 12;
/** A place in `#markets`. */
const LISTED = 13;
/** Negative if it is isolated. */
const SIGNED_LEVERAGE = 14;
/** Its place among its market's holders. */
const TURN = 15;

/** What few records have. */
interface Extras {
  readonly marginTableId: number | null;
  readonly isIdle: boolean;
}

export class PositionReader implements SectionReader {
  readonly #state: ExchangeState;
  readonly #waiting = new Table(WAITING_WORDS);
  readonly #extras = new Map<number, Extras>();
  readonly #markets: { readonly market: Market; holders: number }[] = [];
  readonly #listed = new Map<number, number>();

  constructor(state: ExchangeState) {
    this.#state = state;
  }

  read(user: number, record: RecordReader): void {
    const waiting = this.#waiting;
    const listed = this.#list(record.number(KEYS.asset));
    const row = waiting.add();
    const { floats, ints } = waiting.writablePage(row);
    const at = waiting.startOf(row);
    const lots = record.number(KEYS.lots);
    floats[at + LOTS] = lots;
    floats[at + ENTRY_NTL] = record.number(KEYS.entryNtl);
    ints[2 * at + OWNER] = user;
    ints[2 * at + LISTED] = listed;
    ints[2 * at + SIGNED_LEVERAGE] =
      record.number(KEYS.leverage) * (record.flag(KEYS.isCross) ? 1 : -1);
    if (lots !== 0) ints[2 * at + TURN] = this.#entryAt(listed).holders++;
    if (!record.hasMoreFields) return;

    for (const { key, column } of AMOUNTS) floats[at + column] = record.amount(key);
    if (!record.hasMoreFields) return;
    const marginTableId = record.has(KEYS.marginTableId) ? record.number(KEYS.marginTableId) : null;
    this.#extras.set(row, { marginTableId, isIdle: record.flag(KEYS.isIdle) });
  }

  finish(): void {
    for (const { market, holders } of this.#markets) market.holders.expect(holders);
    const rows = this.#byOwner();
    const run = new Int32Array(RUN);
    for (let start = 0; start < rows.length; start += RUN) {
      const next = rows.subarray(start, start + RUN);
      run.set(next);
      this.#waiting.gather(run, OWNER);
      for (const row of next) this.#settle(row);
    }
  }

  #list(asset: number): number {
    let listed = this.#listed.get(asset);
    if (listed === undefined) {
      listed = this.#markets.push({ market: knownPerp(this.#state, asset), holders: 0 }) - 1;
      this.#listed.set(asset, listed);
    }
    return listed;
  }

  #entryAt(listed: number): { readonly market: Market; holders: number } {
    return known(this.#markets[listed], "market", listed);
  }

  /** A counting sort. */
  #byOwner(): Int32Array {
    const waiting = this.#waiting;
    const owners = new Int32Array(waiting.end - 1);
    for (let at = 0; at < owners.length; at++) owners[at] = waiting.int(at + 1, OWNER);
    const starts = new Int32Array(this.#state.accounts.addresses.size + 1);
    for (let at = 0; at < owners.length; at++) {
      const next = (owners[at] ?? 0) + 1;
      starts[next] = (starts[next] ?? 0) + 1;
    }
    for (let id = 1; id < starts.length; id++)
      starts[id] = (starts[id] ?? 0) + (starts[id - 1] ?? 0);
    const rows = new Int32Array(owners.length);
    for (let at = 0; at < owners.length; at++) {
      const owner = owners[at] ?? 0;
      const place = starts[owner] ?? 0;
      rows[place] = at + 1;
      starts[owner] = place + 1;
    }
    return rows;
  }

  #settle(waitingRow: number): void {
    const { perpRows } = this.#state.accounts;
    const source = this.#waiting.page(waitingRow);
    const from = this.#waiting.startOf(waitingRow);
    const { market } = this.#entryAt(source.ints[2 * from + LISTED] ?? 0);
    const { dex } = market;
    const row = perpRows.addPosition(dex.accountRow(source.ints[2 * from + OWNER] ?? 0), market);
    const { floats, ints } = perpRows.positions.writablePage(row);
    const at = perpRows.positions.startOf(row);
    for (let column = LOTS; column <= FUNDING_SINCE_CHANGE; column++) {
      floats[at + column] = source.floats[from + column] ?? 0;
    }
    const leverage = source.ints[2 * from + SIGNED_LEVERAGE] ?? 0;
    ints[2 * at + LEVERAGE] = Math.abs(leverage);
    ints[2 * at + IS_CROSS] = Number(leverage > 0);
    if (floats[at + LOTS] !== 0) {
      market.holders.put(row, source.ints[2 * from + TURN] ?? 0);
      market.risks.reserve(row);
    }

    const extras = this.#extras.get(waitingRow);
    if (extras?.isIdle) dex.idle.add(row);
    const id = extras?.marginTableId ?? null;
    if (id !== null) perpRows.setTable(row, known(dex.formerTable(id), "margin table", id));
  }
}
