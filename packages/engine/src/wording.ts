// Every refusal, in mainnet's words. docs/parity.md lists the texts that are not known to be its.
import type { ActionResponse, Address } from "@hl-replica/protocol";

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
