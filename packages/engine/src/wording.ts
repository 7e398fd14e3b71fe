// Every refusal, in mainnet's words: those of orders here, and those of whole actions in `refusals/`.
// docs/parity.md lists the texts that are not known to be mainnet's.
import type { ActionResponse } from "@hl-replica/protocol";
import { ACCOUNT_REFUSALS } from "./refusals/accounts.ts";
import { DEPLOYMENT_REFUSALS } from "./refusals/deployment.ts";
import { FUNDS_REFUSALS } from "./refusals/funds.ts";
import { TRADING_REFUSALS } from "./refusals/trading.ts";
import { VALIDATOR_REFUSALS } from "./refusals/validators.ts";

const AT_CAP = "Order would increase open interest while open interest is capped";

/** Why one order is refused. The key is the status in the order's event. */
const ORDER_REJECTIONS = {
  minTradeNtlRejected: (minimum: string) => `Order must have minimum value of ${minimum}.`,
  insufficientSpotBalanceRejected: () => "Insufficient spot balance",
  outcomeSettledRejected: () => DEPLOYMENT_REFUSALS.outcomeSettled,
  hip3CrossMarginReduceOnly: () => "Cross margin orders on HIP-3 perps can only reduce a position.",
  perpMarginRejected: () => "Insufficient margin to place order.",
  reduceOnlyRejected: () => "Reduce only order would increase position.",
  badAloPxRejected: (bbo: string) =>
    `Post only order would have immediately matched, bbo was ${bbo}.`,
  iocCancelRejected: () => "Order could not immediately match against any resting orders.",
  marketOrderNoLiquidityRejected: () => "No liquidity available for market order.",
  perpMaxPositionRejected: () =>
    "Order would cause position to exceed margin tier limit at current leverage",
  tooManyOpenOrdersRejected: () => "Too many open orders.",
  tickRejected: () => BATCH_ERRORS.offTick,
  badTriggerPxRejected: () => "Invalid TP/SL price.",
  oracleRejected: () => "Order price too far from oracle",
  positionIncreaseAtOpenInterestCapRejected: () => AT_CAP,
  positionFlipAtOpenInterestCapRejected: () => AT_CAP,
  tooAggressiveAtOpenInterestCapRejected: () =>
    "Order rejected due to price more aggressive than oracle while at open interest cap",
  openInterestIncreaseRejected: () => "Order would increase open interest too quickly",
};
export type OrderRejection = keyof typeof ORDER_REJECTIONS;

export function orderRejectionText(rejection: OrderRejection, detail: string): string {
  return ORDER_REJECTIONS[rejection](detail);
}

/** Errors in a batch's statuses that leave no event and use no oid. */
export const BATCH_ERRORS = {
  emptyOrders: "Orders are empty.",
  invalidAsset: TRADING_REFUSALS.invalidAsset,
  delisted: "Trading is halted.",
  invalidPrice: "Order has invalid price.",
  offTick: "Price must be divisible by tick size.",
  zeroSize: "Order has zero size.",
  invalidSize: "Order has invalid size.",
  outsideBand: (percent: number) =>
    `Order price cannot be more than ${percent}% away from the reference price`,
  postOnlyPeriod: "Only post-only orders allowed immediately after a network upgrade",
  spotReduceOnly: "Reduce-only is invalid for spot trading.",
  spotTrailingStop: "Trailing stops are for perps only.",
  valueTooLarge: (maxUsd: number) => `Order value too large. Max is $${maxUsd}`,
  missingOrder: "Order was never placed, already canceled, or filled.",
  triggerParent: "Main order cannot be trigger order.",
  exitNotTrigger: "TP/SL order must be a trigger order.",
  exitNotReduceOnly: "TP/SL order must be reduce-only.",
  badChildren: "An order takes one TP and one SL, on the other side of the same asset.",
  missingModify: "Cannot modify canceled or filled order",
  invalidModify: "Attempted to modify to invalid new order",
  invalidRetracement: "Trailing stop retracement is invalid.",
  missingTwap: "TWAP was never placed, already canceled, or filled.",
  twapIncreases: "Reduce-only TWAP order would increase position.",
  twapDuration: (minutes: number) => `Invalid TWAP duration: ${minutes} min(s)`,
  twapTooSmall: (minUsd: number) =>
    `TWAP order value too small. Min is $${minUsd}, which is $10 per minute.`,
  tooManyTwaps: "Too many TWAP orders.",
};

const DETAIL = "\n";
const MODIFY_FAILED = TRADING_REFUSALS.modifyFailed("");
const REJECTION_STARTS = Object.values(ORDER_REJECTIONS).map(
  (wording) => wording(DETAIL).split(DETAIL)[0] ?? "",
);

/** Whether an order that is refused with this text has used an oid. One text serves both cases. */
export function usesOid(error: string): boolean | "maybe" {
  if (error.startsWith(MODIFY_FAILED)) return true;
  if (error.startsWith(BATCH_ERRORS.offTick)) return "maybe";
  return REJECTION_STARTS.some((start) => error.startsWith(start));
}

export function withAsset(text: string, asset: number): string {
  return `${text} asset=${asset}`;
}

/** Why a whole action is refused. */
const REFUSALS = {
  ...ACCOUNT_REFUSALS,
  ...TRADING_REFUSALS,
  ...FUNDS_REFUSALS,
  ...DEPLOYMENT_REFUSALS,
  ...VALIDATOR_REFUSALS,
  /** One of the batch errors, where an action has no statuses to put it in. */
  verbatim: (error: string) => error,
  invalidPercent: "Percentage is invalid.",
  nameTaken: "Name is already in use.",
  noChange: "Action would change nothing.",
  tooMany: (things: string, limit: number) => `Too many ${things}. Limit is ${limit}.`,
  outOfRange: (what: string, min: number, max: number) => `${what} must be from ${min} to ${max}.`,
  textLength: (what: string, min: number, max: number) =>
    `${what} must be between ${min} and ${max} characters long.`,
  unsupported: (feature: string) => `Not supported by hl-replica: ${feature}.`,
};

export type Refusal = Extract<ActionResponse, { status: "err" }>;

type Details<Wording> = Wording extends (...details: infer Given) => string ? Given : [];

export function reject<Name extends keyof typeof REFUSALS>(
  name: Name,
  ...details: Details<(typeof REFUSALS)[Name]>
): Refusal {
  const wording = REFUSALS[name];
  const response = typeof wording === "string" ? wording : Reflect.apply(wording, null, details);
  return { status: "err", response };
}

export function voted(completesQuorum: boolean): ActionResponse {
  return { status: "ok", response: { type: "validatorVote", data: completesQuorum } };
}

export const PRICES_SET: ActionResponse = {
  status: "ok",
  response: { type: "setGlobal", data: [] },
};

export const OK: ActionResponse = { status: "ok", response: { type: "default" } };

const NAMED_SIGNER = /^(?:User or API Wallet|Must deposit before .* User:) (0x[0-9a-fA-F]{40})\b/;

/** The recovered address that a refusal of an unknown signer quotes. */
export function signerNamedIn(refusal: string): string | null {
  return NAMED_SIGNER.exec(refusal)?.[1]?.toLowerCase() ?? null;
}
