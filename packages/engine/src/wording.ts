// Every refusal, in mainnet's words. docs/parity.md lists the texts that are not known to be its.
import type { ActionResponse, Address } from "@hl-replica/protocol";

const AT_CAP = "Order would increase open interest while open interest is capped";

/** Why one order is refused. The key is the status in the order's event. */
const ORDER_REJECTIONS = {
  minTradeNtlRejected: () => "Order must have minimum value of $10.",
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

export function orderRejectionText(rejection: OrderRejection, bbo: string): string {
  return ORDER_REJECTIONS[rejection](bbo);
}

/** Errors in a batch's statuses that leave no event and use no oid. */
export const BATCH_ERRORS = {
  emptyOrders: "Orders are empty.",
  invalidAsset: "Invalid asset.",
  delisted: "Trading is halted.",
  invalidPrice: "Order has invalid price.",
  offTick: "Price must be divisible by tick size.",
  zeroSize: "Order has zero size.",
  invalidSize: "Order has invalid size.",
  outsideBand: "Order price cannot be more than 95% away from the reference price",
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

export function withAsset(text: string, asset: number): string {
  return `${text} asset=${asset}`;
}

/** Why a whole action is refused. */
const REFUSALS = {
  badSignature: () => "Unable to recover signer.",
  unknownWallet: (signer: Address) => `User or API Wallet ${signer} does not exist.`,
  mustDeposit: (signer: Address) => `Must deposit before performing actions. User: ${signer}`,
  notValidator: (signer: Address) => `Signer ${signer} is not a validator.`,
  unknownVault: (vault: Address) => `Vault not registered: ${vault}`,
  wrongChain: () => "Mainnet and testnet require different signature.",
  nonceMismatch: () => "Nonce mismatch.",
  duplicateNonce: (nonce: number) => `Invalid nonce: duplicate nonce ${nonce}`,
  nonceTooLow: (nonce: number, min: number) => `Invalid nonce: nonce too low ${nonce} < ${min}`,
  nonceTooHigh: (nonce: number, max: number) => `Invalid nonce: nonce too high ${nonce} > ${max}`,
  expired: () => "Action already expired",
  userSignedExpiry: () => "User-signed actions do not support expiresAfter.",
  tooManyAgents: (limit: number) =>
    `Too many extra agents for cumulative volume traded. Current limit is ${limit}`,
  agentExpired: () => "Agent valid_until already expired.",
  agentName: () => "Extra agent name must be between 1 and 16 characters long.",
  agentIsUser: () => "Cannot use existing user address as agent.",
  agentInUse: () => "Extra agent already used.",
  invalidAsset: () => BATCH_ERRORS.invalidAsset,
  invalidLeverage: () => "Invalid leverage value",
  crossLeverageMargin: () =>
    "Cross position does not have sufficient margin available to decrease leverage. To decrease leverage, deposit more collateral.",
  isolatedLeverageMargin: () =>
    "Isolated position does not have sufficient margin available to decrease leverage. To decrease leverage, add margin to the position.",
  crossNotAllowed: () => "Cross margin is not allowed for this asset.",
  marginModeSwitch: () => "Cannot switch leverage type with open position.",
  notIsolated: () => "Position does not use isolated margin.",
  emptyPosition: () => "Cannot update margin for empty position.",
  isolatedMarginAddition: () => "Account does not have sufficient margin available for increase.",
  isolatedMarginRemoval: () => "Position does not have sufficient margin for reduction.",
  strictIsolated: () => "Cannot remove margin from a strict isolated position.",
  notStrictIsolated: () => "Asset is not strict isolated.",
  notLiquidator: () => "User is not an allowed liquidator.",
  notLiquidatable: () => "Position is not liquidatable.",
  /** One of the batch errors, where an action has no statuses to put it in. */
  verbatim: (error: string) => error,
  modifyFailed: (error: string) => `Error placing new order during modify: ${error}`,
  cancelTooEarly: () => "Scheduled cancel time too early, must be at least 5 seconds from now.",
  tooManyScheduledCancels: (limit: number) =>
    `Scheduled cancel has triggered ${limit} times today.`,
  volumeNeeded: (deed: string, required: number, traded: string) =>
    `Cannot ${deed} until enough volume traded. Required: $${required}. Traded: $${traded}.`,
  priorityTooHigh: (max: number) => `Order priority is above the maximum of ${max}.`,
  priorityKind: () => "Priority orders must be all IOC or all post-only.",
  priorityUnfunded: () => "Insufficient delegatable balance for priority order.",
  invalidPercent: () => "Percentage is invalid.",
  builderUnapproved: () => "Builder fee has not been approved.",
  builderFeeTooHigh: () => "Builder fee is above the maximum of 0.1% for perps.",
  builderUnfunded: () => "Builder has insufficient balance to be approved.",
  tooManyBuilders: (limit: number) => `Too many builder approvals. Limit is ${limit}.`,
  invalidCode: () => "Referral code must be 1 to 20 letters or digits.",
  hasCode: () => "Referral code already registered for this user",
  codeTaken: () => "Referral code already in use",
  unknownCode: () => "Referral code not registered",
  referrerSet: () => "Referrer already set",
  selfReferral: () => "Cannot self-refer",
  unknownCoin: (coin: string) => `Unknown coin ${coin}`,
  clockTooFar: () => "Chain time cannot run more than 100 years ahead.",
  insufficientBalance: () => "Insufficient balance for withdrawal.",
  invalidAmount: () => "Amount must be positive and have at most 6 decimals.",
  belowActivationFee: () => "Amount does not cover the activation fee of a new account.",
  selfTransfer: () => "Cannot self-transfer.",
  balanceTooLarge: () => "Amount would take the account past the largest supported value.",
  invalidPrice: (coin: string) => `Invalid price for ${coin}.`,
  priceTooLarge: (coin: string) =>
    `Price of ${coin} would take an account past the largest supported value.`,
  unsupported: (feature: string) => `Not supported by hl-replica: ${feature}.`,
};

export type Refusal = Extract<ActionResponse, { status: "err" }>;

export function reject<Name extends keyof typeof REFUSALS>(
  name: Name,
  ...details: Parameters<(typeof REFUSALS)[Name]>
): Refusal {
  return { status: "err", response: Reflect.apply(REFUSALS[name], undefined, details) };
}

export const OK: ActionResponse = { status: "ok", response: { type: "default" } };

const NAMED_SIGNER = /^(?:User or API Wallet|Must deposit before .* User:) (0x[0-9a-f]{40})\b/;

/** The recovered address that a refusal of an unknown signer quotes. */
export function signerNamedIn(refusal: string): string | null {
  return NAMED_SIGNER.exec(refusal)?.[1] ?? null;
}
