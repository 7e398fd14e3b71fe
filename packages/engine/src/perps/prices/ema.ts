import { type Millis, SECOND } from "@hl-replica/protocol";
import { fma } from "./fma.ts";

/** Mainnet's moving average: it decays once a sample, and weighs a sample by the time it stood. */
export interface Ema {
  readonly numerator: number;
  readonly denominator: number;
  readonly samples: number;
  readonly time: Millis;
}

export const EMPTY_EMA: Ema = { numerator: 0, denominator: 0, samples: 0, time: 0 };

export function withSample(ema: Ema, decay: number, sample: number, now: Millis): Ema {
  const kept = 1 - 1 / decay;
  const seconds = ema.samples === 0 ? 1 : (now - ema.time) / SECOND;
  return {
    numerator: fma(sample, seconds, ema.numerator * kept),
    denominator: ema.denominator * kept + seconds,
    samples: ema.samples + 1,
    time: now,
  };
}

export function emaValue({ numerator, denominator }: Ema): number | null {
  return denominator > 0 ? numerator / denominator : null;
}
