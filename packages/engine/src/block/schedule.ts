import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  HOUR,
  type Millis,
  SECOND,
} from "@hl-replica/protocol";
import { payFunding, samplePremiums } from "../perps/funding/funding.ts";
import { runScheduledCancels } from "../perps/orders/schedule-cancel.ts";
import { runTwapSlices } from "../perps/orders/twap.ts";
import { sampleHyperps } from "../perps/prices/hyperp.ts";
import { reapplyStalePrices } from "../perps/prices/set-global.ts";
import { refreshMedians } from "../perps/prices/votes.ts";
import type { ExchangeState } from "../state.ts";
import { OK, reject } from "../wording.ts";
import { type BlockContext, nextMultiple } from "./context.ts";

/** What time alone sets off, before a block's first action. Each step knows when it is due. */
export const TIMED_STEPS: readonly ((ctx: BlockContext) => void)[] = [
  samplePremiums,
  payFunding,
  refreshMedians,
  sampleHyperps,
  reapplyStalePrices,
  runScheduledCancels,
  runTwapSlices,
];

/**
 * The next time that a block must not jump over, because each of these steps runs once a block
 * however much time has passed. The samplers make up for a gap by themselves.
 */
export function nextDueTime({ time, perps }: ExchangeState): Millis {
  const slice = Math.max(time, perps.twaps.slices.firstKey - 1);
  const cancel = Math.max(time + 1, perps.scheduledCancels.due.firstKey);
  return Math.min(nextMultiple(time, HOUR), nextMultiple(slice, SECOND), cancel);
}

const MAX_CLOCK_LEAD: Millis = 100 * 365 * DAY;

/** Records that blocks now run ahead of the clocks that clients take their nonces from. */
export function advanceTime(
  { state }: BlockContext,
  _validator: Address,
  { ms }: ActionOf<"DevnetAdvanceTimeAction">,
): ActionResponse {
  if (state.clockLead + ms > MAX_CLOCK_LEAD) return reject("clockTooFar");
  state.clockLead += ms;
  return OK;
}
