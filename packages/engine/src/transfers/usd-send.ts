import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  lowerCase,
  parseUnits,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { collectFee } from "../fees/collect.ts";
import { OK, reject } from "../wording.ts";
import { mainPocket, WEI_PER_MICRO } from "./pockets.ts";

/** Unlike in the other transfers, the activation fee comes out of the amount. */
export function sendUsd(
  { state, rules, events }: BlockContext,
  user: Address,
  action: ActionOf<"usdSend">,
): ActionResponse {
  const destination = lowerCase(action.destination);
  const from = mainPocket(state, user);
  const to = mainPocket(state, destination);
  const amount = parseUnits(action.amount, USD_DECIMALS);
  const fee = state.accounts.users.has(destination) ? 0 : rules.activationFee;

  if (amount === "tooPrecise" || amount === 0) return reject("invalidAmount");
  if (destination === user) return reject("selfTransfer");
  if (amount === "tooLarge") return reject("insufficientBalance");
  const wei = BigInt(amount) * WEI_PER_MICRO;
  if (wei > from.available) return reject("insufficientBalance");
  if (amount < fee) return reject("belowActivationFee");
  if (!to.fits(wei)) return reject("balanceTooLarge");
  if (state.vaults.byAddress.get(destination)?.isClosed) return reject("vaultClosed");

  from.take(wei);
  state.accounts.users.add(destination);
  to.give(wei - BigInt(fee) * WEI_PER_MICRO);
  collectFee(state, state.perps, fee);
  events.ledgerUpdate([user, destination], {
    type: "internalTransfer",
    usdc: formatUsd(amount),
    user,
    destination,
    fee: formatUsd(fee),
  });
  return OK;
}
