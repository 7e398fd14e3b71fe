// A debt pledges collateral. What that no longer secures pledges the user's own funds in the token
// owed, since the margin ratio counts those against the debt.
import { type Lots, least, notNegative, type Px, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { Holding } from "../spot/market.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { dollarsOf, heldWei, marginRatio, standingOf, thresholdOf, weiFor } from "./health.ts";

/** Of a sale's proceeds, what is sure to be left after the highest fees. */
const AFTER_FEES = 0.98;

/** The part of the debt in a token that the collateral, valued this way, does not secure. */
export function unsecured(
  state: ExchangeState,
  profile: Profile,
  token: Token,
  valuation: "borrowPower" | "liquidationValue",
): Wei {
  const reserve = state.lending.reserves.get(token);
  const borrowed = reserve ? state.lending.borrowed(profile, reserve) : 0n;
  if (!reserve || borrowed === 0n) return 0n;
  const standing = standingOf(state, profile);
  return least(borrowed, weiFor(state, reserve, standing.debt - standing[valuation]));
}

/** How much of what the user holds of a token its debts can do without. Null if they need none. */
export function unpledged(state: ExchangeState, profile: Profile, token: Token): Wei | null {
  const reserve = state.lending.reserves.get(token);
  if (!reserve || !state.lending.borrowers.has(profile)) return null;
  const { ltv, userSupplyCap } = reserve.terms;
  const held = heldWei(state, profile, reserve);
  if (ltv === 0) {
    const needed = unsecured(state, profile, token, "borrowPower");
    return needed > 0n ? notNegative(held - needed) : null;
  }
  const { borrowPower, debt } = standingOf(state, profile);
  return notNegative(held - userSupplyCap) + weiFor(state, reserve, (borrowPower - debt) / ltv);
}

/** How many of `lots` the user's debts let it buy. Prices may have moved since it placed the order. */
export function buyableLots(state: ExchangeState, holding: Holding, px: Px, lots: Lots): Lots {
  const free = unpledged(state, holding.profile, holding.market.quote);
  return free === null ? lots : Math.min(lots, Number(free / BigInt(px)));
}

/** Collateral can be sold beyond what is unpledged only if the proceeds repay enough of the debt. */
export function sellableLots(state: ExchangeState, holding: Holding, px: Px, lots: Lots): Lots {
  const { profile, market } = holding;
  const free = unpledged(state, profile, market.base);
  if (free === null || market.weiOf(lots) <= free) return lots;
  const freeLots = Number(free / market.base.lotWei);
  const base = state.lending.reserves.get(market.base);
  const quote = state.lending.reserves.get(market.quote);
  if (!base?.terms.ltv || !quote || marginRatio(state, profile) >= 1) return freeLots;

  const proceeds = BigInt(Math.floor(lots * px * AFTER_FEES));
  const repaid = dollarsOf(state, quote, least(proceeds, state.lending.borrowed(profile, quote)));
  const { debt, borrowPower, collateral } = standingOf(state, profile);
  // Past the loan-to-value ratio, each token carries its share of the whole debt.
  const carried =
    debt > borrowPower ? Math.min(debt / collateral, thresholdOf(base)) : base.terms.ltv;
  const lost = dollarsOf(state, base, market.weiOf(lots) - free) * carried;
  return repaid >= Math.min(lost, debt) ? lots : freeLots;
}
