// The table of the actions that the engine executes. Each is declared once, under `types/`.
import { z } from "zod";
import { lowerCase } from "../ids/hex.ts";
import { address, bytes, quantity, signature } from "../input/fields.ts";
import { ACCOUNT_ACTIONS } from "./types/accounts.ts";
import { DOCUMENTED, declare } from "./types/declare.ts";
import { DEPLOYMENT_ACTIONS } from "./types/deployment.ts";
import { EARNING_ACTIONS } from "./types/earning.ts";
import { GOVERNANCE_ACTIONS } from "./types/governance.ts";
import { TRADING_ACTIONS } from "./types/trading.ts";
import { TRANSFER_ACTIONS } from "./types/transfers.ts";
import { DEVNET_ACTIONS, VALIDATOR_DUTIES } from "./types/validators.ts";

export const MAX_MULTI_SIG_SIGNERS = 10;

const USER_ACTIONS = [
  ...TRADING_ACTIONS,
  ...ACCOUNT_ACTIONS,
  ...TRANSFER_ACTIONS,
  ...EARNING_ACTIONS,
  ...DEPLOYMENT_ACTIONS,
] as const;

const MULTI_SIG = declare("multiSig", "Carries an action of a multi-sig account", DOCUMENTED, {
  signatureChainId: quantity,
  signatures: z.array(signature).max(MAX_MULTI_SIG_SIGNERS),
  payload: z.object({
    multiSigUser: address,
    outerSigner: address,
    action: z.discriminatedUnion("type", USER_ACTIONS),
  }),
});

const EVM_RAW_TX = declare(
  "evmRawTx",
  "Puts a signed transaction in a HyperEVM mempool. Any key may carry it",
  DOCUMENTED,
  { data: bytes.transform(lowerCase) },
);

const VALIDATOR_ACTIONS = [...VALIDATOR_DUTIES, ...GOVERNANCE_ACTIONS, ...DEVNET_ACTIONS] as const;

export const ACTION_SCHEMAS = [
  ...USER_ACTIONS,
  MULTI_SIG,
  EVM_RAW_TX,
  ...VALIDATOR_ACTIONS,
] as const;

export type Action = z.output<(typeof ACTION_SCHEMAS)[number]>;
export type ActionType = Action["type"];
export type ActionOf<Type extends ActionType> = Extract<Action, { type: Type }>;
/** Any action but the wrapper. */
export type PlainAction = Exclude<Action, { type: "multiSig" }>;
/** The body of one variant of an action. */
export type VariantOf<Type extends ActionType, Key extends keyof ActionOf<Type>> = Exclude<
  ActionOf<Type>[Key],
  undefined
>;

export const governanceAction = z.discriminatedUnion("type", GOVERNANCE_ACTIONS);

const VALIDATOR_TYPES = new Set<string>(VALIDATOR_ACTIONS.map(({ shape }) => shape.type.value));
const DEVNET_TYPES = new Set<string>(DEVNET_ACTIONS.map(({ shape }) => shape.type.value));

export function isValidatorAction(type: string): boolean {
  return VALIDATOR_TYPES.has(type);
}

export function isDevnetAction(type: string): boolean {
  return DEVNET_TYPES.has(type);
}

/** What a `multiSig` carries, or else the action itself. */
export function unwrapped(action: Action): PlainAction {
  return action.type === "multiSig" ? action.payload.action : action;
}
