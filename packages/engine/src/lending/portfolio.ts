// Under portfolio margin, borrowing, repaying and supplying follow from what the account does.
import { type Lots, least, notNegative, type Px, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { Holding } from "../spot/market.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import {
  dollarsOf,
  heldWei,
  LIQUIDATION_RATIO,
  marginRatio,
  standingOf,
  weiFor,
} from "./health.ts";

/** A transfer never borrows. Margin borrows up to the loan-to-value ratio, and a rescue beyond it. */
export type Use = "transfer" | "margin" | "rescue";

/** The user's borrow cap also caps what its collateral counts for, so borrowing stops short of it. */
const CAP_PERCENT = 90n;
/** Of a sale's proceeds, what is sure to be left after the highest fees. */
const AFTER_FEES = 0.98;

/** What can be had from the token's reserve: the user's own supply, and then a loan. */
export function drawable(state: ExchangeState, profile: Profile, token: Token, use: Use): Wei {
  const { lending } = state;
  const reserve = lending.reserves.get(token);
  if (!reserve) return 0n;
  const own = lending.supplied(profile, reserve);
  if (use === "transfer") return least(own, reserve.cash);

  const { borrowPower, liquidationValue, debt } = standingOf(state, profile);
  const borrowed = lending.borrowed(profile, reserve);
  const underCap = notNegative((reserve.terms.userBorrowCap * CAP_PERCENT) / 100n - borrowed);
  let secured = least(weiFor(state, reserve, borrowPower - debt), underCap);
  if (use === "rescue" && marginRatio(state, profile) <= LIQUIDATION_RATIO) {
    secured = weiFor(state, reserve, liquidationValue - debt);
  }
  return least(own + least(secured, lending.borrowRoom(profile, reserve)), reserve.cash);
}

export function drawFromLending(
  state: ExchangeState,
  profile: Profile,
  token: Token,
  wei: Wei,
): void {
  const { lending, time } = state;
  const reserve = lending.reserves.get(token);
  if (!reserve) return;
  const own = least(wei, lending.supplied(profile, reserve));
  if (own > 0n) lending.operate(time, profile, reserve, "withdraw", own);
  if (wei > own) lending.operate(time, profile, reserve, "borrow", wei - own);
}

/** Free tokens repay their debt. Under portfolio margin the rest of them is lent out. */
export function settleIdleFunds({ lending, time }: ExchangeState, profile: Profile): void {
  for (const reserve of lending.reserves.values()) {
    const { free } = profile.peekBalance(reserve.token);
    if (free === 0n || reserve.terms.ltv > 0) continue;
    const repaid = least(free, lending.borrowed(profile, reserve));
    if (repaid > 0n) lending.operate(time, profile, reserve, "repay", repaid);
    const lent = least(free - repaid, lending.supplyRoom(profile, reserve));
    const lends = lent > 0n && profile.mode === "portfolioMargin";
    if (lends) lending.operate(time, profile, reserve, "supply", lent);
  }
}

/** For an account that leaves portfolio margin. What the reserve has lent out stays supplied. */
export function recallSupply(state: ExchangeState, profile: Profile): void {
  for (const token of state.lending.reserves.keys()) {
    drawFromLending(state, profile, token, drawable(state, profile, token, "transfer"));
  }
}

/** How much of a collateral token the user's debts can do without. Null if they need none of it. */
export function unpledged(state: ExchangeState, profile: Profile, token: Token): Wei | null {
  const reserve = state.lending.reserves.get(token);
  if (!reserve?.terms.ltv || !state.lending.borrowers.has(profile)) return null;
  const { ltv, userSupplyCap } = reserve.terms;
  const { borrowPower, debt } = standingOf(state, profile);
  const uncounted = notNegative(heldWei(state, profile, reserve) - userSupplyCap);
  return uncounted + weiFor(state, reserve, (borrowPower - debt) / ltv);
}

/** Collateral can be sold beyond what is unpledged only if the proceeds repay enough of the debt. */
export function sellableLots(state: ExchangeState, holding: Holding, px: Px, lots: Lots): Lots {
  const { profile, market } = holding;
  const free = unpledged(state, profile, market.base);
  const base = state.lending.reserves.get(market.base);
  if (free === null || !base || market.weiOf(lots) <= free) return lots;

  const quote = state.lending.reserves.get(market.quote);
  const proceeds = BigInt(Math.floor(lots * px * AFTER_FEES));
  const repaid = quote
    ? dollarsOf(state, quote, least(proceeds, state.lending.borrowed(profile, quote)))
    : 0;
  const { debt } = standingOf(state, profile);
  const lost = dollarsOf(state, base, market.weiOf(lots) - free) * base.terms.ltv;
  return repaid >= Math.min(lost, debt) ? lots : Number(free / market.base.lotWei);
}
