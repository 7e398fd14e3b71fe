import type { HashCategory } from "@hl-replica/lthash";
import type { Fill, Lots, Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { CancelReason } from "../book/matching.ts";
import type { Order, Trader } from "../book/order.ts";
import type { OrderRejection } from "../wording.ts";

/** What sets a trade apart from a plain meeting of two orders. */
export interface TradeNotes {
  /** Set if the protocol assigned the trade. It then has this `dir`, no fee and no volume. */
  readonly dir?: string;
  readonly liquidation?: Fill["liquidation"];
  readonly category?: HashCategory;
  /** These two show on the taker's fill only. */
  readonly twapId?: number;
  readonly priorityGas?: string;
}

/** The money side of one kind of market. Each method means what the book's `Clearing` says. */
export interface Clearinghouse<T extends Trader<T>> {
  screen(ctx: BlockContext, order: Order<T>, hasMinimum: boolean): OrderRejection | null;
  admit(ctx: BlockContext, order: Order<T>): OrderRejection | null;
  tradableLots(ctx: BlockContext, order: Order<T>, px: Px, lots: Lots, isTaker: boolean): Lots;
  shortfall(maker: Order<T>): CancelReason;
  settle(
    ctx: BlockContext,
    taker: Order<T>,
    maker: Order<T>,
    trade: { readonly lots: Lots; readonly px: Px; readonly notes: TradeNotes },
  ): void;
}
