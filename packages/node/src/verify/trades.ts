import { InputError, type UserFill } from "@hl-replica/protocol";
import { type EventBlock, locate } from "./event-blocks.ts";

export const DUST_DIR = "Spot Dust Conversion";
/** Sells everyone's dust of a token in one order, at the start of each day. */
export const DUST_SELLER = `0x${"e".repeat(40)}`;

/** The two fills of one trade. */
export interface RecordedTrade {
  readonly buyer: UserFill;
  readonly seller: UserFill;
}

/** Its payouts have no counterparty, and its trades can join two buyers or two sellers of two coins. */
export function isOutcome(coin: string): boolean {
  return coin.startsWith("#");
}

/** Pairs up a block's fills. Outcomes are left out, and so is dust, which has no counterparty. */
export function pairFills(block: EventBlock<UserFill>): RecordedTrade[] {
  const legs = block.events.filter(([, fill]) => fill.dir !== DUST_DIR && !isOutcome(fill.coin));
  const trades: RecordedTrade[] = [];
  for (const [at, buyer] of legs.entries()) {
    if (at % 2 === 1) continue;
    const seller = legs[at + 1];
    if (!seller || buyer[1].side !== "B" || seller[1].side !== "A") {
      const cause = "fills must come in pairs, the buyer's first. Was the file filtered by user?";
      throw new InputError("badShape", `${locate(block, buyer[1].oid)}: ${cause}`);
    }
    trades.push({ buyer, seller });
  }
  return trades;
}

const OFF_BOOK_DIRS = new Set(["Net Child Vaults", "Settlement", "Auto-Deleveraging"]);

/** Whether the protocol assigned the trade, where otherwise two orders met in the book. */
export function isOffBook({ buyer: [, buy], seller: [, sell] }: RecordedTrade): boolean {
  const isAssigned = OFF_BOOK_DIRS.has(buy.dir) || OFF_BOOK_DIRS.has(sell.dir);
  return isAssigned || buy.liquidation?.method === "backstop";
}
