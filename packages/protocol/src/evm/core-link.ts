// What HyperCore and HyperEVM tell each other. Neither package knows the other.
import type { ActionOf } from "../actions/declarations.ts";
import type { Millis } from "../amounts/units.ts";
import type { Wei } from "../amounts/wei.ts";
import type { ActionResponse } from "../blocks/responses.ts";
import type { Address, Hex } from "../ids/hex.ts";
import type { Chain } from "../input/fields.ts";

export const HYPE_SYSTEM_ADDRESS: Address = `0x${"2".repeat(40)}`;
/** HYPE has 18 decimals on the EVM, and 8 on Core. */
export const HYPE_EXTRA_DECIMALS = 10;
/** USDC is linked to the contract that holds its ERC-20, and that has 6 decimals. */
export const USDC_EXTRA_DECIMALS = -2;
export const USDC_WALLETS: Readonly<Record<Chain, Address>> = {
  Mainnet: "0x6b9e773128f453f5c2c60935ee2de2cbc5390a24",
  Testnet: "0x0b80659a4076e9e93c7dbe0f10675a16a3e5c206",
};

/** What Core's actions need of the EVM. */
export interface EvmAccess {
  /** Puts a transaction in a mempool, or gives the reason why not. */
  admit(raw: Hex, sender: Address, usesBigBlocks: boolean, now: Millis): { hash: Hex } | string;
  slot(address: Address, slot: Hex): Hex;
  /** These three take effect in an EVM block of the running Core block. */
  credit(user: Address, coreWei: Wei): void;
  edit(edit: NonNullable<ActionOf<"DevnetEvmAction">["edit"]>): void;
  force(isBig: boolean): void;
}

/** What the linked contract's `coreReceiveWithData` is to be called with. */
export interface EvmCall {
  readonly recipient: string;
  readonly encoding: "hex" | "base58";
  readonly chainId: number;
  readonly gasLimit: number;
  readonly data: Hex;
  readonly nonce: number;
}

/** A transfer from Core, which becomes a system transaction. */
export interface Delivery {
  readonly user: Address;
  readonly systemAddress: Address;
  /** Null for HYPE. */
  readonly contract: Address | null;
  /** With the EVM's decimals. */
  readonly amount: bigint;
  readonly call: EvmCall | null;
}

/** A log that reads as a transfer to Core. Only Core knows whether the contract is linked. */
export interface Deposit {
  readonly txHash: Hex;
  readonly user: Address;
  readonly systemAddress: Address;
  readonly contract: Address;
  readonly amount: bigint;
}

type Unsigned<Action> = Action extends unknown
  ? Omit<Action, "signatureChainId" | "hyperliquidChain" | "nonce">
  : never;

/** Where clients have the same action, it has that form. Null stands for spot. */
export type SystemAction =
  | Unsigned<
      ActionOf<
        | "order"
        | "cancel"
        | "cancelByCloid"
        | "vaultTransfer"
        | "tokenDelegate"
        | "cDeposit"
        | "cWithdraw"
        | "finalizeEvmContract"
        | "approveAgent"
        | "approveBuilderFee"
        | "userSetAbstraction"
        | "userOutcome"
      >
    >
  | { type: "SystemSpotSendAction"; destination: Address; token: number; wei: Wei }
  | { type: "SystemUsdClassTransferAction"; ntl: number; toPerp: boolean }
  | {
      type: "SystemSendAssetAction";
      destination: Address;
      fromSubAccount: Address | null;
      sourceDex: number | null;
      destinationDex: number | null;
      token: number;
      wei: Wei;
    }
  | { type: "SystemAlignedQuoteSupplyDeltaAction"; token: number; wei: Wei; isMint: boolean }
  | { type: "SystemBoleAction"; operation: "supply" | "withdraw"; token: number; wei: Wei | null };

/** One `RawAction` log. */
export type WrittenByContract = { readonly txHash: Hex; readonly user: Address } & (
  | { readonly id: number; readonly action: SystemAction }
  | { readonly data: Hex; readonly fault: string }
);

/** What an EVM block leaves for Core to do. */
export interface EvmEffects {
  readonly deposits: readonly Deposit[];
  readonly written: readonly WrittenByContract[];
  /** Of the next small block. */
  readonly nextBaseFee: bigint;
}

/** What Core did with a deposit or a contract's action. A delayed one has two, under one nonce. */
export interface SystemActionEvent {
  readonly user: Address;
  readonly nonce: number;
  readonly evmTxHash: Hex;
  readonly action: SystemAction | { readonly type: "undecodable"; readonly data: Hex };
  /** Its place in the block, after all signed actions. Its transaction hash follows from it. */
  readonly index: number;
  /** Null when it is put in the queue of delayed actions. */
  readonly res: ActionResponse | null;
}
