/** Rates are millionths of the notional. A negative rate is a rebate. */
export interface FeeTier {
  /** The 14-day volume that must be exceeded, in whole USD. */
  readonly aboveUsd: number;
  readonly taker: number;
  readonly maker: number;
  readonly spotTaker: number;
  readonly spotMaker: number;
}

export interface FeeSchedule {
  readonly base: FeeTier;
  /** Each list is in ascending order. */
  readonly volumeTiers: readonly FeeTier[];
  /** By the user's maker volume, in basis points of all volume. */
  readonly rebateTiers: readonly { readonly aboveBps: number; readonly maker: number }[];
  readonly stakingTiers: readonly { readonly aboveHype: number; readonly percent: number }[];
  readonly referralDiscountPercent: number;
  readonly referralDiscountUpToUsd: number;
  readonly referrerPercent: number;
  readonly referrerUpToUsd: number;
  readonly referralCodeFromUsd: number;
}

export const MAINNET_FEES: FeeSchedule = {
  base: { aboveUsd: 0, taker: 450, maker: 150, spotTaker: 700, spotMaker: 400 },
  volumeTiers: [
    { aboveUsd: 5e6, taker: 400, maker: 120, spotTaker: 600, spotMaker: 300 },
    { aboveUsd: 25e6, taker: 350, maker: 80, spotTaker: 500, spotMaker: 200 },
    { aboveUsd: 100e6, taker: 300, maker: 40, spotTaker: 400, spotMaker: 100 },
    { aboveUsd: 500e6, taker: 280, maker: 0, spotTaker: 350, spotMaker: 0 },
    { aboveUsd: 2e9, taker: 260, maker: 0, spotTaker: 300, spotMaker: 0 },
    { aboveUsd: 7e9, taker: 240, maker: 0, spotTaker: 250, spotMaker: 0 },
  ],
  rebateTiers: [
    { aboveBps: 50, maker: -10 },
    { aboveBps: 150, maker: -20 },
    { aboveBps: 300, maker: -30 },
  ],
  stakingTiers: [
    { aboveHype: 10, percent: 5 },
    { aboveHype: 100, percent: 10 },
    { aboveHype: 1000, percent: 15 },
    { aboveHype: 10_000, percent: 20 },
    { aboveHype: 100_000, percent: 30 },
    { aboveHype: 500_000, percent: 40 },
  ],
  referralDiscountPercent: 4,
  referralDiscountUpToUsd: 25e6,
  referrerPercent: 10,
  referrerUpToUsd: 1e9,
  referralCodeFromUsd: 10_000,
};
