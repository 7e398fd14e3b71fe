// HyperCore's half of a transfer to HyperEVM. The tokens pass to the token's system address, and
// the transfer waits here, in escrow, for the next EVM block.
import {
  type ActionOf,
  type Address,
  type EvmCall,
  HYPE_EXTRA_DECIMALS,
  HYPE_SYSTEM_ADDRESS,
  lowerCase,
  systemAddress,
  timesPow10,
  type Wei,
} from "@hl-replica/protocol";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { mainPocket, mint, spotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Charge } from "../transfers/transfer.ts";
import { type Refusal, reject } from "../wording.ts";

const MAX_PENDING_PER_USER = 100;
const MAX_DATA_BYTES = 10_000;
const TRANSFER_GAS = 200_000;
const MAX_GAS = 2_000_000;

export interface EvmTransfer {
  readonly user: Address;
  readonly token: Token;
  readonly wei: Wei;
  readonly call: EvmCall | null;
}

export function evmAddressOf({ spot }: ExchangeState, token: Token): Address {
  return token === spot.hype ? HYPE_SYSTEM_ADDRESS : systemAddress("20", token.index);
}

export function isBoundForEvm(state: ExchangeState, token: Token, destination: Address): boolean {
  const isLinked = token.evmContract !== null || [state.spot.hype, state.spot.usdc].includes(token);
  return isLinked && destination === evmAddressOf(state, token);
}

export function gasOf(call: EvmCall | null | undefined): number {
  return call?.gasLimit ?? TRANSFER_GAS;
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
  const wei = timesPow10(BigInt(gasOf(call)) * state.evmLink.nextBaseFee, -HYPE_EXTRA_DECIMALS);
  const inUsdc = ((wei * BigInt(state.nativePx)) / hype.unit) * WEI_PER_MICRO;
  return [
    { pocket: spotPocket(state, user, hype), wei },
    { pocket: spotPocket(state, user, usdc), wei: inUsdc },
    { pocket: mainPocket(state, user), wei: inUsdc },
  ];
}

/** For HYPE that is made on the EVM: the system address then has it, to pay out when it comes over. */
export function backOnCore(state: ExchangeState, wei: Wei): void {
  if (wei > 0n) mint(state, spotPocket(state, HYPE_SYSTEM_ADDRESS, state.spot.hype), wei);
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
