import { atPlace, type L4Snapshot, l4Snapshot, parseShape } from "@hl-replica/protocol";
import { linesOf, type Source } from "@hl-replica/storage";
import { locate } from "../event-blocks.ts";
import type { Tally } from "../report.ts";
import { RecordedMarket } from "./recorded-market.ts";
import type { Scales } from "./scales.ts";

export interface Snapshot {
  readonly height: number;
  readonly coins: L4Snapshot[1];
  readonly place: string;
}

export async function* readSnapshots(source: Source): AsyncGenerator<Snapshot> {
  for await (const { value, place } of linesOf(source)) {
    const [height, coins] = atPlace(place, () => parseShape(l4Snapshot, value));
    yield { height, coins, place };
  }
}

/** Rests every order of a snapshot in the engine's book, by coin. */
export function loadBooks({ coins }: Snapshot, scales: Scales): Map<string, RecordedMarket> {
  const markets = new Map<string, RecordedMarket>();
  for (const { coin, sides } of coins) {
    const entries = sides.flat();
    for (const [, order] of entries) scales.observe(order);
    const market = new RecordedMarket(scales.listing(coin));
    for (const [user, order] of entries) {
      if (!market.book.withOid(order.oid)) market.book.add(market.order(user, order));
    }
    markets.set(coin, market);
  }
  return markets;
}

/** Checks that each order has a valid price, crosses nothing, and is queued where it is listed. */
export function checkSnapshotOrders(snapshot: Snapshot, scales: Scales, tally: Tally): void {
  const markets = loadBooks(snapshot, scales);
  for (const { coin, sides } of snapshot.coins) {
    const market = markets.get(coin);
    if (!market) continue;
    const listed = new Set<number>();
    for (const [at, entries] of sides.entries()) {
      const isBuy = at === 0;
      for (const [place, [, order]] of entries.entries()) {
        const px = market.px(order.limitPx);
        const ahead = entries[place - 1]?.[1];
        const aheadPx = ahead ? market.px(ahead.limitPx) : px;
        let fault: string | null = null;
        const isRepeat = listed.has(order.oid);
        listed.add(order.oid);
        if (isRepeat) fault = "is listed twice";
        else if ((order.side === "B") !== isBuy) fault = "is listed on the wrong side";
        else if (!market.isOnTick(order)) fault = "is not a valid price";
        else if (market.book.crossedLevel(isBuy, px)) fault = "crosses the book";
        else if (isBuy ? px > aheadPx : px < aheadPx) {
          fault = `is listed behind the worse price ${ahead?.limitPx} of oid ${ahead?.oid}`;
        }
        tally.check("snapshotOrders", fault === null, () => {
          return `${locate(snapshot, order.oid)}: ${order.limitPx} ${fault}`;
        });
      }
    }
  }
}
