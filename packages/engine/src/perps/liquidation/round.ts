import { PriorityQueue } from "js-sdsl";
import { Flags } from "../../layout/row-set.ts";
import type { Perps } from "../perps.ts";
import { USER } from "../rows.ts";
import { watchAll } from "./risk-index.ts";

/**
 * The candidates whose turn can matter, by address. Each candidate has a turn, but that of a healthy
 * one only sets its watches, and is taken at once. It gets another if a liquidation before it in
 * the order changes it. The caller does each turn's work before it asks for the next.
 */
export function* turnsOf(perps: Perps, candidates: Int32Array): Generator<number> {
  const troubled = watchAll(perps, candidates);
  if (troubled.length === 0) return;

  const passed = new Flags();
  for (const account of candidates) passed.set(account, true);
  for (const account of troubled) passed.set(account, false);
  const { accounts } = perps.rows;
  const byAddress = (a: number, b: number): number =>
    perps.users.addresses.compare(accounts.int(a, USER), accounts.int(b, USER));
  const queue = new PriorityQueue(troubled, byAddress, false);
  let seen = 0;
  for (let account = queue.pop(); account !== undefined; account = queue.pop()) {
    yield account;
    const { added } = perps.changed;
    for (const other of added.slice(seen)) {
      if (passed.has(other) && byAddress(account, other) < 0) queue.push(other);
    }
    seen = added.length;
  }
}
