import { mulDiv } from "@hl-replica/protocol";

/** Factors are in units of 10^-8. */
export const FACTOR_DECIMALS = 8;
export const WHOLE = 100_000_000;

/** What a market multiplies a user's rates and volume by. */
export interface Tariff {
  readonly isSpot: boolean;
  readonly taker: number;
  readonly maker: number;
  readonly rebate: number;
  /** The part of a fee that a HIP-3 deployer gets, and the part of a rebate that it pays. */
  readonly deployerFee: number;
  readonly deployerRebate: number;
  readonly volume: number;
}

export interface TariffTerms {
  readonly isSpot?: boolean;
  readonly isStablePair?: boolean;
  readonly isGrowthMode?: boolean;
  readonly isAligned?: boolean;
  /** A HIP-3 deployer's, as a factor. */
  readonly feeScale?: number;
}

/** The official fee formula. Alignment changes the protocol's part only. */
export function tariffOf(terms: TariffTerms): Tariff {
  const { isSpot = false, isAligned = false, feeScale = 0 } = terms;
  const base = WHOLE / (terms.isStablePair ? 5 : 1) / (terms.isGrowthMode ? 10 : 1);
  const protocolFee = mulDiv(base, Math.max(WHOLE, feeScale), WHOLE);
  const deployerFee = mulDiv(base, feeScale, WHOLE);
  const deployerRebate = mulDiv(base, deployerFee, protocolFee + deployerFee);
  const aligned = (factor: number, percent: number): number =>
    isAligned ? mulDiv(factor, percent, 100) : factor;
  return {
    isSpot,
    taker: aligned(protocolFee, 80) + deployerFee,
    maker: protocolFee + deployerFee,
    rebate: aligned(base - deployerRebate, 150) + deployerRebate,
    deployerFee,
    deployerRebate,
    volume: aligned(base, 120),
  };
}

/** Outcomes have the spot rates times a scale that validators vote on, and no rebates. */
export function outcomeTariff(scale: number): Tariff {
  return { ...tariffOf({ isSpot: true }), taker: scale, maker: scale, rebate: 0 };
}
