// Reads a live chain through its `/info` route, and gives it as a genesis.
import {
  allMarkets,
  createState,
  type ExchangeState,
  type GenesisInput,
  genesisSchema,
  perpNamed,
  views,
} from "@hl-replica/engine";
import { type Address, atPlace, InputError, parseShape, SECOND } from "@hl-replica/protocol";
import { infoWeight } from "@hl-replica/rpc";
import type { Logger } from "pino";
import { builtInGenesis } from "../devnet/default-genesis.ts";
import { accountOf } from "./accounts.ts";
import * as answers from "./answers.ts";
import { standInBooks } from "./books.ts";
import { Endpoint, type EndpointOptions } from "./endpoint.ts";
import { Gaps } from "./gaps.ts";
import { readReserves } from "./lending.ts";
import { type Listings, readListings, type Source } from "./markets.ts";
import { OrderList } from "./orders.ts";
import { hypePxOf, settlePrices } from "./prices.ts";
import { withResidents } from "./residents.ts";
import { byKey, readUser, type UserAnswers } from "./users.ts";

const PROGRESS_PERIOD = 10 * SECOND;

export interface ForkOptions extends EndpointOptions {
  readonly url: URL;
  readonly users: readonly Address[];
  /** Coins, among which "all" stands for every one, and "held" for the users'. */
  readonly books: readonly string[];
  readonly dexes: "all" | readonly string[];
  readonly log: Pick<Logger, "info">;
  /** Ends the reading, which then throws. */
  readonly signal?: AbortSignal;
}

export interface Fork {
  /** As a file holds it. The sections that it leaves out are the built-in ones. */
  readonly genesis: Partial<GenesisInput>;
  /** What was taken, and then what was not. */
  readonly report: readonly string[];
}

export async function fork(options: ForkOptions): Promise<Fork> {
  const gaps = new Gaps();
  const endpoint = new Endpoint(options.url, gaps, options);
  let stage = { name: "markets", laterWeight: 0 };
  const tell = (): void => {
    const secondsLeft = Math.ceil(endpoint.timeLeft(stage.laterWeight) / SECOND);
    const { host, answered } = endpoint;
    options.log.info({ host, answered, secondsLeft }, `fork: reading ${stage.name}`);
  };
  const begin = (name: string, laterWeight = 0): void => {
    stage = { name, laterWeight };
    tell();
  };
  options.signal?.addEventListener("abort", () => endpoint.close());
  const timer = setInterval(tell, PROGRESS_PERIOD);
  try {
    tell();
    return await read({ endpoint, gaps }, options, begin);
  } finally {
    clearInterval(timer);
    endpoint.close();
  }
}

/** Prices, accounts and those accounts' books come first, so that they are of nearly one moment. */
async function read(
  source: Source,
  options: ForkOptions,
  begin: (stage: string, laterWeight?: number) => void,
): Promise<Fork> {
  const { endpoint, gaps } = source;
  const stateOf = (sections: Partial<GenesisInput>): ExchangeState =>
    atPlace(`--fork: the answers of ${endpoint.host} make no valid genesis`, () =>
      createState(parseShape(genesisSchema, { ...builtInGenesis(4), ...sections })),
    );
  const listings = await readListings(source, options.dexes, (count) =>
    begin(`${count} HIP-3 dexes`, count * infoWeight({ type: "perpDexLimits" })),
  );
  const listed = stateOf({ ...marketSections(listings), accounts: [] });
  const chosen = chosenBooks(listed, options.books);

  const isPerp = (coin: string): boolean => perpNamed(listed, coin) !== undefined;
  const readingUsers = [...new Set(options.users)].map((user) =>
    readUser(endpoint, user, listings.readDexes, isPerp),
  );
  begin(`${readingUsers.length} accounts`, chosen.length * infoWeight({ type: "l2Book" }));
  const users = await Promise.all(readingUsers);
  const reserves = await readReserves(endpoint, listed, users);

  const held = heldCoins(listed, users).filter(
    (coin) => options.books.includes("held") || chosen.includes(coin),
  );
  const coins = [...new Set([...held, ...chosen])];
  const readingBooks = byKey(coins, (coin) =>
    endpoint.ask({ type: "l2Book", coin }, answers.l2Book),
  );
  begin(`${coins.length} books`);
  const books = await readingBooks;
  await settlePrices(source, listings, listed, users, books);

  const named = new OrderList(listed, gaps);
  const accounts = users.map((user) => {
    const account = accountOf(listed, reserves, user, gaps);
    named.addAll(account, user.orders);
    return account;
  });
  const hypePx = hypePxOf(listings, listed);
  if (hypePx === null) gaps.add("tokens without a price have their default", "HYPE");
  const genesis = {
    ...marketSections(listings),
    ...(hypePx === null ? {} : { hypePx }),
    ...withResidents(listed, accounts, gaps),
    reserves,
    orders: named.orders,
    books: standInBooks(listed, books, named, gaps),
  };
  for (const { user } of views.liquidatable(stateOf(genesis))) {
    gaps.add("below maintenance margin from the start", user);
  }
  return {
    genesis,
    report: [summaryOf(endpoint.host, listed, users.length, genesis), ...gaps.lines()],
  };
}

function marketSections({ perps, marginTables, spot, dexes }: Listings): Partial<GenesisInput> {
  return { version: 4, perps, marginTables, ...spot, dexes };
}

function tradedCoins(listed: ExchangeState): string[] {
  return allMarkets(listed).flatMap(({ coin, isHalted }) => (isHalted ? [] : coin));
}

function chosenBooks(listed: ExchangeState, asked: readonly string[]): string[] {
  const traded = tradedCoins(listed);
  const coins = asked.filter((word) => word !== "all" && word !== "held");
  const unknown = coins.find((coin) => !traded.includes(coin));
  if (unknown === undefined) return asked.includes("all") ? traded : coins;
  throw new InputError(
    "badShape",
    `--fork-books: no market that was read and is traded is named ${unknown}`,
  );
}

/** In which the users have a position or an order, or the USDC pair of a token that they have. */
function heldCoins(listed: ExchangeState, users: readonly UserAnswers[]): string[] {
  const coins = users.flatMap(({ states, orders, spot }) => {
    const positions = [...states.values()].flatMap(({ assetPositions }) => assetPositions);
    const owned = spot?.balances.filter(({ total }) => Number(total) > 0) ?? [];
    const pairs = owned.flatMap(({ token = -1 }) => listed.spot.tokens.get(token)?.usdcPair ?? []);
    return [...positions, ...orders, ...pairs].map(({ coin }) => coin);
  });
  const traded = new Set(tradedCoins(listed));
  return coins.filter((coin) => traded.has(coin));
}

function summaryOf(
  host: string,
  { dexes, spot }: ExchangeState,
  users: number,
  genesis: Partial<GenesisInput>,
): string {
  const positions = genesis.accounts?.flatMap((account) => account.positions ?? []) ?? [];
  const counts = {
    dexes: dexes.all.length,
    perps: dexes.all.flatMap(({ markets }) => markets).length,
    "spot pairs": spot.pairs.size,
    books: genesis.books?.length,
    users,
    positions: positions.filter(({ szi }) => Number(szi)).length,
    orders: genesis.orders?.length,
  };
  return `Forked ${host}. ${Object.entries(counts)
    .map(([kind, count]) => `${kind}: ${count}`)
    .join(", ")}`;
}
