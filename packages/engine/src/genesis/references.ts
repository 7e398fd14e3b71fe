// What the sections of a genesis must agree on.
import { parseUnits } from "@hl-replica/protocol";
import { dexNameIn } from "../markets.ts";
import { MAX_PX } from "../orders/traded-market.ts";
import { FIRST_LISTED_TABLE_ID } from "../perps/margin/margin-table.ts";
import { QUOTE_DECIMALS } from "../spot/token.ts";
import { fitsToken, isWithin, name as plainName } from "./amounts.ts";
import type { Genesis } from "./schema.ts";
import { MAX_BOOK_ORDERS } from "./trading-schema.ts";

type Path = (string | number)[];
type Fault = [path: Path, message: string];

export function* referenceFaults(genesis: Genesis): Generator<Fault> {
  yield* genesis.version < 4 ? olderFaults(genesis) : tradingFaults(genesis);
  yield* repeats("perps", genesis.perps, "name");
  yield* repeats("marginTables", genesis.marginTables, "id");
  yield* repeats("tokens", genesis.tokens, "index");
  yield* repeats("spotPairs", genesis.spotPairs, "index");
  yield* repeats("spotPairs", genesis.spotPairs, "name");
  yield* repeats("accounts", genesis.accounts, "user");
  yield* repeats("reserves", genesis.reserves, "token");
  yield* repeats("outcomeTemplates", genesis.outcomeTemplates, "id");
  yield* marketFaults(genesis);
  yield* accountFaults(genesis);
  yield* reserveFaults(genesis);
}

function* olderFaults(genesis: Genesis): Generator<Fault> {
  const needs = "this needs version 4";
  const added = function* <Item>(
    path: Path,
    item: Item,
    keys: (keyof Item & string)[],
  ): Generator<Fault> {
    for (const key of keys) if (item[key] !== undefined) yield [[...path, key], needs];
  };
  yield* added([], genesis, ["dexes", "books", "orders"]);
  for (const [at, perp] of genesis.perps.entries()) yield* added(["perps", at], perp, ["oraclePx"]);
  for (const [at, token] of genesis.tokens.entries()) {
    yield* added(["tokens", at], token, ["evmContract", "deployerTradingFeeShare"]);
    const [issue] = plainName.safeParse(token.name).error?.issues ?? [];
    if (issue) yield [["tokens", at, "name"], issue.message];
  }
  yield* repeats("tokens", genesis.tokens, "name");
  for (const [at, account] of genesis.accounts.entries()) {
    yield* added(["accounts", at], account, [
      "dexUsd",
      "tokenCosts",
      "supplied",
      "borrowed",
      "mode",
      "positions",
      "agents",
    ]);
    if (account.usd.startsWith("-")) yield [["accounts", at, "usd"], `it is negative: ${needs}`];
  }
}

/** The rest shows when the state is made. */
function* tradingFaults({ orders = [], books = [], accounts }: Genesis): Generator<Fault> {
  yield* repeats("orders", orders, "oid");
  yield* repeats("books", books, "coin");
  const users = new Set(accounts.map(({ user }) => user));
  for (const [at, { user }] of orders.entries()) {
    if (!users.has(user)) yield [["orders", at, "user"], `accounts does not list ${user}`];
  }
  for (const [at, { positions = [], usd, dexUsd = {} }] of accounts.entries()) {
    yield* repeats(`accounts.${at}.positions`, positions, "coin");
    const open = positions.filter(({ szi, isolatedUsd }) => Number(szi) && !isolatedUsd);
    const dexes = new Set(open.map(({ coin }) => dexNameIn(coin)));
    const debts = Object.entries({ ...dexUsd, "": usd }).filter(([, text]) => Number(text) < 0);
    for (const [dex, text] of debts.filter(([name]) => !dexes.has(name))) {
      const path = ["accounts", at, ...(dex ? ["dexUsd", dex] : ["usd"])];
      yield [path, `${text} is negative, and no cross position makes up for it`];
    }
  }
  const count = books.flatMap(({ levels }) => levels.flat()).reduce((sum, { n }) => sum + n, 0);
  if (count > MAX_BOOK_ORDERS) yield [["books"], `expected at most ${MAX_BOOK_ORDERS} orders`];
}

function* marketFaults(genesis: Genesis): Generator<Fault> {
  const tableIds = new Set(genesis.marginTables.map((table) => table.id));
  for (const [at, { marginTableId: id }] of genesis.perps.entries()) {
    if (id < FIRST_LISTED_TABLE_ID || tableIds.has(id)) continue;
    yield [["perps", at, "marginTableId"], `marginTables has no table ${id}`];
  }

  const tokens = new Map(genesis.tokens.map((token) => [token.index, token]));
  for (const [at, { tokens: indexes, px }] of genesis.spotPairs.entries()) {
    const missing = indexes.find((index) => !tokens.has(index));
    if (missing !== undefined) yield [["spotPairs", at, "tokens"], `no token has index ${missing}`];
    const decimals = Math.max(0, QUOTE_DECIMALS - (tokens.get(indexes[0])?.szDecimals ?? 0));
    if (px === null || isWithin(parseUnits(px, decimals), 1, MAX_PX)) continue;
    yield [["spotPairs", at, "px"], `expected a positive price with at most ${decimals} decimals`];
  }

  const seen = new Set<string>();
  for (const [at, series] of genesis.recurringOutcomes.entries()) {
    const key = `${series.class} ${series.underlying} ${series.period}`;
    yield* perpFaults(genesis, ["recurringOutcomes", at, "underlying"], series.underlying);
    if (seen.has(key)) yield [["recurringOutcomes", at], `${key} is listed twice`];
    seen.add(key);
  }
}

function* accountFaults(genesis: Genesis): Generator<Fault> {
  const { accounts, backstop, protocolVault: vault } = genesis;
  const users = new Set(accounts.map(({ user }) => user));
  if (backstop && users.has(backstop.user)) {
    yield [["backstop", "user"], "it is funded here, so accounts must not list it"];
  }
  for (const [at, { tokens }] of accounts.entries()) {
    for (const [token, amount] of Object.entries(tokens)) {
      yield* amountFaults(genesis, ["accounts", at, "tokens", token], token, amount);
    }
  }
  if (!vault) return;
  const family = [vault.user, ...vault.children];
  if (new Set([...family, vault.leader]).size <= family.length) {
    yield [["protocolVault"], "the vault, its leader and each child must be different addresses"];
  }
  const listed = family.find((address) => users.has(address));
  if (listed) yield [["protocolVault"], `${listed} is a vault, so accounts must not list it`];
}

function* reserveFaults(genesis: Genesis): Generator<Fault> {
  for (const [at, reserve] of genesis.reserves.entries()) {
    for (const key of [
      "supplyCap",
      "userSupplyCap",
      "borrowCap",
      "userBorrowCap",
      "supplied",
    ] as const) {
      yield* amountFaults(genesis, ["reserves", at, key], reserve.token, reserve[key]);
    }
    if (reserve.ltv !== "0" && reserve.borrowCap !== "0") {
      yield [["reserves", at], "a token has an ltv or a borrowCap, not both"];
    }
    if (reserve.perp !== null) yield* perpFaults(genesis, ["reserves", at, "perp"], reserve.perp);
  }
}

function* amountFaults(
  genesis: Genesis,
  path: Path,
  name: string,
  amount: string,
): Generator<Fault> {
  const isAlwaysThere = name === "USDC" || name === "HYPE";
  const listed = genesis.tokens.find((token) => {
    return (
      token.name === name || (genesis.version >= 4 && `${token.name}:${token.tokenId}` === name)
    );
  });
  const decimals = listed?.weiDecimals ?? (isAlwaysThere ? QUOTE_DECIMALS : null);
  if (decimals === null) yield [path, `no token is named ${name}`];
  else if (!fitsToken(amount, decimals)) {
    yield [path, `expected at most ${decimals} decimals and at most 2^64 - 1 wei`];
  }
}

function* perpFaults({ perps }: Genesis, path: Path, name: string): Generator<Fault> {
  if (!perps.some((perp) => perp.name === name)) yield [path, `no perp is named ${name}`];
}

function* repeats<Item>(
  section: string,
  items: readonly Item[],
  key: keyof Item & string,
): Generator<Fault> {
  const seen = new Set<unknown>();
  for (const [at, item] of items.entries()) {
    if (seen.has(item[key])) yield [[section, at, key], `${item[key]} is listed twice`];
    seen.add(item[key]);
  }
}
