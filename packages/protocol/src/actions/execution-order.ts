import type { OrderWire } from "./order-wire.ts";
import type { SignedAction } from "./signed-action.ts";

/** The places of a bundle's actions, in the order that mainnet runs them. */
export function executionOrder(actions: readonly SignedAction[]): number[] {
  const classes = actions.map(({ action }) => classOf(action));
  const order: number[] = [];
  for (let next = 0; order.length < actions.length; next++) {
    for (let place = 0; place < classes.length; place++) {
      if (classes[place] === next) order.push(place);
    }
  }
  return order;
}

// Post-only orders and cancels go first, so that makers can move before takers reach them.
function classOf(action: SignedAction["action"]): number {
  switch (action.type) {
    case "noop":
      return 0;
    case "order":
      return action.orders.every(isPostOnly) ? 1 : 3;
    case "modify":
      return isPostOnly(action.order) ? 1 : 3;
    case "batchModify":
      return action.modifies.every(({ order }) => isPostOnly(order)) ? 1 : 3;
    case "cancel":
    case "cancelByCloid":
      return 2;
    default:
      return 3;
  }
}

function isPostOnly({ t }: OrderWire): boolean {
  return "limit" in t && t.limit.tif === "Alo";
}
