import type { Micros } from "@hl-replica/protocol";
import { PriorityQueue } from "js-sdsl";
import { invariant } from "../../invariant.ts";
import { RUN } from "../../layout/table.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Market } from "../market.ts";
import type { Position } from "../position.ts";
import {
  ACCOUNT,
  CASH,
  ENTRY_NTL,
  FIRST_POSITION,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  NEXT_POSITION,
} from "../rows.ts";

/** Each side of each market in the order of deleveraging. It is ranked once for a whole sweep. */
export class DeleverageQueues {
  readonly #longs = new Map<Market, Ranking>();
  readonly #shorts = new Map<Market, Ranking>();

  /** The first in line on the other side from `position`. */
  against({ market, lots }: Position): Position {
    const queues = lots > 0 ? this.#shorts : this.#longs;
    let next = queues.get(market)?.first();
    if (next === undefined) {
      const ranking = new Ranking(market, -Math.sign(lots));
      queues.set(market, ranking);
      next = ranking.first();
    }
    invariant(next !== undefined, "longs equal shorts");
    return market.positionAt(next);
  }
}

/** By profit times leverage, highest first. Few are ever reached, so it is a heap. */
class Ranking {
  readonly #rows: Int32Array;
  /** Of places in `#rows`. */
  readonly #queue: PriorityQueue<number>;
  readonly #isOnSide: (row: number) => boolean;

  constructor(market: Market, side: number) {
    const { rows: all, users } = market.dex;
    this.#isOnSide = (row) => all.positions.float(row, LOTS) * side > 0;
    const rows = market.holders.rows().filter(this.#isOnSide);
    const scores = new Float64Array(rows.length);
    const places: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      if (at % RUN === 0)
        all.prefetchPositions(all.positions.gather(rows.slice(at, at + RUN), ACCOUNT));
      scores[at] = scoreOf(market, rows[at] ?? 0);
      places.push(at);
    }
    const inLine = (a: number, b: number): number =>
      Math.sign((scores[b] ?? 0) - (scores[a] ?? 0)) ||
      users.addresses.compare(all.userOf(rows[a] ?? 0), all.userOf(rows[b] ?? 0));
    this.#rows = rows;
    this.#queue = new PriorityQueue(places, inLine, false);
  }

  /** The row of the first that is still on this side. */
  first(): number | undefined {
    for (let at = this.#queue.top(); at !== undefined; at = this.#queue.top()) {
      const row = this.#rows[at] ?? 0;
      if (this.#isOnSide(row)) return row;
      this.#queue.pop();
    }
    return undefined;
  }
}

/** A pool with no equity has nothing to give, and is last. */
function scoreOf(market: Market, row: number): number {
  const { positions } = market.dex.rows;
  const lots = positions.float(row, LOTS);
  const entryNtl = positions.float(row, ENTRY_NTL);
  const notional = Math.abs(lots) * market.markPx;
  const equity = backedEquityOf(market, row);
  const gain = lots > 0 ? notional / Math.max(1, entryNtl) : entryNtl / notional;
  return equity > 0 ? gain * (notional / equity) : -1;
}

/** `MarginPool.backedEquity`, waking only a user whose other funds count. */
function backedEquityOf(market: Market, row: number): Micros {
  const { dex } = market;
  const { rows } = dex;
  const { positions, accounts } = rows;
  if (!positions.int(row, IS_CROSS)) {
    return positions.float(row, ISOLATED_CASH) + positions.float(row, LOTS) * market.markPx;
  }
  const account = positions.int(row, ACCOUNT);
  if (dex.users.sharers.has(rows.userOf(row))) {
    return dex.accounts.visit(account, (handle) => new MarginPool(handle, null).backedEquity);
  }
  let equity = accounts.float(account, CASH);
  let own = accounts.int(account, FIRST_POSITION);
  for (; own !== 0; own = positions.int(own, NEXT_POSITION)) {
    if (positions.int(own, IS_CROSS))
      equity += positions.float(own, LOTS) * rows.marketOf(dex, own).markPx;
  }
  return equity;
}
