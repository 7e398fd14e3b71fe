import type { Address, Micros, Millis, Px } from "@hl-replica/protocol";
import { tariffOf } from "../fees/tariff.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { deployAuction } from "../spot/auction.ts";

export interface Annotation {
  readonly category: string;
  readonly description: string;
  readonly displayName: string | null;
  readonly keywords: readonly string[];
}

/** What a deployer has set for one asset, beyond what every perp has. */
export interface AssetSettings {
  isGrowthMode: boolean;
  growthModeChanged: Millis | null;
  /** Past that millisecond. Only a genesis gives them, and only `meta` shows them. */
  growthModeNanos?: number;
  annotation: Annotation | null;
  /** The oracle as the latest day with a price update began. */
  dayStart: { readonly day: number; readonly px: Px };
}

/** What sets a builder's dex apart from the main one. */
export interface DexDeployment {
  readonly deployer: Address;
  readonly fullName: string;
  readonly oracleUpdater: Address | null;
  feeRecipient: Address | null;
  /** By the variant of `perpDeploy` that they may send. */
  subDeployers: Map<string, Set<Address>>;
  /** As a factor. */
  feeScale: number;
  feeScaleChanged: Millis;
  reserveDeploymentsUsed: number;
  isDisabled: boolean;
  /** Of each asset, in whole units. */
  readonly sizeCap: number;
  readonly maxTransfer: Micros;
  readonly assets: Map<Market, AssetSettings>;
  /** What each user has put into the backstop liquidator. */
  readonly principals: Map<Address, Micros>;
}

export class Dexes {
  /** By index. The main dex is first. */
  readonly all: Perps[] = [];
  readonly auction = deployAuction();
  readonly #byName = new Map<string, Perps>();

  add(dex: Perps): void {
    this.all.push(dex);
    this.#byName.set(dex.name, dex);
  }

  named(name: string): Perps | undefined {
    return this.#byName.get(name);
  }
}

/** Must follow a change of the fee scale, a growth mode, or the collateral's alignment. */
export function retariffDex({ deployment, collateral }: Perps): void {
  const isAligned = collateral.alignment?.version === 1;
  for (const [market, { isGrowthMode }] of deployment?.assets ?? []) {
    market.tariff = tariffOf({ feeScale: deployment?.feeScale ?? 0, isGrowthMode, isAligned });
  }
}
