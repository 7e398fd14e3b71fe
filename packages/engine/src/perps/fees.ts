import { type Micros, mulDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";

const RATE_SCALE = 1_000_000;

export function tradeFee({ rules }: BlockContext, notional: Micros, isTaker: boolean): Micros {
  return mulDiv(notional, isTaker ? rules.takerFeeRate : rules.makerFeeRate, RATE_SCALE);
}
