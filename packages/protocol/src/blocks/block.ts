import { keccak256 } from "@hl-replica/crypto";
import { wireForm } from "../actions/read-action.ts";
import type { SignedAction } from "../actions/signed-action.ts";
import type {
  BookDiff,
  FundingRate,
  OracleUpdate,
  OrderStatusEvent,
  TwapStatusEvent,
  UserFill,
} from "../events/events.ts";
import type { InterestPayment, MiscEvent, StakingReward } from "../events/misc-events.ts";
import type { ExecutedEvmBlock } from "../evm/block.ts";
import type { SystemActionEvent } from "../evm/core-link.ts";
import { type Address, type Hex, toHex } from "../ids/hex.ts";
import { stringifyJson } from "../input/json.ts";
import type { ActionRecord } from "./responses.ts";

export interface BundleBody {
  readonly actions: readonly SignedAction[];
  readonly broadcaster: Address;
  readonly broadcasterNonce: number;
}

export interface Bundle extends BundleBody {
  readonly hash: Hex;
}

export interface Block {
  readonly height: number;
  /** In the node's text form, which keeps the nanoseconds. */
  readonly time: string;
  readonly round: number;
  readonly parentRound: number;
  /** Null in the oldest official files. */
  readonly hardfork: { readonly version: number; readonly round: number } | null;
  readonly proposer: Address;
  readonly bundles: readonly Bundle[];
}

/** Null where a signature recovers no key. */
export type Signer = Address | null;
/**
 * A list for two types: the outer signer, then the signer of each inner signature of a `multiSig`,
 * or the sender of an `evmRawTx`.
 */
export type ActionSigners = Signer | readonly Signer[];
/** Of each action, bundle by bundle. */
export type BlockSigners = readonly (readonly ActionSigners[])[];

export function outerSigner(signers: ActionSigners | undefined): Signer {
  return (typeof signers === "string" ? signers : signers?.[0]) ?? null;
}

export interface BlockEvents {
  readonly orderStatuses: OrderStatusEvent[];
  readonly bookDiffs: BookDiff[];
  readonly fills: UserFill[];
  readonly miscEvents: MiscEvent[];
  readonly twapStatuses: TwapStatusEvent[];
  readonly fundingRates: FundingRate[];
  readonly stakingRewards: StakingReward[];
  readonly interestPayments: InterestPayment[];
  readonly oracleUpdates: OracleUpdate[];
  readonly systemActions: SystemActionEvent[];
  readonly evmBlocks: ExecutedEvmBlock[];
  /** The hashes of the transactions that entered the EVM's mempools. */
  readonly evmAdmitted: Hex[];
}

export interface ActionResult extends ActionRecord {
  /** Set if the action needs something that this node lacks. It names that thing. */
  readonly unsupported?: string;
}

/** All that executing a block gives. Readers need nothing else. */
export interface BlockResult extends BlockEvents {
  readonly block: Block;
  /** Bundle by bundle, in listed order. */
  readonly responses: readonly (readonly ActionResult[])[];
  readonly appHash: Hex;
}

/** The official JSON form of an action in a block. */
export function signedActionJson(signed: SignedAction): object {
  return {
    signature: signed.signature,
    vaultAddress: signed.vaultAddress,
    action: wireForm(signed.action),
    isFrontend: signed.isFrontend,
    nonce: signed.nonce,
    expiresAfter: signed.expiresAfter,
  };
}

/** The official JSON form of a bundle. */
export function bundleJson({ actions, broadcaster, broadcasterNonce }: BundleBody): object {
  const signedActions = actions.map(signedActionJson);
  return { signed_actions: signedActions, broadcaster, broadcaster_nonce: broadcasterNonce };
}

/** Gives a bundle its id. Mainnet's formula is unknown, and readers treat the id as opaque. */
export function sealBundle(body: BundleBody): Bundle {
  const preimage = Buffer.from(`hl-replica bundle 1\n${stringifyJson(bundleJson(body))}`);
  return { hash: toHex(keccak256(preimage)), ...body };
}
