import { type ActionOf, type ActionResponse, type Address, formatUsd } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { DexPocket, dexPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";

/** 1,000 units of the collateral. */
const STEP = 1_000_000_000;

/** Between the user's account in the dex and its backstop liquidator, which keeps any profit. */
export function transferToLiquidator(
  { state, events }: BlockContext,
  user: Address,
  { ntl, isDeposit, ...action }: ActionOf<"hip3LiquidatorTransfer">,
): ActionResponse {
  const dex = state.dexes.named(action.dex);
  if (!dex?.deployment || !dex.backstop) return reject("unknownDex");
  const { principals } = dex.deployment;
  const principal = (principals.get(user) ?? 0) + (isDeposit ? ntl : -ntl);
  if (ntl === 0 || ntl % STEP !== 0) return reject("liquidatorStep");
  if (principal < 0) return reject("abovePrincipal");

  const own = dexPocket(state, user, dex);
  const liquidator = new DexPocket(dex, dex.backstop);
  const [from, to] = isDeposit ? [own, liquidator] : [liquidator, own];
  const wei = BigInt(ntl) * WEI_PER_MICRO;
  if (wei > from.available) return reject("insufficientBalance");
  if (!to.fits(wei) || !Number.isSafeInteger(principal)) return reject("balanceTooLarge");

  from.take(wei);
  to.give(wei);
  state.accounts.users.add(dex.backstop);
  principals.set(user, principal);
  const amount = formatUsd(ntl);
  events.ledgerUpdate([from.user, to.user], {
    type: "send",
    user: from.user,
    destination: to.user,
    sourceDex: dex.name,
    destinationDex: dex.name,
    token: dex.collateral.name,
    amount,
    usdcValue: state.spot.usdc.format(state.spot.usdcValue(dex.collateral, wei)),
    fee: "0.0",
    nativeTokenFee: "0.0",
    nonce: null,
    feeToken: "",
  });
  return OK;
}
