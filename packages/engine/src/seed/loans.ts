import { type Address, MAX_WEI, type Wei } from "@hl-replica/protocol";
import { keepBackingOnCall } from "../lending/portfolio.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { addUser } from "./accounts.ts";
import { refuse } from "./faults.ts";

/**
 * After the user's mode and positions, and a debt after the supply that it comes from. It changes
 * the reserve's cash and no balance: what was borrowed is wherever the other facts have put it.
 */
export function putLoan(
  state: ExchangeState,
  user: Address,
  token: Token,
  side: "supply" | "borrow",
  wei: Wei,
): void {
  const fact = `the ${token.name} ${side === "supply" ? "supplied" : "borrowed"} by ${user}`;
  const reserve = state.lending.reserves.get(token);
  if (!reserve) refuse(fact, "the token has no reserve");
  if (wei <= 0n || wei > MAX_WEI) refuse(fact, "expected 1 to 2^64 - 1 wei");
  if (side === "borrow" && reserve.terms.ltv > 0) refuse(fact, "collateral cannot be borrowed");
  if (side === "borrow" && wei > reserve.cash - reserve.onCall) {
    refuse(fact, "the reserve does not have so much");
  }

  const profile = addUser(state, user);
  const change = side === "supply" ? wei : -wei;
  reserve.cash += change;
  token.supply += change;
  state.lending.record(profile, reserve, side, wei);
  keepBackingOnCall(state, profile);
}
