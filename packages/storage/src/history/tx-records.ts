// The explorer's transactions in the index: a page for each few of a block, with a line for each.
// Version 1 had a record for each transaction, and its key as the entry of the user's list.
import { type Address, type Millis, parseJson, stringifyJson } from "@hl-replica/protocol";
import { type Database, sortable, under } from "../database.ts";
import { type Executed, type Transaction, transactionOf } from "./explorer.ts";
import { key } from "./keys.ts";

const PAGE_SIZE = 16;

type Line = [index: number, time: Millis, user: Address, error: string | null, action: unknown];

export function txPages(
  height: number,
  time: Millis,
  txs: ReadonlyMap<number, Executed>,
): [key: string, value: string][] {
  const pages = new Map<number, string>();
  for (const [index, { user, error, action }] of txs) {
    const page = Math.floor(index / PAGE_SIZE);
    const line: Line = [index, time, user, error, action];
    pages.set(page, `${pages.get(page) ?? ""}${stringifyJson(line)}\n`);
  }
  return [...pages].map(([page, lines]) => [key.txPages(height) + sortable(page), lines]);
}

/** For each user, the height and then the places of their transactions. */
export function txRuns(height: number, txs: ReadonlyMap<number, Executed>): Map<Address, number[]> {
  const runs = new Map<Address, number[]>();
  for (const [index, { user }] of txs) {
    const run = runs.get(user);
    if (run) run.push(index);
    else runs.set(user, [height, index]);
  }
  return runs;
}

export function txAt(database: Database, height: number, index: number): unknown {
  const page = database.get(key.txPages(height) + sortable(Math.floor(index / PAGE_SIZE)));
  if (page === undefined) return singleAt(database, key.singleTxs(height) + sortable(index));
  const line = page.split("\n").find((text) => text.startsWith(`[${index},`));
  return line === undefined ? undefined : readLine(height, line)[1];
}

/** In the order that they ran. */
export async function txsOfBlock(database: Database, height: number): Promise<unknown[]> {
  const pages = database.entries(under(key.txPages(height)));
  const singles = database.entries(under(key.singleTxs(height)));
  const placed: [index: number, tx: unknown][] = [];
  for await (const [, page] of pages) {
    for (const line of page.split("\n")) if (line) placed.push(readLine(height, line));
  }
  for await (const [, tx] of singles) placed.push([placed.length, parseJson(tx)]);
  return placed.sort(([a], [b]) => a - b).map(([, tx]) => tx);
}

/** Newest first. */
export async function txsOfUser(
  database: Database,
  user: Address,
  limit: number,
): Promise<unknown[]> {
  const txs: unknown[] = [];
  const range = { ...under(key.list("txs", user)), reverse: true, limit };
  for await (const [, run] of database.entries(range)) {
    if (run.startsWith("[")) {
      const [height, ...indexes]: [number, ...number[]] = JSON.parse(run);
      for (const index of indexes.reverse().slice(0, limit - txs.length))
        txs.push(txAt(database, height, index));
    } else {
      txs.push(singleAt(database, run));
    }
    if (txs.length === limit) break;
  }
  return txs.filter((tx) => tx !== undefined);
}

function readLine(height: number, text: string): [index: number, tx: Transaction] {
  const [index, time, user, error, action] = parseJson(text) as Line;
  return [index, transactionOf({ height, blockTime: time }, index, { user, action, error })];
}

function singleAt(database: Database, place: string): unknown {
  const stored = database.get(place);
  return stored === undefined ? undefined : parseJson(stored);
}
