import {
  type ActionOf,
  type ActionResponse,
  type Address,
  least,
  parseWei,
  type Wei,
} from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { BlockContext } from "../block/context.ts";
import type { ExchangeState } from "../state.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { standingOf, weiFor } from "./health.ts";
import type { Operation } from "./lending.ts";
import { unpledged } from "./pledge.ts";
import type { Reserve } from "./reserve.ts";

/** The most that one cause allows, and what an amount above it is told. */
type Limit = readonly [Wei, Refusal];

export function borrowLend(
  { state, events }: BlockContext,
  user: Address,
  { operation, ...action }: ActionOf<"borrowLend">,
): ActionResponse {
  const profile = state.accounts.profile(user);
  const token = state.spot.tokens.get(action.token);
  const reserve = token && state.lending.reserves.get(token);
  if (!token || !reserve) return reject("noReserve", action.token);
  if (profile.mode === "portfolioMargin") return reject("portfolioLends");
  if (operation === "borrow" && reserve.terms.ltv > 0) return reject("onlySupplying");
  // Elsewhere a liquidation's proceeds would go to the user's perps before they repaid anything.
  if (operation === "borrow" && profile.backer) return reject("borrowMode");

  const limits = limitsOf(state, profile, reserve, operation);
  const most = least(limits[0][0], ...limits.map(([limit]) => limit));
  const wei = action.amount === null ? most : parseWei(action.amount, token.weiDecimals);
  if (wei === null || (wei === 0n && action.amount !== null)) return reject("invalidTokenAmount");
  const broken = limits.find(([limit]) => limit === 0n || wei > limit);
  if (broken) return broken[1];

  const interest = state.lending.operate(profile, reserve, operation, wei);
  events.ledgerUpdate([user], {
    type: "borrowLend",
    token: token.name,
    operation,
    amount: token.format(wei),
    interestAmount: token.format(interest),
  });
  return OK;
}

function limitsOf(
  state: ExchangeState,
  profile: Profile,
  reserve: Reserve,
  operation: Operation,
): [Limit, ...Limit[]] {
  const { lending } = state;
  const inSpot: Limit = [profile.peekBalance(reserve.token).free, reject("lendingBalance")];
  const inReserve: Limit = [lending.cashFor(profile, reserve), reject("reserveEmpty")];
  switch (operation) {
    case "supply":
      return [inSpot, [lending.supplyRoom(profile, reserve), reject("lendingCap")]];
    case "repay":
      return [[lending.borrowed(profile, reserve), reject("aboveDebt")], inSpot];
    case "withdraw": {
      const supplied = lending.supplied(profile, reserve);
      const spare = unpledged(state, profile, reserve.token) ?? supplied;
      return [
        [supplied, reject("lendingBalance")],
        [spare, reject("lendingCollateral")],
        inReserve,
      ];
    }
    case "borrow": {
      const { borrowPower, debt } = standingOf(state, profile);
      return [
        [weiFor(state, reserve, borrowPower - debt), reject("lendingCollateral")],
        [lending.borrowRoom(profile, reserve), reject("lendingCap")],
        inReserve,
      ];
    }
  }
}
