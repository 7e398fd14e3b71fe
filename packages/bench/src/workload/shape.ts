// The figures that give the workload mainnet's shape. docs/performance.md says where each is from.
import type { Random } from "../random.ts";

export const BLOCKS_PER_SECOND = 14;
export const ACTIONS_PER_BLOCK = 355;
export const ACTIONS_PER_BUNDLE = 60;
export const PRICE_PERIOD_MS = 3000;
export const MARKET_COUNT = 220;
export const TRADER_COUNT = 300;
/** What a trader tries to keep on the books. */
export const QUOTES_PER_TRADER = 40;
export const MAX_CANCELS = 16;

/** Draws values in proportion to their whole-number weights. */
export class Weighted<Value> {
  readonly #values: Value[] = [];

  constructor(weights: Iterable<readonly [value: Value, weight: number]>) {
    for (const [value, weight] of weights) {
      for (let count = 0; count < weight; count++) this.#values.push(value);
    }
  }

  draw(random: Random): Value {
    return pick(random, this.#values);
  }
}

export function pick<Value>(random: Random, values: readonly Value[]): Value {
  const value = values[random(0, values.length - 1)];
  if (value === undefined) throw new RangeError("There is nothing to pick from.");
  return value;
}

/** In thousandths, as counted in 200 mainnet blocks. */
export const ACTION_MIX = new Weighted([
  ["order", 567],
  ["cancelByCloid", 203],
  ["cancel", 142],
  ["noop", 74],
  ["batchModify", 7],
  ["scheduleCancel", 3],
  ["evmRawTx", 3],
  ["modify", 2],
  ["updateLeverage", 1],
] as const);

/** What an `order` action is meant to do. */
export type Intent =
  /** Post-only orders that rest. */
  | "quote"
  /** Post-only orders that would cross. */
  | "probe"
  /** An order that trades. */
  | "take"
  /** An IOC that meets nothing. */
  | "miss"
  /** An IOC without the margin for it. */
  | "overreach";

export interface Profile {
  readonly intents: Weighted<Intent>;
  readonly quoteBatch: Weighted<number>;
}

/** From counts of the batches of one order, of two, and so on. */
function batchSizes(counts: readonly number[]): Weighted<number> {
  return new Weighted(counts.map((count, at) => [at + 1, count]));
}

// In 51 blocks of mainnet's BTC orders: the runs of one user's consecutive oids, and the batches
// that rested. Nearly all runs longer than one were rejected.
const RUNS = [1547, 198, 148, 46, 163, 663, 926, 1049, 635, 645, 105, 259, 35, 0, 0, 34];
const RESTED = [488, 28, 9, 5, 6, 2, 1, 2, 0, 1];

export const PROBE_BATCH = batchSizes([0, ...RUNS.slice(1)]);

/** The weights of the intents are order actions in a block. */
export const PROFILES = {
  /** As many orders rest as there are cancel actions, and most of the others are rejected. */
  mainnet: {
    intents: new Weighted<Intent>([
      ["quote", 97],
      ["probe", 89],
      ["take", 2],
      ["miss", 4],
      ["overreach", 9],
    ]),
    quoteBatch: batchSizes(RESTED),
  },
  /** The same actions and batches, but most orders rest or trade. */
  trading: {
    intents: new Weighted<Intent>([
      ["quote", 149],
      ["probe", 10],
      ["take", 40],
      ["miss", 1],
      ["overreach", 1],
    ]),
    quoteBatch: batchSizes(RUNS),
  },
} satisfies Record<string, Profile>;

export type ProfileName = keyof typeof PROFILES;
