import type { ActionOf, ActionResponse, Address, CancelResponse, Hex } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { marketAt } from "../markets.ts";
import { BATCH_ERRORS, withAsset } from "../wording.ts";
import { cancel, findOrder } from "./cancel.ts";

export function cancelByOid(
  ctx: BlockContext,
  user: Address,
  { cancels }: ActionOf<"cancel">,
): ActionResponse {
  return cancelResponse(cancels.map(({ a, o }) => cancelOne(ctx, user, a, o)));
}

export function cancelByCloid(
  ctx: BlockContext,
  user: Address,
  { cancels }: ActionOf<"cancelByCloid">,
): ActionResponse {
  return cancelResponse(cancels.map(({ asset, cloid }) => cancelOne(ctx, user, asset, cloid)));
}

function cancelOne(
  ctx: BlockContext,
  user: Address,
  asset: number,
  id: number | Hex,
): CancelResponse {
  const market = marketAt(ctx.state, asset);
  const order = market && findOrder(market, user, id);
  if (!order) return { error: withAsset(BATCH_ERRORS.missingOrder, asset) };
  cancel(ctx, order, "canceled");
  return "success";
}

function cancelResponse(statuses: CancelResponse[]): ActionResponse {
  return { status: "ok", response: { type: "cancel", data: { statuses } } };
}
