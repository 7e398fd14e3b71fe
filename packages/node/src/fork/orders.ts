// Users' open orders as those of a genesis. They were read at other moments than the balances, the
// positions and each other, so some no longer fit.
import { type ExchangeState, type GenesisInput, marketNamed } from "@hl-replica/engine";
import { type Address, type Px, parseWei, type Scale, type Wei } from "@hl-replica/protocol";
import type { Account } from "./accounts.ts";
import { priceText, rounded, unitsOf } from "./amounts.ts";
import type * as answers from "./answers.ts";
import type { Gaps } from "./gaps.ts";
import { labelOf } from "./tokens.ts";

export type Order = NonNullable<GenesisInput["orders"]>[number];

const TRAIL =
  /^Activation (?:immediate|(?:above|below) ([\d.]+)), retracement ([\d.]+%?), best (?:waiting|([\d.]+))$/;

export function isResting({ trigger }: Order): boolean {
  return !trigger || trigger.hasFired === true;
}

/** Takes orders one by one, and keeps those that fit with all before them. */
export class OrderList {
  readonly orders: Order[] = [];
  readonly #listed: ExchangeState;
  readonly #gaps: Gaps;
  readonly #taken = new Map<number, Order>();
  /** By coin. */
  readonly #best = new Map<string, { bid: Px; ask: Px }>();
  /** By user and token or coin: what spot orders hold, and what reduce-only ones close. */
  readonly #used = new Map<string, bigint>();

  constructor(listed: ExchangeState, gaps: Gaps) {
    this.#listed = listed;
    this.#gaps = gaps;
  }

  /** Oldest first, with each parent before its children. */
  addAll(account: Account, listed: answers.OpenOrders): void {
    const childOids = new Set(listed.flatMap(({ children }) => children.map(({ oid }) => oid)));
    const heads = listed.filter(({ oid }) => !childOids.has(oid)).sort((a, b) => a.oid - b.oid);
    for (const head of heads) {
      this.#add(account, head, undefined);
      for (const child of head.children) this.#add(account, child, head.oid);
    }
  }

  /** Whether an order at this price would trade with one that has been taken. */
  crosses(coin: string, isBuy: boolean, px: Px): boolean {
    const best = this.#best.get(coin);
    return best !== undefined && (isBuy ? px >= best.ask : px <= best.bid);
  }

  #add(account: Account, read: answers.Order, parent: number | undefined): void {
    if (this.#taken.has(read.oid)) return;
    const market = marketNamed(this.#listed, read.coin);
    const order = market && !market.isHalted ? orderOf(account.user, market, read, parent) : null;
    const fault =
      market && order
        ? this.#admit(account, market, order)
        : "of an unknown kind, or in markets that are not traded,";
    if (order && fault === null) {
      this.orders.push(order);
      this.#taken.set(order.oid, order);
    } else {
      this.#gaps.add(`orders ${fault} are left out`, `${read.oid} in ${read.coin}`);
    }
  }

  #admit(account: Account, market: Scale, order: Order): string | null {
    const { coin, parent } = order;
    if (parent !== undefined) {
      const found = this.#taken.get(parent);
      const canWait = found?.coin === coin && isResting(found) && !isResting(order);
      return canWait ? null : "whose parent is gone";
    }
    if (!isResting(order)) return null;

    const isBuy = order.side === "B";
    const px = unitsOf(order.limitPx, market.pxDecimals);
    const lots = BigInt(unitsOf(order.sz, market.szDecimals));
    if (this.crosses(coin, isBuy, px)) return "that cross another named order";
    const pair = this.#listed.spot.pairNamed(coin);
    if (pair) {
      const token = isBuy ? pair.quote : pair.base;
      const label = labelOf(this.#listed, token);
      const total = parseWei(account.tokens?.[label] ?? "0", token.weiDecimals) ?? 0n;
      const needed = lots * (isBuy ? BigInt(px) : token.lotWei);
      if (!this.#use(`${account.user} holds ${label}`, needed, total))
        return "that the balance does not cover";
    } else if (order.reduceOnly) {
      const { szi = "0" } = account.positions?.find((position) => position.coin === coin) ?? {};
      const closable = BigInt(unitsOf(szi, market.szDecimals)) * (isBuy ? -1n : 1n);
      if (!this.#use(`${account.user} closes ${coin}`, lots, closable))
        return "that reduce more than the position";
    }
    const { bid, ask } = this.#best.get(coin) ?? { bid: 0, ask: Number.POSITIVE_INFINITY };
    this.#best.set(coin, isBuy ? { bid: Math.max(bid, px), ask } : { bid, ask: Math.min(ask, px) });
    return null;
  }

  #use(key: string, amount: Wei, limit: Wei): boolean {
    const used = (this.#used.get(key) ?? 0n) + amount;
    if (used <= limit) this.#used.set(key, used);
    return used <= limit;
  }
}

function orderOf(
  user: Address,
  market: Scale,
  read: answers.Order,
  parent: number | undefined,
): Order | null {
  const { coin, side, oid, timestamp } = read;
  const limitPx = priceText(read.limitPx, market.pxDecimals);
  const sz = rounded(read.sz, market.szDecimals);
  const trigger = read.orderType === "Limit" ? undefined : triggerOf(market, read);
  const isWholePosition = read.isTrigger && read.isPositionTpsl;
  if (limitPx === null || trigger === null || (sz === "0" && !isWholePosition)) return null;
  const isPartial = Number(read.origSz) > Number(sz);
  return {
    user,
    coin,
    side,
    limitPx,
    sz,
    oid,
    timestamp,
    trigger,
    parent,
    origSz: read.origSz && isPartial ? rounded(read.origSz, market.szDecimals) : undefined,
    tif: read.tif === "Alo" ? "Alo" : undefined,
    reduceOnly: read.reduceOnly || undefined,
    cloid: read.cloid ?? undefined,
    isPositionTpsl: read.isPositionTpsl || undefined,
  };
}

function triggerOf(
  { pxDecimals }: Scale,
  read: answers.Order,
): NonNullable<Order["trigger"]> | null {
  const [, kind, style] =
    /^(Take Profit|Stop|Trailing Stop) (Market|Limit)$/.exec(read.orderType) ?? [];
  const isMarket = style === "Market";
  // An answer no longer shows the price of a trigger that has fired, and nothing depends on it.
  const triggerPx = priceText(read.isTrigger ? read.triggerPx : read.limitPx, pxDecimals);
  if (!kind || triggerPx === null || (isMarket && !read.isTrigger)) return null;
  const tpsl = kind === "Take Profit" ? "tp" : "sl";
  if (kind !== "Trailing Stop")
    return { triggerPx, tpsl, isMarket, hasFired: !read.isTrigger || undefined };

  const [, activationPx, retracement, bestPx] = TRAIL.exec(read.triggerCondition) ?? [];
  return retracement
    ? { triggerPx, tpsl, isMarket, trail: { retracement, activationPx, bestPx } }
    : null;
}
