import { bookDiff, orderStatusEvent, type UserFill, userFill } from "@hl-replica/protocol";
import type { EventFile, EventKind } from "../detect.ts";
import type { EventBlock } from "../event-blocks.ts";
import { MAX_SILENT_BLOCKS } from "../event-blocks.ts";
import type { Tally } from "../report.ts";
import { isOffBook, isOutcome, pairFills } from "../trades.ts";
import { BlockCursor } from "./block-cursor.ts";
import type { BookTrade } from "./block-record.ts";
import { checkBlock } from "./check-block.ts";
import type { Scales } from "./scales.ts";
import { loadBooks, type Snapshot } from "./snapshot.ts";

/**
 * Carries a snapshot's books through the blocks that follow it, for as long as the files, all of
 * one layout, go on. Returns false if no statuses follow it.
 */
export async function followSnapshot(
  snapshot: Snapshot,
  files: readonly EventFile[],
  scales: Scales,
  tally: Tally,
): Promise<boolean> {
  const first = snapshot.height + 1;
  const filesOf = (kind: EventKind): EventFile[] => files.filter((file) => file.kind === kind);
  checkStarts(snapshot, files, tally);
  const statuses = await BlockCursor.open(filesOf("statuses"), orderStatusEvent, first);
  if (!statuses) return false;
  const fills = await BlockCursor.open(filesOf("fills"), userFill, first);
  const diffs = await BlockCursor.open(filesOf("diffs"), bookDiff, first);
  if (!fills)
    tally.note(`No fills follow block ${snapshot.height}; the book will miss TWAP trades`);
  if (!diffs) tally.note(`No book diffs follow block ${snapshot.height}; none is compared`);

  const cursors = [statuses, fills, diffs].filter((cursor) => cursor !== null);
  // A streaming file that has ended may only have had nothing more to say.
  const goesOn = (height: number): boolean =>
    files[0]?.isStreaming
      ? cursors.some((cursor) => cursor.reaches(height))
      : cursors.every((cursor) => cursor.reaches(height));

  const markets = loadBooks(snapshot, scales);
  try {
    let height = first;
    for (; goesOn(height); height++) {
      const statusBlock = await statuses.take(height);
      const statusesOf = byCoin(statusBlock, ({ order }) => order.coin);
      const tradesOf =
        fills && byCoin(bookTrades(await fills.take(height)), (t) => t.taker[1].coin);
      const diffsOf = diffs && byCoin(await diffs.take(height), ({ coin }) => coin);
      for (const { order } of statusBlock.events) {
        if (isOutcome(order.coin)) tally.take("outcomeStatuses");
        else if (!markets.has(order.coin)) tally.take("statusesOfCoinsNotInSnapshot");
      }
      for (const [coin, market] of markets) {
        if (isOutcome(coin)) continue;
        const block = {
          statuses: statusesOf(coin),
          trades: tradesOf?.(coin) ?? null,
          diffs: diffsOf?.(coin) ?? null,
        };
        if (Object.values(block).some((part) => part?.events.length))
          checkBlock(market, block, tally);
      }
    }
    if (cursors.some((cursor) => !cursor.isAtEnd)) {
      tally.note(`The book was followed to block ${height - 1}; a file lacks the next block`);
    }
  } finally {
    for (const cursor of cursors) await cursor.close();
  }
  return true;
}

/** A by-block file that starts soon after the snapshot, but not right after it, has lost its head. */
function checkStarts({ height }: Snapshot, files: readonly EventFile[], tally: Tally): void {
  for (const kind of ["statuses", "fills", "diffs"]) {
    const own = files.filter((file) => file.kind === kind && !file.isStreaming);
    const near = own.find(({ firstHeight }) => Math.abs(firstHeight - height) <= MAX_SILENT_BLOCKS);
    if (!near) continue;
    tally.check(
      "continuity",
      own.some(({ firstHeight }) => firstHeight <= height + 1),
      () => {
        return `${near.source.name}:1: it starts at block ${near.firstHeight}, but the snapshot is of block ${height}`;
      },
    );
  }
}

function bookTrades(block: EventBlock<UserFill>): EventBlock<BookTrade> {
  const events = pairFills(block)
    .filter((trade) => !isOffBook(trade))
    .map(({ buyer, seller }) =>
      buyer[1].crossed ? { taker: buyer, maker: seller } : { taker: seller, maker: buyer },
    );
  return { ...block, events };
}

function byCoin<Event>(
  block: EventBlock<Event>,
  coinOf: (event: Event) => string,
): (coin: string) => EventBlock<Event> {
  const groups = new Map<string, Event[]>();
  for (const event of block.events) {
    const group = groups.get(coinOf(event));
    if (group) group.push(event);
    else groups.set(coinOf(event), [event]);
  }
  return (coin) => ({ ...block, events: groups.get(coin) ?? [] });
}
