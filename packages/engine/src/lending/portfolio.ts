// Under portfolio margin, borrowing, repaying and supplying follow from what the account does.
import { least, notNegative, sumWei, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { linkedAccounts } from "../accounts/shared-collateral.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";
import { LIQUIDATION_RATIO, marginRatio, standingOf, weiFor } from "./health.ts";
import type { Reserve } from "./reserve.ts";

/**
 * A transfer never borrows, and margin borrows up to the loan-to-value ratio. A liquidation borrows
 * up to the liquidation threshold, as does a rescue while the account is healthy. Against insolvency
 * the collateral counts at its full price.
 */
export type Use = "transfer" | "margin" | "rescue" | "liquidation" | "insolvency";

/** The user's borrow cap also caps what its collateral counts for, so borrowing stops short of it. */
const CAP_PERCENT = 90n;

/** What can be had from the token's reserve: the user's own supply, and then a loan. */
export function drawable(state: ExchangeState, profile: Profile, token: Token, use: Use): Wei {
  const { lending } = state;
  const reserve = lending.reserves.get(token);
  if (!reserve) return 0n;
  const own = lending.supplied(profile, reserve);
  const loan = use === "transfer" ? 0n : securedLoan(state, profile, reserve, use);
  const wanted = own + least(loan, lending.borrowRoom(profile, reserve));
  return least(wanted, lending.cashFor(profile, reserve));
}

function securedLoan(state: ExchangeState, profile: Profile, reserve: Reserve, use: Use): Wei {
  const { collateral, borrowPower, liquidationValue, debt } = standingOf(state, profile);
  if (use === "insolvency") return weiFor(state, reserve, collateral - debt);
  if (
    use === "liquidation" ||
    (use === "rescue" && marginRatio(state, profile) <= LIQUIDATION_RATIO)
  ) {
    return weiFor(state, reserve, liquidationValue - debt);
  }
  const borrowed = state.lending.borrowed(profile, reserve);
  const underCap = notNegative((reserve.terms.userBorrowCap * CAP_PERCENT) / 100n - borrowed);
  return least(weiFor(state, reserve, borrowPower - debt), underCap);
}

export function drawFromLending(
  state: ExchangeState,
  profile: Profile,
  token: Token,
  wei: Wei,
): void {
  const { lending } = state;
  const reserve = lending.reserves.get(token);
  if (!reserve) return;
  const own = least(wei, lending.supplied(profile, reserve));
  if (own > 0n) lending.operate(profile, reserve, "withdraw", own);
  if (wei > own) lending.operate(profile, reserve, "borrow", wei - own);
}

/** A supply and free tokens repay their debt. Under portfolio margin the rest is lent out. */
export function settleIdleFunds(state: ExchangeState, profile: Profile): void {
  const { lending } = state;
  for (const reserve of lending.reserves.values()) {
    if (reserve.terms.ltv > 0) continue;
    repayFromOwn(state, profile, reserve.token);
    const { free } = profile.peekBalance(reserve.token);
    if (free === 0n || profile.mode !== "portfolioMargin") continue;
    const lent = least(free, lending.supplyRoom(profile, reserve));
    if (lent > 0n) lending.operate(profile, reserve, "supply", lent);
  }
}

export function repayFromOwn({ lending }: ExchangeState, profile: Profile, token: Token): void {
  const reserve = lending.reserves.get(token);
  const debt = reserve ? lending.borrowed(profile, reserve) : 0n;
  if (!reserve || debt === 0n) return;
  const netted = least(debt, lending.supplied(profile, reserve));
  if (netted > 0n) lending.record(profile, reserve, "supply", -netted);
  if (netted > 0n) lending.record(profile, reserve, "borrow", -netted);
  const repaid = least(debt - netted, profile.peekBalance(token).free);
  if (repaid > 0n) lending.operate(profile, reserve, "repay", repaid);
}

/**
 * A perp's loss is paid in cash, so the supply that backs cross positions must not be lent out. It
 * is kept up to their notional: all that a long can lose, and what a short loses by a doubling.
 */
export function keepBackingOnCall({ lending }: ExchangeState, profile: Profile): void {
  for (const reserve of lending.loans.get(profile)?.keys() ?? []) {
    const isBacking = profile.mode === "portfolioMargin" && reserve.terms.ltv === 0;
    const accounts = isBacking ? linkedAccounts(profile, reserve.token) : [];
    const notional = sumWei(accounts, ({ totals }) => BigInt(totals.notional));
    lending.keepOnCall(profile, reserve, notional * WEI_PER_MICRO);
  }
}

/** For an account that leaves portfolio margin. What the reserve has lent out stays supplied. */
export function recallSupply(state: ExchangeState, profile: Profile): void {
  for (const token of state.lending.reserves.keys()) {
    drawFromLending(state, profile, token, drawable(state, profile, token, "transfer"));
  }
}
