// Books as those of a genesis, whose stand-ins own what the named users do not.
import { type ExchangeState, type GenesisInput, marketNamed } from "@hl-replica/engine";
import { type Lots, MAX_WEI, type Px } from "@hl-replica/protocol";
import { priceText, textOf, unitsOf } from "./amounts.ts";
import type * as answers from "./answers.ts";
import type { Gaps } from "./gaps.ts";
import { isResting, type OrderList } from "./orders.ts";

type Book = NonNullable<GenesisInput["books"]>[number];
type Level = Book["levels"][0][number];

/** The most on one side, in lots times price: $700 million of a perp, and 40 million of a pair's quote. */
const MAX_SIDE_NTL = { perp: 7e14, spot: 4e15 } as const;
/** Far above what mainnet shows. A level of more has this many. */
const MAX_LEVEL_ORDERS = 1000;

/** What the named users have at a price. */
interface Share {
  readonly lots: Lots;
  readonly count: number;
}

const NO_SHARE: Share = { lots: 0, count: 0 };

interface Surroundings {
  readonly listed: ExchangeState;
  readonly named: OrderList;
  /** By coin, side and price. */
  readonly shares: ReadonlyMap<string, Share>;
  readonly gaps: Gaps;
}

export function standInBooks(
  listed: ExchangeState,
  read: ReadonlyMap<string, answers.L2Book>,
  named: OrderList,
  gaps: Gaps,
): Book[] {
  const shares = new Map<string, Share>();
  for (const { coin, side, limitPx, sz } of named.orders.filter(isResting)) {
    const key = `${coin} ${side} ${limitPx}`;
    const { lots, count } = shares.get(key) ?? NO_SHARE;
    const added = unitsOf(sz, marketNamed(listed, coin)?.szDecimals ?? 0);
    shares.set(key, { lots: lots + added, count: count + 1 });
  }
  const surroundings = { listed, named, shares, gaps };
  return [...read].flatMap(([coin, book]) => bookOf(coin, book, surroundings) ?? []);
}

/** Null if no level is left for a stand-in. */
function bookOf(
  coin: string,
  { levels: [bids, asks] }: answers.L2Book,
  { listed, named, shares, gaps }: Surroundings,
): Book | null {
  const market = marketNamed(listed, coin);
  if (!market) return null;
  const { szDecimals, pxDecimals } = market;
  const lotWei = listed.spot.pairNamed(coin)?.base.lotWei ?? 1n;
  const maxLots = Math.min(Number.MAX_SAFE_INTEGER, Number(MAX_WEI / lotWei / 2n));
  let bestBid: Px = 0;

  const sideOf = (side: "B" | "A", levels: typeof bids): Level[] => {
    const total = { ntl: 0, lots: 0 };
    return levels.flatMap(({ px: shown, sz, n }): Level[] => {
      const text = priceText(shown, pxDecimals);
      const px = unitsOf(text ?? "0", pxDecimals);
      const share = shares.get(`${coin} ${side} ${text}`) ?? NO_SHARE;
      const lots = unitsOf(sz, szDecimals) - share.lots;
      if (lots <= 0) return [];
      if (named.crosses(coin, side === "B", px) || (side === "A" && px <= bestBid)) {
        gaps.add("levels that cross an order which was read at another moment are left out", coin);
        return [];
      }
      const isTooLarge =
        total.ntl + lots * px > MAX_SIDE_NTL[market.kind] || total.lots + lots > maxLots;
      if (!text || isTooLarge) {
        gaps.add("levels that are too large for one account are left out", coin);
        return [];
      }
      total.ntl += lots * px;
      total.lots += lots;
      if (side === "B") bestBid = Math.max(bestBid, px);
      const count = Math.max(1, Math.min(n - share.count, lots, MAX_LEVEL_ORDERS));
      return [{ px: text, sz: textOf(lots, szDecimals), n: count }];
    });
  };
  const levels: Book["levels"] = [sideOf("B", bids), sideOf("A", asks)];
  return levels.flat().length > 0 ? { coin, levels } : null;
}
