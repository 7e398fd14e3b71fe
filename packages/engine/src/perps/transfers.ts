import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  lowerCase,
  type Micros,
  parseUnits,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { collectFee } from "../fees/charge.ts";
import type { ExchangeState } from "../state.ts";
import { OK, reject } from "../wording.ts";
import { ENTRY_LIMIT, exposure } from "./margin/exposure.ts";

export function sendUsd(
  { state, rules, events }: BlockContext,
  user: Address,
  action: ActionOf<"usdSend">,
): ActionResponse {
  const destination = lowerCase(action.destination);
  const sender = state.perps.account(user);
  const amount = parseUnits(action.amount, USD_DECIMALS);
  const fee = state.accounts.users.has(destination) ? 0 : rules.activationFee;

  if (amount === "tooPrecise" || amount === 0) return reject("invalidAmount");
  if (destination === user) return reject("selfTransfer");
  if (amount === "tooLarge" || amount > sender.withdrawable) return reject("insufficientBalance");
  if (amount < fee) return reject("belowActivationFee");
  if (!canReceive(state, destination, amount)) return reject("balanceTooLarge");

  sender.addCash(-amount);
  credit(state, destination, amount - fee);
  collectFee(state.perps, fee);
  events.ledgerUpdate([user, destination], {
    type: "internalTransfer",
    usdc: formatUsd(amount),
    user,
    destination,
    fee: formatUsd(fee),
  });
  return OK;
}

export function fund(
  { state, events }: BlockContext,
  _validator: Address,
  { user, usd }: ActionOf<"DevnetFundAction">,
): ActionResponse {
  const amount = parseUnits(usd, USD_DECIMALS);
  if (amount === "tooPrecise") return reject("invalidAmount");
  if (amount === "tooLarge" || !canReceive(state, user, amount)) return reject("balanceTooLarge");

  credit(state, user, amount);
  events.ledgerUpdate([user], { type: "deposit", usdc: formatUsd(amount) });
  return OK;
}

/** Makes the address a user if it is not one yet. */
export function credit({ accounts, perps }: ExchangeState, user: Address, amount: Micros): void {
  accounts.users.add(user);
  perps.account(user).addCash(amount);
}

function canReceive({ perps }: ExchangeState, user: Address, amount: Micros): boolean {
  return exposure(perps.peek(user)) + amount <= ENTRY_LIMIT;
}
