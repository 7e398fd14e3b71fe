import type { BlockContext } from "../block/context.ts";
import { takeOid } from "../block/ids.ts";
import { Order, type OrderTerms } from "../book/order.ts";
import type { TradeNotes } from "./clearinghouse.ts";
import { executeOrder } from "./execution.ts";
import type { OpenOrder, Participant } from "./participant.ts";

interface ProtocolOrder extends Pick<OrderTerms, "isBuy" | "px" | "lots" | "tif"> {
  readonly reduceOnly?: boolean;
  readonly label?: OpenOrder["label"];
  readonly notes?: TradeNotes;
}

/** An order that the protocol sends for a user. No minimum or limit applies to it, only funds. */
export function sendProtocolOrder(
  ctx: BlockContext,
  trader: Participant,
  { isBuy, px, lots, tif, reduceOnly = false, label = null, notes = {} }: ProtocolOrder,
): OpenOrder {
  const terms = { isBuy, px, lots, tif, reduceOnly, cloid: null, builder: null };
  const order = new Order(trader.market, trader, takeOid(ctx), ctx.now, terms);
  order.label = label;
  executeOrder(ctx, order, { kind: "protocol", notes });
  return order;
}
