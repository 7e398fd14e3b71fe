import { floorDiv, type Micros } from "@hl-replica/protocol";
import { invariant } from "../../invariant.ts";

/** A table id below this is one tier whose maximum leverage is the id. */
export const FIRST_LISTED_TABLE_ID = 50;

export const MAX_LEVERAGE = 50;

export interface TierTerms {
  readonly lowerBound: Micros;
  readonly maxLeverage: number;
}

export interface MarginTier extends TierTerms {
  /** What keeps maintenance margin continuous across the tier's lower bound. */
  readonly deduction: Micros;
}

export class MarginTable {
  readonly id: number;
  readonly description: string;
  /** By ascending lower bound; the first starts at zero. */
  readonly tiers: readonly MarginTier[];
  readonly maxLeverage: number;
  readonly highestMaintenanceRate: number;

  constructor(id: number, description: string, terms: readonly TierTerms[]) {
    const tiers: MarginTier[] = [];
    for (const { lowerBound, maxLeverage } of terms) {
      const below = tiers.at(-1);
      const atBound = below ? maintenanceIn(below, lowerBound) : 0;
      const deduction = floorDiv(lowerBound, 2 * maxLeverage) - atBound;
      tiers.push({ lowerBound, maxLeverage, deduction });
    }
    this.id = id;
    this.description = description;
    this.tiers = tiers;
    this.maxLeverage = this.tierAt(0).maxLeverage;
    this.highestMaintenanceRate = 1 / (2 * this.tierAt(Number.POSITIVE_INFINITY).maxLeverage);
  }

  static singleTier(maxLeverage: number): MarginTable {
    return new MarginTable(maxLeverage, "", [{ lowerBound: 0, maxLeverage }]);
  }

  tierAt(notional: Micros): MarginTier {
    let found: MarginTier | undefined;
    for (const tier of this.tiers) if (tier.lowerBound <= notional) found = tier;
    invariant(found, "a margin table starts at zero");
    return found;
  }

  maintenance(notional: Micros): Micros {
    return maintenanceIn(this.tierAt(notional), notional);
  }

  /** The largest position that may be opened at this leverage. */
  maxNotional(leverage: number): Micros {
    for (const tier of this.tiers) if (tier.maxLeverage < leverage) return tier.lowerBound;
    return Number.POSITIVE_INFINITY;
  }
}

/** Lower bounds rise from zero, and leverage falls. */
export function areTiersOrdered(tiers: readonly TierTerms[]): boolean {
  return tiers.every(({ lowerBound, maxLeverage }, at) => {
    const below = tiers[at - 1];
    if (!below) return lowerBound === 0;
    return lowerBound > below.lowerBound && maxLeverage < below.maxLeverage;
  });
}

function maintenanceIn(tier: MarginTier, notional: Micros): Micros {
  return floorDiv(notional, 2 * tier.maxLeverage) - tier.deduction;
}
