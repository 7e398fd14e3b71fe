import { type Address, DAY, floorDiv, formatExact, mulDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { ExchangeState } from "../state.ts";
import { type Refusal, reject } from "../wording.ts";
import type { FeePayer } from "./charge.ts";
import { CENTS_PER_USD } from "./fees.ts";
import { WHOLE } from "./tariff.ts";

/** Toward the tier, spot counts double and a sub-account's volume is its master's. */
export function countVolume(
  { state: { fees }, now }: BlockContext,
  { user, isTaker }: Omit<FeePayer, "builder">,
  notional: number,
  { tariff, ntlPerUsd }: TradedMarket,
): void {
  const account = fees.account(user);
  const traded = floorDiv(notional, ntlPerUsd / CENTS_PER_USD);
  const cents = tariff.volume === WHOLE ? traded : mulDiv(traded, tariff.volume, WHOLE);
  const weighted = tariff.isSpot ? 2 * cents : cents;
  const day = floorDiv(now, DAY);
  account.totalVolume += cents;
  (account.master ?? account).volumes.add(day, weighted, isTaker);
  fees.exchange.add(day, weighted, isTaker);
}

/** The refusal of something that only users who have traded this much may do. */
export function requireVolume(
  { fees }: ExchangeState,
  user: Address,
  requiredUsd: number,
  deed: string,
): Refusal | null {
  const volume = fees.volumeOf(user);
  if (volume >= requiredUsd * CENTS_PER_USD) return null;
  return reject("volumeNeeded", deed, requiredUsd, formatExact(volume, 2));
}
