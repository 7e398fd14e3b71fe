import type { ActionOf, ActionResponse, Address, CancelResponse } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { cancelOrder } from "../book/matching.ts";
import type { Order } from "../book/order.ts";
import { BATCH_ERRORS, withAsset } from "../wording.ts";
import type { Position } from "./position.ts";

export function cancelByOid(
  ctx: BlockContext,
  user: Address,
  { cancels }: ActionOf<"cancel">,
): ActionResponse {
  const statuses = cancels.map(({ a: asset, o: oid }) => {
    const order = ctx.state.perps.markets[asset]?.book.withOid(oid);
    return cancel(ctx, asset, order?.trader.user === user ? order : undefined);
  });
  return { status: "ok", response: { type: "cancel", data: { statuses } } };
}

export function cancelByCloid(
  ctx: BlockContext,
  user: Address,
  { cancels }: ActionOf<"cancelByCloid">,
): ActionResponse {
  const { positions } = ctx.state.perps.account(user);
  const statuses = cancels.map(({ asset, cloid }) =>
    cancel(ctx, asset, positions.get(asset)?.orders?.withCloid(cloid)),
  );
  return { status: "ok", response: { type: "cancel", data: { statuses } } };
}

function cancel(
  { events }: BlockContext,
  asset: number,
  order: Order<Position> | undefined,
): CancelResponse {
  if (!order) return { error: withAsset(BATCH_ERRORS.missingOrder, asset) };
  const position = order.trader;
  cancelOrder({ book: position.market.book, events }, order, "canceled");
  position.account.refresh(position);
  return "success";
}
