import { type BookDiff, formatUnits, type OrderStatusEvent, tradeId } from "@hl-replica/protocol";
import type { Tally } from "../report.ts";
import type { BookTrade, CoinBlock } from "./block-record.ts";
import { BookFeeder } from "./book-feeder.ts";
import { compareFacts, type Fact } from "./compare.ts";
import type { MatchedTrade } from "./recorded-clearing.ts";
import type { RecordedMarket } from "./recorded-market.ts";

/** Runs one coin's block through the book, and compares all that it gives with the record. */
export function checkBlock(market: RecordedMarket, block: CoinBlock, tally: Tally): void {
  const feeder = new BookFeeder(market, block, tally);
  feeder.run();

  // Rejections were compared as they were fed.
  const statusFacts = (events: readonly OrderStatusEvent[]): Fact[] =>
    events
      .filter(({ status, order }) => !status.endsWith("Rejected") && !order.isTrigger)
      .filter(({ order }) => !feeder.record.unannounced.has(order.oid))
      .map(statusFact);
  const { statuses, trades, diffs } = block;
  const ours = statusFacts(feeder.events.orderStatuses);
  // A modify's two statuses are listed against the order in which they happen.
  compareFacts(tally, "orderStatuses", statuses, statusFacts(statuses.events), ours, {
    inOrder: false,
  });

  if (trades) {
    const matched = feeder.clearing.trades.map(matchedFact);
    compareFacts(tally, "trades", trades, trades.events.map(tradeFact), matched, { inOrder: true });
  }
  if (diffs) {
    const produced = feeder.events.bookDiffs.map(diffFact);
    compareFacts(tally, "bookDiffs", diffs, diffs.events.map(diffFact), produced, {
      inOrder: true,
    });
  }
}

function statusFact({ user, status, order }: OrderStatusEvent): Fact {
  return {
    oid: order.oid,
    text: `${status} ${order.side} ${order.sz} at ${order.limitPx} of ${user}`,
  };
}

function diffFact({ oid, user, side, px, raw_book_diff: change }: BookDiff): Fact {
  return { oid, text: `${JSON.stringify(change)} ${side} at ${px} of ${user}` };
}

function tradeFact({ taker: [, taken], maker: [user, made] }: BookTrade): Fact {
  return { oid: taken.oid, text: tradeText(made.sz, made.px, made.oid, user, made.tid) };
}

function matchedFact({ taker, maker, lots }: MatchedTrade): Fact {
  const { szDecimals, pxDecimals } = maker.listing;
  const tid = taker.isBuy ? tradeId(taker.oid, maker.oid) : tradeId(maker.oid, taker.oid);
  const sz = formatUnits(lots, szDecimals);
  const px = formatUnits(maker.px, pxDecimals);
  return { oid: taker.oid, text: tradeText(sz, px, maker.oid, maker.trader.user, tid) };
}

function tradeText(sz: string, px: string, oid: number, user: string, tid: number): string {
  return `${sz} at ${px} with oid ${oid} of ${user}, tid ${tid}`;
}
