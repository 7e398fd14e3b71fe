import { expect, test } from "vitest";
import { tariffOf, WHOLE } from "./tariff.ts";

/** The official formula for developers, as factors of a user's own rates. */
function officialFactors({ isStablePair, isGrowthMode, isAligned, scale }) {
  const cut = (isStablePair ? 0.2 : 1) * (isGrowthMode ? 0.1 : 1);
  const markup = scale < 1 ? 1 + scale : 2 * scale;
  const deployerShare = Math.min(0.5, scale / (1 + scale));
  const blended = (factor) => (isAligned ? deployerShare + (1 - deployerShare) * factor : 1);
  return {
    taker: cut * markup * blended(0.8),
    maker: cut * markup,
    rebate: cut * blended(1.5),
    deployerFee: cut * scale,
    deployerRebate: cut * deployerShare,
    volume: cut * (isAligned ? 1.2 : 1),
  };
}

const BOTH = [false, true];
const MARKETS = [
  ...BOTH.map((isStablePair) => ({ isSpot: true, isStablePair, scale: 0 })),
  ...[0, 0.1111, 0.5, 0.99, 1, 1.5, 3].flatMap((scale) =>
    BOTH.map((isGrowthMode) => ({ isGrowthMode, scale })),
  ),
];

test.each(BOTH.flatMap((isAligned) => MARKETS.map((terms) => ({ ...terms, isAligned }))))(
  "the factors are the official formula's for %j",
  (terms) => {
    const tariff = tariffOf({ ...terms, feeScale: Math.round(terms.scale * WHOLE) });
    for (const [name, factor] of Object.entries(officialFactors(terms))) {
      expect(tariff[name] / WHOLE, name).toBeCloseTo(factor, 7);
    }
  },
);
