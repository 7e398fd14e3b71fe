import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  floorDiv,
  SECOND,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { requireVolume } from "../fees/volume.ts";
import { OrderedIndex, removeSlot, type Slot } from "../ordered-index.ts";
import { OK, reject } from "../wording.ts";
import { cancelAll } from "./cancel.ts";

const MIN_NOTICE = 5 * SECOND;
const MAX_PER_DAY = 10;
const REQUIRED_USD = 1_000_000;

/** The dead man's switches. */
export class ScheduledCancels {
  readonly due = new OrderedIndex<Address>();
  readonly slots = new Map<Address, Slot<Address>>();
  /** How often each user's switch has gone off, on the latest day that it did. */
  readonly fired = new Map<Address, { readonly day: number; readonly count: number }>();

  firedOn(user: Address, day: number): number {
    const fired = this.fired.get(user);
    return fired?.day === day ? fired.count : 0;
  }
}

export function scheduleCancel(
  { state, now }: BlockContext,
  user: Address,
  action: ActionOf<"scheduleCancel">,
): ActionResponse {
  const switches = state.scheduledCancels;
  let { time } = action;
  // Where a devnet's time runs ahead, a time that it has passed is taken to be the client's.
  if (time !== undefined && time < now + MIN_NOTICE) time += state.clockLead;
  if (time !== undefined) {
    if (time < now + MIN_NOTICE) return reject("cancelTooEarly");
    const refusal = requireVolume(state, user, REQUIRED_USD, "set scheduled cancel time");
    if (refusal) return refusal;
    if (switches.firedOn(user, floorDiv(now, DAY)) >= MAX_PER_DAY) {
      return reject("tooManyScheduledCancels", MAX_PER_DAY);
    }
  }

  removeSlot(switches.slots.get(user) ?? null);
  if (time === undefined) switches.slots.delete(user);
  else switches.slots.set(user, switches.due.add(time, user));
  return OK;
}

export function runScheduledCancels(ctx: BlockContext): void {
  const { accounts, scheduledCancels: switches } = ctx.state;
  const day = floorDiv(ctx.now, DAY);
  for (const user of switches.due.takeUpTo(ctx.now)) {
    switches.slots.delete(user);
    switches.fired.set(user, { day, count: switches.firedOn(user, day) + 1 });
    for (const position of accounts.profile(user).participants()) {
      cancelAll(ctx, position, "scheduledCancel");
    }
  }
}
