// Orders and vault transfers wait, so that the EVM is no quicker way to the book than the mempool.
import { type Millis, SECOND, type SystemAction } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { type Refusal, reject } from "../wording.ts";
import type { Sent } from "./link.ts";
import { record, runSystemAction } from "./system-actions.ts";

const DELAY: Millis = 3 * SECOND;
const MAX_DELAYED = 10_000;

export function isDelayed({ type }: SystemAction): boolean {
  return type === "order" || type === "vaultTransfer";
}

export function delay({ state: { evmLink }, now }: BlockContext, sent: Sent): Refusal | null {
  if (evmLink.delayed.size >= MAX_DELAYED) return reject("tooMany", "delayed actions", MAX_DELAYED);
  evmLink.delayed.add(now + DELAY, sent);
  return null;
}

export function runDelayedActions(ctx: BlockContext): void {
  for (const sent of ctx.state.evmLink.delayed.takeUpTo(ctx.now)) {
    record(ctx, sent, () => runSystemAction(ctx, sent));
  }
}
