// What version 4 adds to accounts, and its orders and books.
import { atPlace, InputError, MAX_WEI, parseWei, readPercent } from "@hl-replica/protocol";
import type { Trail, Trigger } from "../book/order.ts";
import { firesAbove } from "../book/order.ts";
import { allPerps, marketNamed, perpNamed } from "../markets.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import * as seed from "../seed/index.ts";
import { QUOTE_DECIMALS } from "../spot/token.ts";
import { fundStandIn, restLevel, takeOtherSide } from "../stand-ins/seating.ts";
import type { ExchangeState } from "../state.ts";
import { exactUnits, micros } from "./amounts.ts";
import type { Genesis } from "./schema.ts";

type Account = Genesis["accounts"][number];
type Position = NonNullable<Account["positions"]>[number];
type Order = NonNullable<Genesis["orders"]>[number];
type Book = NonNullable<Genesis["books"]>[number];

export function addTrading(state: ExchangeState, genesis: Genesis): void {
  const { accounts, orders = [], books = [] } = genesis;
  for (const [at, account] of accounts.entries()) {
    atPlace(`accounts.${at}`, () => extendAccount(state, account));
  }
  for (const side of ["supplied", "borrowed"] as const) {
    for (const [at, account] of accounts.entries()) {
      atPlace(`accounts.${at}.${side}`, () => addLoans(state, account, side));
    }
  }
  for (const [at, { user, agents = [] }] of accounts.entries()) {
    for (const agent of agents) atPlace(`accounts.${at}`, () => addAgent(state, user, agent));
  }

  // No endpoint tells an order's place in its queue, so the stand-ins' go first.
  for (const { oid } of orders) state.nextOid = Math.max(state.nextOid, oid + 1);
  const booked = books.map((book, at) => atPlace(`books.${at}`, () => addBook(state, book)));
  for (const [at, order] of orders.entries()) atPlace(`orders.${at}`, () => addOrder(state, order));
  const lopsided = allPerps(state).filter(seed.netLots);
  for (const market of lopsided) takeOtherSide(state, market);
  for (const market of new Set([...booked, ...lopsided])) fundStandIn(state, market);
  seed.finish(state);
}

function extendAccount(state: ExchangeState, account: Account): void {
  const { user, dexUsd = {}, tokenCosts = {}, positions = [] } = account;
  if (account.mode) seed.setMode(state, user, account.mode);
  for (const [name, usd] of Object.entries(dexUsd)) {
    const dex = state.dexes.named(name);
    if (!dex?.deployment) refuse(`dexUsd: no HIP-3 dex is named "${name}"`);
    seed.setCash(state, dex, user, micros(usd));
  }
  for (const [name, text] of Object.entries(tokenCosts)) {
    const token = state.spot.tokenCalled(name);
    const cost = parseWei(text, QUOTE_DECIMALS);
    if (!token) refuse(`tokenCosts: no token is named ${name}`);
    if (cost === null || cost > MAX_WEI) refuse(`tokenCosts.${name}: expected at most 8 decimals`);
    seed.setBalance(state, user, token, state.accounts.peek(user).peekBalance(token).total, cost);
  }
  for (const [at, position] of positions.entries()) {
    atPlace(`positions.${at}`, () => addPosition(state, user, position));
  }
}

/** The engine's cash is net of what a position has cost, and a genesis states it gross. */
function addPosition(state: ExchangeState, user: Account["user"], terms: Position): void {
  const market = perpNamed(state, terms.coin) ?? refuse(`no perp is named ${terms.coin}`);
  const { isolatedUsd, cumFunding: funding } = terms;
  const lots = exactUnits("szi", terms.szi, market.szDecimals);
  const entryNtl = terms.entryNtl ? micros(terms.entryNtl) : Math.abs(lots) * market.markPx;
  const paid = Math.sign(lots) * entryNtl;
  seed.putPosition(state, market, user, {
    lots,
    entryNtl,
    leverage: terms.leverage,
    isCross: isolatedUsd === undefined,
    isolatedCash: isolatedUsd === undefined ? 0 : micros(isolatedUsd) - paid,
    marginTableId: terms.marginTableId,
    fundingAllTime: micros(funding?.allTime ?? "0"),
    fundingSinceOpen: micros(funding?.sinceOpen ?? "0"),
    fundingSinceChange: micros(funding?.sinceChange ?? "0"),
  });
  const { dex } = market;
  if (isolatedUsd === undefined) seed.setCash(state, dex, user, dex.account(user).cash - paid);
}

function addLoans(state: ExchangeState, account: Account, side: "supplied" | "borrowed"): void {
  for (const [name, text] of Object.entries(account[side] ?? {})) {
    const token = state.spot.tokenCalled(name) ?? refuse(`no token is named ${name}`);
    const wei =
      parseWei(text, token.weiDecimals) ?? refuse(`${name} has ${token.weiDecimals} decimals`);
    seed.putLoan(state, account.user, token, side === "supplied" ? "supply" : "borrow", wei);
  }
}

function addAgent(
  state: ExchangeState,
  user: Account["user"],
  { address, name }: NonNullable<Account["agents"]>[number],
): void {
  if (state.accounts.users.has(address)) refuse(`agents: ${address} is a user`);
  if (state.accounts.agents.of(user, 0).some((agent) => agent.name === name)) {
    refuse(`agents: two are named "${name}"`);
  }
  seed.addAgent(state, { address, user, name, validUntil: null });
}

function addBook(state: ExchangeState, { coin, levels }: Book): TradedMarket {
  const market = marketOf(state, coin);
  for (const [side, sideLevels] of levels.entries()) {
    for (const [at, { px, sz, n }] of sideLevels.entries()) {
      atPlace(`levels.${side}.${at}`, () => {
        const lots = exactUnits("sz", sz, market.szDecimals);
        if (lots < n) refuse(`${sz} is too little for ${n} orders`);
        restLevel(state, market, side === 0, exactUnits("px", px, market.pxDecimals), lots, n);
      });
    }
  }
  return market;
}

function addOrder(state: ExchangeState, order: Order): void {
  const { oid, user, timestamp, cloid, parent, trigger } = order;
  const market = marketOf(state, order.coin);
  const isBuy = order.side === "B";
  seed.putOrder(state, {
    oid,
    user,
    timestamp,
    cloid,
    parent,
    isBuy,
    asset: market.asset,
    px: exactUnits("limitPx", order.limitPx, market.pxDecimals),
    lots: exactUnits("sz", order.sz, market.szDecimals),
    origLots: exactUnits("origSz", order.origSz ?? order.sz, market.szDecimals),
    tif: trigger?.isMarket ? "Ioc" : (order.tif ?? "Gtc"),
    reduceOnly: order.reduceOnly || undefined,
    isPositionTpsl: order.isPositionTpsl || undefined,
    trigger: trigger && triggerOf(market, isBuy, trigger),
    hasFired: trigger?.hasFired || undefined,
  });
}

type TriggerTerms = NonNullable<Order["trigger"]>;

function triggerOf(market: TradedMarket, isBuy: boolean, terms: TriggerTerms): Trigger {
  const { tpsl, isMarket, trail } = terms;
  const px = exactUnits("triggerPx", terms.triggerPx, market.pxDecimals);
  const isAbove = firesAbove(tpsl, isBuy);
  if (trail && (market.kind === "spot" || tpsl === "tp" || !isMarket || px === 0)) {
    refuse("trail: only a perp's market stop with a trigger price can trail");
  }
  return { px, isAbove, tpsl, isMarket, trail: trail ? trailOf(market, trail) : null };
}

function trailOf({ pxDecimals }: TradedMarket, terms: NonNullable<TriggerTerms["trail"]>): Trail {
  const pxAt = (key: "activationPx" | "bestPx"): number | null =>
    exactUnits(key, terms[key] ?? "0", pxDecimals) || null;
  const isPercent = terms.retracement.endsWith("%");
  const retracement = isPercent
    ? readPercent(terms.retracement)
    : exactUnits("retracement", terms.retracement, pxDecimals);
  if (!retracement) refuse("retracement: expected more than 0, and at most 100% in 3 decimals");
  return { activationPx: pxAt("activationPx"), retracement, isPercent, bestPx: pxAt("bestPx") };
}

function marketOf(state: ExchangeState, coin: string): TradedMarket {
  return marketNamed(state, coin) ?? refuse(`no market is named ${coin}`);
}

function refuse(cause: string): never {
  throw new InputError("badShape", cause);
}
