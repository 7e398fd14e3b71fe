// Requests are always counted. They are refused only on a chain whose genesis asks for it.
import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  floorDiv,
  formatExact,
  type PlainAction,
  SECOND,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { collectFee } from "../fees/collect.ts";
import { CENTS_PER_USD } from "../fees/fees.ts";
import { ENTRY_LIMIT } from "../perps/margin/exposure.ts";
import type { ExchangeState } from "../state.ts";
import { mainPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import type { Profile, Requests } from "./profile.ts";

const INITIAL_BUFFER = 10_000;
const EXTRA_CANCELS = 100_000;
const TRICKLE = 10 * SECOND;
const EXPIRED_WEIGHT = 5;
const UNIFIED_ACTIONS_PER_DAY = 50_000;
const MICROS_PER_REQUEST = 500n;

export function requestCap({ fees }: ExchangeState, user: Address): number {
  return INITIAL_BUFFER + floorDiv(fees.volumeOf(user), CENTS_PER_USD);
}

export function countRequest(
  ctx: BlockContext,
  profile: Profile,
  action: PlainAction,
): Refusal | null {
  const requests = requestsOf(profile);
  const day = floorDiv(ctx.now, DAY);
  if (requests.day !== day) Object.assign(requests, { day, actionsToday: 0 });
  const refusal = ctx.state.accounts.hasRateLimits ? overLimit(ctx, profile, action) : null;
  if (refusal) return refusal;

  requests.used += weightOf(action);
  requests.actionsToday++;
  requests.lastAllowed = ctx.now;
  return null;
}

export function countExpired(profile: Profile, action: PlainAction): void {
  requestsOf(profile).used += EXPIRED_WEIGHT * weightOf(action);
}

export function reserveRequestWeight(
  { state }: BlockContext,
  user: Address,
  action: ActionOf<"reserveRequestWeight">,
): ActionResponse {
  const refusal = checkReservation(state, user, action);
  if (refusal) return refusal;

  const { weight, destination = user } = action;
  const cost = BigInt(weight) * MICROS_PER_REQUEST;
  mainPocket(state, user).take(cost * WEI_PER_MICRO);
  collectFee(state, state.perps, Number(cost));
  requestsOf(state.accounts.profile(destination)).reserved += weight;
  return OK;
}

function checkReservation(
  state: ExchangeState,
  user: Address,
  { weight, destination = user }: ActionOf<"reserveRequestWeight">,
): Refusal | null {
  const cost = BigInt(weight) * MICROS_PER_REQUEST;
  if (weight === 0) return reject("invalidAmount");
  if (!state.accounts.users.has(destination)) return reject("unknownUser", destination);
  if (cost * WEI_PER_MICRO > mainPocket(state, user).available)
    return reject("insufficientBalance");
  return cost > ENTRY_LIMIT ? reject("balanceTooLarge") : null;
}

function overLimit(
  { state, now }: BlockContext,
  profile: Profile,
  action: PlainAction,
): Refusal | null {
  const { used, reserved, lastAllowed, actionsToday } = requestsOf(profile);
  const isCancel = action.type === "cancel" || action.type === "cancelByCloid";
  if (profile.isUnified && actionsToday >= UNIFIED_ACTIONS_PER_DAY && !isCancel) {
    return reject("tooManyActionsToday", UNIFIED_ACTIONS_PER_DAY);
  }
  // Buying more must stay possible. Only an attempt that is paid for is exempt.
  if (action.type === "reserveRequestWeight") {
    if (!checkReservation(state, profile.user, action)) return null;
  }

  const cap = requestCap(state, profile.user);
  const limit = isCancel ? Math.min(cap + EXTRA_CANCELS, 2 * cap) : cap;
  const weight = weightOf(action);
  if (used - reserved + weight <= limit) return null;
  if (weight === 1 && now - lastAllowed >= TRICKLE) return null;
  const volume = formatExact(state.fees.volumeOf(profile.user), 2);
  return reject("tooManyRequests", used - reserved + weight - 1, limit - 1, volume);
}

function requestsOf(profile: Profile): Requests {
  profile.requests ??= { used: 0, reserved: 0, lastAllowed: 0, day: 0, actionsToday: 0 };
  return profile.requests;
}

/** A batch counts once for each order or cancel. */
function weightOf(action: PlainAction): number {
  if (action.type === "order") return Math.max(1, action.orders.length);
  if (action.type === "batchModify") return Math.max(1, action.modifies.length);
  return "cancels" in action ? Math.max(1, action.cancels.length) : 1;
}
