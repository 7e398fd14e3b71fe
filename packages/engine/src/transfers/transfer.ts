// The one path that tokens take between users, dexes and spot.
import { type Address, type EvmCall, parseWei, type Wei } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { evmGasCharge, isBoundForEvm, queueForEvm } from "../evm-link/outbox.ts";
import { ASSISTANCE_FUND } from "../fees/collect.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { type Refusal, reject } from "../wording.ts";
import {
  burn,
  DexPocket,
  dexPocket,
  mainPocket,
  type Pocket,
  spotPocket,
  WEI_PER_MICRO,
} from "./pockets.ts";

/** The name of the place that is not a dex. The main dex's name is empty. */
export const SPOT = "spot";

export interface Transfer {
  readonly user: Address;
  readonly destination: Address;
  readonly sourceDex: string;
  readonly destinationDex: string;
  readonly token: Token;
  readonly amount: string;
  readonly call?: EvmCall;
  /** Such a transfer creates its receiver's account without a fee. */
  readonly isFromEvm?: true;
}

/** The fields that the ledger entries of transfers share, in their order. */
export interface Receipt {
  readonly token: string;
  readonly amount: string;
  readonly usdcValue: string;
  readonly fee: string;
  readonly nativeTokenFee: string;
  readonly feeToken: string;
}

/** A fee on top of the amount, and where it comes from. */
export interface Charge {
  readonly pocket: Pocket;
  readonly wei: Wei;
}

export function transfer(ctx: BlockContext, request: Transfer): Receipt | Refusal {
  const { state } = ctx;
  const { user, destination, token } = request;
  const from = pocketAt(state, user, request.sourceDex, token);
  if ("status" in from) return from;
  const to = pocketAt(state, destination, request.destinationDex, token);
  if ("status" in to) return to;
  const wei = parseWei(request.amount, token.weiDecimals);
  if (!wei || wei % from.step !== 0n || wei % to.step !== 0n) return reject("invalidTokenAmount");
  const refusal = checkRoute(state, request, wei);
  if (refusal) return refusal;
  if (wei > from.available) return reject("insufficientTokens");
  if (!to.fits(wei)) return reject("balanceTooLarge");

  const isToEvm = isBoundForEvm(state, token, destination);
  const needsFee = isToEvm || !(request.isFromEvm || state.accounts.users.has(destination));
  const options = isToEvm ? evmGasCharge(state, user, request.call) : activationFees(ctx, from);
  if ("status" in options) return options;
  // Two pockets of one token can be the same funds, so the amount is set aside in both.
  const canPay = ({ pocket, wei: fee }: Charge): boolean =>
    pocket.available >= fee + (pocket === from || isSource(state, request, pocket) ? wei : 0n);
  const charge = needsFee ? options.find(canPay) : null;
  if (charge === undefined) return reject(isToEvm ? "noEvmGas" : "noActivationFee");

  from.take(wei);
  state.accounts.users.add(destination);
  to.give(wei);
  if (isToEvm) queueForEvm(state, { user, token, wei, call: request.call ?? null });
  if (charge) pay(state, charge);
  return receiptOf(state, token, wei, charge);
}

function pocketAt(
  state: ExchangeState,
  user: Address,
  place: string,
  token: Token,
): Pocket | Refusal {
  if (place === SPOT) return spotPocket(state, user, token);
  const dex = state.dexes.named(place);
  if (!dex) return reject("unknownDex");
  return dex.collateral === token ? dexPocket(state, user, dex) : reject("notCollateral");
}

function checkRoute(state: ExchangeState, request: Transfer, wei: Wei): Refusal | null {
  const { user, destination, sourceDex, destinationDex, token } = request;
  if (user === destination && sourceDex === destinationDex) return reject("selfTransfer");
  if (user === destination && state.accounts.peek(user).isUnified) return reject("unifiedActive");
  // A vault could never use or return anything else.
  const vault = state.vaults.byAddress.get(destination);
  if (vault && (vault.isClosed || destinationDex !== "")) return reject("vaultAsset");
  if (isBoundForEvm(state, token, destination) && destinationDex !== SPOT)
    return reject("evmToSpot");

  const limits = [sourceDex, destinationDex].map((name) => state.dexes.named(name)?.deployment);
  const isTooLarge = limits.some((dex) => dex && wei > BigInt(dex.maxTransfer) * WEI_PER_MICRO);
  return isTooLarge ? reject("transferTooLarge") : null;
}

/** One unit of a quote token: the one that is sent, any other in spot, or perp USDC. */
function activationFees({ state, rules }: BlockContext, from: Pocket): Charge[] {
  const { user } = from;
  const held = state.accounts.peek(user).balances();
  const inSpot = held.map(({ token }) => spotPocket(state, user, token));
  return [from, ...inSpot, mainPocket(state, user)]
    .filter(({ token }) => token.isQuote)
    .map((pocket) => ({ pocket, wei: BigInt(rules.activationFee) * WEI_PER_MICRO }));
}

/** Of a pocket in spot or in the main dex. */
function isSource({ accounts }: ExchangeState, request: Transfer, pocket: Pocket): boolean {
  const place = pocket instanceof DexPocket ? "" : SPOT;
  const isOneBalance = place === request.sourceDex || accounts.peek(request.user).isUnified;
  return pocket.token === request.token && isOneBalance;
}

/** A fee in HYPE is burned. */
function pay(state: ExchangeState, { pocket, wei }: Charge): void {
  if (pocket.token === state.spot.hype) {
    burn(pocket, wei);
    return;
  }
  pocket.take(wei);
  spotPocket(state, ASSISTANCE_FUND, pocket.token).give(wei);
}

function receiptOf(
  { spot }: ExchangeState,
  token: Token,
  wei: Wei,
  charge: Charge | null,
): Receipt {
  const isNative = charge?.pocket.token === spot.hype;
  const fee = charge ? charge.pocket.token.format(charge.wei) : "0.0";
  return {
    token: token.name,
    amount: token.format(wei),
    usdcValue: spot.usdc.format(spot.usdcValue(token, wei)),
    fee: isNative ? "0.0" : fee,
    nativeTokenFee: isNative ? fee : "0.0",
    feeToken: charge && !isNative ? charge.pocket.token.name : "",
  };
}
