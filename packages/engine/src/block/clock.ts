import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  type Millis,
} from "@hl-replica/protocol";
import { OK, reject } from "../wording.ts";
import type { BlockContext } from "./context.ts";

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
