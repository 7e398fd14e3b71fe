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

export function booksOf(
  listed: ExchangeState,
  read: ReadonlyMap<string, answers.L2Book>,
  named: OrderList,
  gaps: Gaps,
): Book[] {
  const own = new Map<string, { lots: Lots; count: number }>();
  for (const { coin, side, limitPx, sz } of named.orders.filter(isResting)) {
    const { lots, count } = own.get(`${coin} ${side} ${limitPx}`) ?? { lots: 0, count: 0 };
    const added = unitsOf(sz, marketNamed(listed, coin)?.szDecimals ?? 0);
    own.set(`${coin} ${side} ${limitPx}`, { lots: lots + added, count: count + 1 });
  }

  return [...read].flatMap(
    ([
      coin,
      {
        levels: [bids, asks],
      },
    ]): Book[] => {
      const market = marketNamed(listed, coin);
      if (!market) return [];
      const { szDecimals, pxDecimals } = market;
      const lotWei = listed.spot.pairNamed(coin)?.base.lotWei ?? 1n;
      const maxLots = Math.min(Number.MAX_SAFE_INTEGER, Number(MAX_WEI / lotWei / 2n));
      let bestBid: Px = 0;

      const sideOf = (side: "B" | "A", levels: typeof bids): Level[] => {
        const total = { ntl: 0, lots: 0 };
        return levels.flatMap(({ px: shown, sz, n }): Level[] => {
          const text = priceText(shown, pxDecimals);
          const px = unitsOf(text ?? "0", pxDecimals);
          const mine = own.get(`${coin} ${side} ${text}`) ?? { lots: 0, count: 0 };
          const lots = unitsOf(sz, szDecimals) - mine.lots;
          if (lots <= 0) return [];
          if (named.crosses(coin, side === "B", px) || (side === "A" && px <= bestBid)) {
            gaps.add(
              "levels that cross an order which was read at another moment are left out",
              coin,
            );
            return [];
          }
          if (
            !text ||
            total.ntl + lots * px > MAX_SIDE_NTL[market.kind] ||
            total.lots + lots > maxLots
          ) {
            gaps.add("levels that are too large for one account are left out", coin);
            return [];
          }
          total.ntl += lots * px;
          total.lots += lots;
          if (side === "B") bestBid = Math.max(bestBid, px);
          const count = Math.max(1, Math.min(n - mine.count, lots, MAX_LEVEL_ORDERS));
          return [{ px: text, sz: textOf(lots, szDecimals), n: count }];
        });
      };
      const levels: Book["levels"] = [sideOf("B", bids), sideOf("A", asks)];
      return levels.flat().length > 0 ? [{ coin, levels }] : [];
    },
  );
}
