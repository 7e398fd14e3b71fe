// HyperCore's half of a transfer to HyperEVM. The tokens pass to the token's system address, and
// the transfer waits here, in escrow, for an EVM to deliver it.
import {
  type ActionOf,
  type Address,
  type Hex,
  lowerCase,
  systemAddress,
  type Wei,
} from "@hl-replica/protocol";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { mainPocket, spotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Charge } from "../transfers/transfer.ts";
import { type Refusal, reject } from "../wording.ts";

const HYPE_ADDRESS: Address = `0x${"2".repeat(40)}`;
const MAX_PENDING_PER_USER = 100;
const MAX_DATA_BYTES = 10_000;
const TRANSFER_GAS = 200_000;
const MAX_GAS = 2_000_000;
/** At the lowest base fee, 0.1 gwei, this much gas costs one wei of HYPE on Core. */
const GAS_PER_WEI = 100n;

/** What the linked contract's `coreReceiveWithData` is to be called with. */
export interface EvmCall {
  readonly recipient: string;
  readonly encoding: "hex" | "base58";
  readonly chainId: number;
  readonly gasLimit: number;
  readonly data: Hex;
  readonly nonce: number;
}

export interface EvmTransfer {
  readonly user: Address;
  readonly token: Token;
  readonly wei: Wei;
  readonly call: EvmCall | null;
}

export function evmAddressOf({ spot }: ExchangeState, token: Token): Address {
  return token === spot.hype ? HYPE_ADDRESS : systemAddress("20", token.index);
}

export function isBoundForEvm(state: ExchangeState, token: Token, destination: Address): boolean {
  const isLinked = token.evmContract !== null || [state.spot.hype, state.spot.usdc].includes(token);
  return isLinked && destination === evmAddressOf(state, token);
}

/** The ways to pay for the delivery: in HYPE, or else in USDC at HYPE's price. */
export function evmGasCharge(
  state: ExchangeState,
  user: Address,
  call: EvmCall | undefined,
): Charge[] | Refusal {
  const { isEvmEnabled, areEvmTransfersEnabled } = state.governance.settings;
  if (!isEvmEnabled || !areEvmTransfersEnabled) return reject("evmDisabled");
  if ((state.evmOutbox.get(user)?.length ?? 0) >= MAX_PENDING_PER_USER) {
    return reject("tooManyEvmTransfers", MAX_PENDING_PER_USER);
  }
  const { hype, usdc } = state.spot;
  const wei = BigInt(call?.gasLimit ?? TRANSFER_GAS) / GAS_PER_WEI;
  const inUsdc = ((wei * BigInt(state.nativePx)) / hype.unit) * WEI_PER_MICRO;
  return [
    { pocket: spotPocket(state, user, hype), wei },
    { pocket: spotPocket(state, user, usdc), wei: inUsdc },
    { pocket: mainPocket(state, user), wei: inUsdc },
  ];
}

export function queueForEvm({ evmOutbox }: ExchangeState, transfer: EvmTransfer): void {
  evmOutbox.set(transfer.user, [...(evmOutbox.get(transfer.user) ?? []), transfer]);
}

export function readEvmCall(action: ActionOf<"sendToEvmWithData">): EvmCall | Refusal {
  const { destinationRecipient: recipient, addressEncoding: encoding, gasLimit, nonce } = action;
  const pattern =
    encoding === "hex" ? /^0x(?:[0-9a-f]{2}){1,32}$/i : /^[1-9A-HJ-NP-Za-km-z]{1,44}$/;
  if (!pattern.test(recipient)) return reject("evmRecipient");
  if (gasLimit > MAX_GAS) return reject("outOfRange", "Gas limit", 0, MAX_GAS);
  if (action.data.length > 2 + 2 * MAX_DATA_BYTES) {
    return reject("outOfRange", "Data size", 0, MAX_DATA_BYTES);
  }
  const data = lowerCase(action.data);
  return { recipient, encoding, chainId: action.destinationChainId, gasLimit, data, nonce };
}
