import { direction } from "@hl-replica/engine";
import {
  type Fill,
  formatUnits,
  isPerpCoin,
  roundUnits,
  tradeId,
  type UserFill,
  userFill,
  ZERO_HASH,
} from "@hl-replica/protocol";
import type { Scales } from "./book/scales.ts";
import type { EventFile } from "./detect.ts";
import { type EventBlock, eventBlocks, locate } from "./event-blocks.ts";
import { recomputedHash } from "./hashes.ts";
import type { Tally } from "./report.ts";
import {
  DUST_DIR,
  DUST_SELLER,
  isOffBook,
  isOutcome,
  pairFills,
  type RecordedTrade,
} from "./trades.ts";

/** No perp has more. Rounding here also removes the binary noise of printed positions. */
const SIZE_DECIMALS = 6;
const BOOK_DIRS = /^(?:(?:Open|Close) (?:Long|Short)|Long > Short|Short > Long)$/;

/** Checks fills files, given in order of height, and learns decimals on the way. */
export async function verifyFills(
  files: readonly EventFile[],
  scales: Scales,
  tally: Tally,
): Promise<void> {
  /** By user and coin: the position after the last fill seen. */
  const positions = new Map<string, bigint>();
  let lastHeight = -1;
  for (const file of files) {
    let isFirstBlock = true;
    for await (const block of eventBlocks(file, userFill, tally)) {
      // A streaming file has no line for an empty block, so only between files can it show a hole.
      const follows = block.height === lastHeight + 1 || (file.isStreaming && !isFirstBlock);
      if (!follows) positions.clear();
      isFirstBlock = false;
      lastHeight = block.height;

      let isEarly = true;
      for (const trade of pairFills(block)) {
        isEarly &&= trade.buyer[1].hash === ZERO_HASH;
        checkTrade(block, trade, isEarly, tally);
        if (!isOffBook(trade)) scales.observeTrade(trade.buyer[1]);
      }
      for (const [user, fill] of block.events) {
        if (isOutcome(fill.coin)) {
          tally.take("outcomeFills");
        } else if (fill.dir === DUST_DIR) {
          checkHash(block, fill, ZERO_HASH, tally);
          checkTid(block, fill, 0, tally);
        } else if (isPerpCoin(fill.coin)) {
          // Spot balances also change by transfers, so only perp positions chain.
          checkPosition(block, [user, fill], positions, tally);
        }
      }
    }
  }
}

function checkTrade(
  block: EventBlock<UserFill>,
  trade: RecordedTrade,
  isEarly: boolean,
  tally: Tally,
): void {
  const [, buy] = trade.buyer;
  const [, sell] = trade.seller;
  const isTimed = buy.twapId != null || sell.twapId != null || trade.seller[0] === DUST_SELLER;
  const hash = isTimed ? ZERO_HASH : recomputedHash(buy.hash, block.height);
  for (const fill of [buy, sell]) {
    // Stale prices can fire triggers and liquidations too, before the block's first transaction.
    if (!isTimed && isEarly && fill.hash === ZERO_HASH) tally.take("eventsOutsideTransactions");
    else checkHash(block, fill, hash, tally);
    checkTid(block, fill, tradeId(buy.oid, sell.oid), tally);
  }

  const [bought, sold] = [buy, sell].map(({ sz, coin, px }) => `${sz} ${coin} at ${px}`);
  tally.check("legs", bought === sold, () => {
    return `${locate(block, buy.oid)}: it bought ${bought}, but oid ${sell.oid} sold ${sold}`;
  });
}

function checkHash(
  block: EventBlock<UserFill>,
  fill: Fill,
  hash: string | null,
  tally: Tally,
): void {
  tally.check("hashes", fill.hash === hash, () => {
    return `${locate(block, fill.oid)}: the hash is ${fill.hash}, recomputed ${hash}`;
  });
}

function checkTid(block: EventBlock<UserFill>, fill: Fill, tid: number, tally: Tally): void {
  tally.check("tids", fill.tid === tid, () => {
    return `${locate(block, fill.oid)}: the tid is ${fill.tid}, recomputed ${tid}`;
  });
}

function checkPosition(
  block: EventBlock<UserFill>,
  [user, fill]: UserFill,
  positions: Map<string, bigint>,
  tally: Tally,
): void {
  const start = roundUnits(fill.startPosition, SIZE_DECIMALS);
  const change = roundUnits(fill.sz, SIZE_DECIMALS) * (fill.side === "B" ? 1n : -1n);
  const key = `${user} ${fill.coin}`;
  const chained = positions.get(key);
  positions.set(key, start + change);

  if (chained !== undefined) {
    tally.check("positions", start === chained, () => {
      const left = formatUnits(Number(chained), SIZE_DECIMALS);
      return `${locate(block, fill.oid)}: it starts at ${fill.startPosition}, but the user's last fill left ${left}`;
    });
  }
  if (BOOK_DIRS.test(fill.dir)) {
    const computed = direction(Number(start), Number(change));
    tally.check("directions", fill.dir === computed, () => {
      return `${locate(block, fill.oid)}: its dir is ${fill.dir}, recomputed ${computed}`;
    });
  }
}
