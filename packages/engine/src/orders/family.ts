import type { BlockContext } from "../block/context.ts";
import type { OrderStatus } from "../book/matching.ts";
import { cancel } from "./cancel.ts";
import type { OpenOrder } from "./participant.ts";
import { arm, isWaiting } from "./waiting.ts";

/** Tells a parent's children, or a child's sibling, that the order has ended. */
export function leaveFamily(ctx: BlockContext, order: OpenOrder, status: OrderStatus): void {
  const { family } = order;
  if (!family) return;
  order.family = null;
  // An IOC ends as `filled` even if it found only part of its size.
  const isWhole = status === "filled" && order.lots === 0;

  if (family.parent !== order) {
    family.children = family.children.filter((child) => child !== order);
    if (!isWhole) return;
    for (const sibling of family.children) cancel(ctx, sibling, "siblingFilledCanceled");
    return;
  }

  family.parent = null;
  const hasFilled = order.takenLots > 0 || order.lots < order.origLots;
  const releases = isWhole || (status === "marginCanceled" && hasFilled);
  for (const child of family.children.filter(isWaiting)) {
    if (releases) arm(child);
    else cancel(ctx, child, status === "canceled" ? "canceled" : "internalCancel");
  }
  if (!releases) family.children = [];
}

/** Gives `successor` the place of `order`, as a parent or as a child. */
export function succeed(order: OpenOrder, successor: OpenOrder): void {
  const { family } = order;
  if (!family) return;
  if (family.parent === order) family.parent = successor;
  else family.children = family.children.map((child) => (child === order ? successor : child));
  successor.family = family;
}
