import { formatUnits, type Millis, type Px, pow10 } from "@hl-replica/protocol";
import type { Book } from "../book/book.ts";
import type { Level } from "../book/book-side.ts";
import type { Listing, Trader } from "../book/order.ts";

export const BOOK_DEPTH = 20;

export interface Aggregation {
  readonly nSigFigs: number;
  readonly mantissa: number;
}

export interface LevelView {
  px: string;
  sz: string;
  n: number;
}

export interface L2Book {
  coin: string;
  time: Millis;
  levels: [bids: LevelView[], asks: LevelView[]];
  spread: string | undefined;
}

export function l2Book<T extends Trader<T>>(
  market: Listing & { readonly book: Book<T> },
  time: Millis,
  aggregation: Aggregation | null,
  depth = BOOK_DEPTH,
): L2Book {
  const { book } = market;
  const levels: L2Book["levels"] = [
    sideView(book.levels(true), market, depth, (px) => bucket(px, aggregation, Math.floor)),
    sideView(book.levels(false), market, depth, (px) => bucket(px, aggregation, Math.ceil)),
  ];
  // An aggregated book also gives the spread that its buckets hide.
  const [bid, ask] = [book.best(true), book.best(false)];
  const spread =
    aggregation && bid && ask ? formatUnits(ask.px - bid.px, market.pxDecimals) : undefined;
  return { coin: market.coin, time, levels, spread };
}

function sideView<T extends Trader<T>>(
  levels: Iterable<Level<T>>,
  { pxDecimals, szDecimals }: Listing,
  depth: number,
  bucketOf: (px: Px) => Px,
): LevelView[] {
  const buckets: { px: Px; lots: number; n: number }[] = [];
  for (const level of levels) {
    const px = bucketOf(level.px);
    let current = buckets.at(-1);
    if (current?.px !== px) {
      if (buckets.length === depth) break;
      current = { px, lots: 0, n: 0 };
      buckets.push(current);
    }
    for (let order: typeof level.first | null = level.first; order; order = order.behind) {
      current.lots += order.lots;
      current.n++;
    }
  }
  return buckets.map(({ px, lots, n }) => ({
    px: formatUnits(px, pxDecimals),
    sz: formatUnits(lots, szDecimals),
    n,
  }));
}

export function bucket(
  px: Px,
  aggregation: Aggregation | null,
  round: (value: number) => number,
): Px {
  if (!aggregation) return px;
  const spareDigits = Math.max(0, String(px).length - aggregation.nSigFigs);
  const step = aggregation.mantissa * pow10(spareDigits);
  return round(px / step) * step;
}
