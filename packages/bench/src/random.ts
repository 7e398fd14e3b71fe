import { unsafeUniformIntDistribution, xoroshiro128plus } from "pure-rand";

/** Gives whole numbers from `min` to `max`, both included. */
export type Random = (min: number, max: number) => number;

export function seeded(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  return (min, max) => unsafeUniformIntDistribution(min, max, generator) | 0;
}
