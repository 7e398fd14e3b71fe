import { type Address, type Micros, mulDivTrunc } from "@hl-replica/protocol";
import { receivable } from "../perps/margin/exposure.ts";
import type { Perps } from "../perps/perps.ts";
import type { ExchangeState } from "../state.ts";

/** Receives every fee that nobody else has a claim to. */
export const ASSISTANCE_FUND: Address = `0x${"fe".repeat(20)}`;

/** The protocol's part of a fee on a dex. The protocol vault shares in the main dex's. */
export function collectFee({ vaults }: ExchangeState, dex: Perps, amount: Micros): void {
  const vault = dex.index === 0 ? vaults.protocol : null;
  const share = vault ? mulDivTrunc(amount, vaults.protocolFeePercent, 100) : 0;
  if (vault && share !== 0) payFee(dex, vault.address, share);
  payFee(dex, ASSISTANCE_FUND, amount - share);
}

export function payFee(dex: Perps, receiver: Address, amount: Micros): void {
  const account = dex.account(receiver);
  account.addCash(receivable(dex, account, amount));
}
