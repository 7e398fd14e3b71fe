import type { ActionOf, ActionResponse, Address, OrderResponse } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Family } from "../book/order.ts";
import { checkBuilder } from "../fees/builders.ts";
import { BATCH_ERRORS } from "../wording.ts";
import { type OrderRequest, readOrders } from "./order-request.ts";
import type { Participant } from "./participant.ts";
import { createOrder, orderResponse, placeOrder, responseFor, valueError } from "./placement.ts";
import { checkPriority } from "./priority.ts";
import { tidyOrders } from "./reduce-only.ts";

type Grouping = ActionOf<"order">["grouping"];

export function placeOrders(
  ctx: BlockContext,
  user: Address,
  { orders, grouping, builder }: ActionOf<"order">,
): ActionResponse {
  const requests = readOrders(ctx, orders, builder);
  if (typeof requests === "string") return orderResponse([{ error: requests }]);
  const groupError = checkGroup(requests, grouping);
  if (groupError) return orderResponse([{ error: groupError }]);
  const hasPerps = requests.some(({ market }) => market.kind === "perp");
  const priority = typeof grouping === "object" ? grouping.p : 0;
  const refusal =
    (builder && checkBuilder(ctx, user, builder, hasPerps)) ??
    checkPriority(ctx, user, requests, priority);
  if (refusal) return refusal;

  if (grouping === "normalTpsl") return orderResponse(placeFamily(ctx, user, requests));

  const statuses: OrderResponse[] = [];
  let position: Participant | undefined;
  for (const request of requests) {
    if (position?.market !== request.market) position = request.market.participant(user);
    ctx.events.startOrder(statuses.length);
    statuses.push(placeSingle(ctx, position, request, priority, grouping === "positionTpsl"));
  }
  return orderResponse(statuses);
}

function placeSingle(
  ctx: BlockContext,
  position: Participant,
  request: OrderRequest,
  priority: number,
  isPositionTpsl: boolean,
): OrderResponse {
  const error = valueError(position, request);
  if (error) return { error };
  const order = createOrder(ctx, position, request);
  order.priority = priority;
  order.isPositionTpsl = isPositionTpsl;
  const rejection = placeOrder(ctx, order);
  return isPositionTpsl && !rejection ? "waitingForTrigger" : responseFor(order, rejection);
}

/** The error with which a group that does not fit its kind fails as a whole. */
function checkGroup(requests: readonly OrderRequest[], grouping: Grouping): string | null {
  const isPositionTpsl = grouping === "positionTpsl";
  if (!isPositionTpsl && requests.some(({ lots }) => lots === 0)) return BATCH_ERRORS.zeroSize;
  if (!isPositionTpsl && grouping !== "normalTpsl") return null;

  const [parent, ...children] = requests;
  const exits = isPositionTpsl ? requests : children;
  if (!isPositionTpsl && parent?.trigger) return BATCH_ERRORS.triggerParent;
  if (exits.some(({ trigger }) => !trigger)) return BATCH_ERRORS.exitNotTrigger;
  if (exits.some(({ reduceOnly }) => !reduceOnly)) return BATCH_ERRORS.exitNotReduceOnly;
  if (isPositionTpsl) return null;

  const opposes = ({ market, isBuy }: OrderRequest): boolean =>
    market === parent?.market && isBuy !== parent.isBuy;
  const kinds = new Set(children.map(({ trigger }) => trigger?.tpsl));
  return children.every(opposes) && kinds.size === children.length
    ? null
    : BATCH_ERRORS.badChildren;
}

/** A parent and its TP/SL children. If the parent ends unfilled, its status is the only one. */
function placeFamily(
  ctx: BlockContext,
  user: Address,
  requests: readonly OrderRequest[],
): OrderResponse[] {
  for (const request of requests) {
    const error = valueError(request.market.participant(user), request);
    if (error) return [{ error }];
  }
  const [parent, ...children] = requests.map((request) =>
    createOrder(ctx, request.market.participant(user), request),
  );
  if (!parent) return [];

  // The parent's statuses list its children, which are themselves placed after it.
  const family: Family<Participant> = { parent, children };
  parent.family = family;
  const rejection = placeOrder(ctx, parent);
  if (family.children.length === 0) return [responseFor(parent, rejection)];

  const statuses = children.map((child, at): OrderResponse => {
    ctx.events.startOrder(at + 1);
    child.family = family;
    const refused = placeOrder(ctx, child);
    if (refused) return responseFor(child, refused);
    return family.parent ? "waitingForFill" : "waitingForTrigger";
  });
  if (parent.takenLots > 0) tidyOrders(ctx, parent.trader);
  return [responseFor(parent, null), ...statuses];
}
