// Why a transaction cannot run, in the words that Ethereum's clients use and its tools look for.
import { byteLength, type EvmAccount, type EvmTx, fromHex } from "@hl-replica/protocol";
import { EMPTY_CODE_HASH } from "../state/accounts.ts";

const MAX_INIT_CODE_BYTES = 49_152;
const MAX_NONCE = 0xffff_ffff_ffff_ffffn;

/** One that cannot pay is checked again in every block, for a day. */
const knownGas = new WeakMap<EvmTx, number>();

export function intrinsicGas(tx: EvmTx): number {
  const gas = knownGas.get(tx) ?? countGas(tx);
  knownGas.set(tx, gas);
  return gas;
}

function countGas({ to, input, accessList }: EvmTx): number {
  let gas = 21_000;
  for (const byte of fromHex(input)) gas += byte === 0 ? 4 : 16;
  if (to === null) gas += 32_000 + 2 * Math.ceil(byteLength(input) / 32);
  for (const { storageKeys } of accessList) gas += 2400 + 1900 * storageKeys.length;
  return gas;
}

/** No signature has an `r` of zero. It marks a system transaction, a call or an impersonation. */
export function isUnsigned({ r }: EvmTx): boolean {
  return r === 0n;
}

/** All but the nonce's place in the sender's sequence. */
export function whyInvalid(tx: EvmTx, sender: EvmAccount, baseFee: bigint): string | null {
  const { gas, maxFee, maxTip, value } = tx;
  if (tx.nonce >= MAX_NONCE) return "nonce has max value";
  if (tx.to === null && byteLength(tx.input) > MAX_INIT_CODE_BYTES) {
    return `max initcode size exceeded: the limit is ${MAX_INIT_CODE_BYTES} bytes`;
  }
  const intrinsic = intrinsicGas(tx);
  if (gas < intrinsic) return `intrinsic gas too low: have ${gas}, want ${intrinsic}`;
  if (maxTip > maxFee) return "max priority fee per gas higher than max fee per gas";
  if (maxFee < baseFee) {
    return `max fee per gas less than block base fee: have ${maxFee}, want ${baseFee}`;
  }
  if (sender.codeHash !== EMPTY_CODE_HASH && !isUnsigned(tx)) return "sender is not an EOA";
  const cost = gas * maxFee + value;
  if (cost > sender.balance) {
    return `insufficient funds for gas * price + value: have ${sender.balance} want ${cost}`;
  }
  return null;
}

/** `window` is how many nonces may follow from the sender's next. */
export function whyOutOfTurn({ nonce }: EvmTx, sender: EvmAccount, window = 1n): string | null {
  if (nonce >= sender.nonce && nonce < sender.nonce + window) return null;
  const fault = nonce < sender.nonce ? "nonce too low" : "nonce too high";
  return `${fault}: next nonce ${sender.nonce}, tx nonce ${nonce}`;
}
