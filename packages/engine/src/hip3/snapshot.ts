import type { Address, Micros, Millis } from "@hl-replica/protocol";
import { MarginTable, type TierTerms } from "../perps/margin/margin-table.ts";
import { Perps } from "../perps/perps.ts";
import { knownDex } from "../snapshot/references.ts";
import { known, type OpeningSection, type Section } from "../snapshot/section.ts";
import type { Spot } from "../spot/spot.ts";
import { type DexDeployment, Dexes } from "./dexes.ts";

interface DeploymentRecord extends Omit<DexDeployment, "subDeployers" | "assets" | "principals"> {
  readonly subDeployers: readonly {
    readonly variant: string;
    readonly users: readonly Address[];
  }[];
}

export interface DexRecord {
  readonly dex: string;
  readonly collateral: number;
  readonly marginTables: readonly {
    readonly id: number;
    readonly description: string;
    readonly tiers: readonly TierTerms[];
  }[];
  readonly backstop: Address | null;
  readonly liquidators: readonly Address[];
  readonly lastPriceAction: Millis;
  readonly lastPriceUpdate: Millis;
  readonly openNotional: bigint;
  readonly openNotionalCap: bigint | null;
  readonly uncoveredLoss: bigint;
  readonly withheld: bigint;
  readonly deployment: DeploymentRecord | null;
}

/** By index, from the main dex on. */
export const dexes: OpeningSection<DexRecord> = {
  *save(state) {
    for (const dex of state.dexes.all) yield dexRecord(dex);
  },
};

function dexRecord(dex: Perps): DexRecord {
  return {
    dex: dex.name,
    collateral: dex.collateral.index,
    marginTables: dex.listedTables.map(({ id, description, tiers }) => ({
      id,
      description,
      tiers: tiers.map(({ lowerBound, maxLeverage }) => ({ lowerBound, maxLeverage })),
    })),
    backstop: dex.backstop,
    liquidators: [...dex.liquidators],
    lastPriceAction: dex.lastPriceAction,
    lastPriceUpdate: dex.lastPriceUpdate,
    openNotional: dex.openNotional,
    openNotionalCap: dex.openNotionalCap,
    uncoveredLoss: dex.uncoveredLoss,
    withheld: dex.withheld,
    deployment: dex.deployment && deploymentRecord(dex.deployment),
  };
}

function deploymentRecord(deployment: DexDeployment): DeploymentRecord {
  const { assets: _assets, principals: _principals, subDeployers: grants, ...terms } = deployment;
  const subDeployers = [...grants].map(([variant, users]) => ({ variant, users: [...users] }));
  return { ...terms, subDeployers };
}

export function restoreDexes(spot: Spot, records: readonly DexRecord[]): Dexes {
  const restored = new Dexes();
  for (const [index, record] of records.entries()) {
    const dex = new Perps(spot.accounts, {
      index,
      name: record.dex,
      collateral: known(spot.tokens.get(record.collateral), "token", record.collateral),
      listedTables: record.marginTables.map(
        ({ id, description, tiers }) => new MarginTable(id, description, tiers),
      ),
      backstop: record.backstop,
      liquidators: record.liquidators,
      deployment: record.deployment && restoreDeployment(record.deployment),
    });
    dex.lastPriceAction = record.lastPriceAction;
    dex.lastPriceUpdate = record.lastPriceUpdate;
    dex.openNotional = record.openNotional;
    dex.openNotionalCap = record.openNotionalCap;
    dex.uncoveredLoss = record.uncoveredLoss;
    dex.withheld = record.withheld;
    restored.add(dex);
  }
  return restored;
}

function restoreDeployment({ subDeployers: grants, ...terms }: DeploymentRecord): DexDeployment {
  const subDeployers = new Map(grants.map(({ variant, users }) => [variant, new Set(users)]));
  return { ...terms, subDeployers, assets: new Map(), principals: new Map() };
}

interface PrincipalRecord {
  readonly user: Address;
  readonly dex: string;
  readonly principal: Micros;
}

export const principals: Section<PrincipalRecord> = {
  *save(state) {
    for (const { name: dex, deployment } of state.dexes.all) {
      for (const [user, principal] of deployment?.principals ?? []) yield { user, dex, principal };
    }
  },
  load(state, { user, dex, principal }) {
    known(knownDex(state, dex).deployment, "the deployer of", dex).principals.set(user, principal);
  },
};
