// A dex and an asset before their deployer has set anything.
import {
  DAY,
  floorDiv,
  MICROS_PER_USD,
  type Millis,
  type Px,
  systemAddress,
} from "@hl-replica/protocol";
import { WHOLE } from "../fees/tariff.ts";
import { FIRST_LISTED_TABLE_ID, MarginTable } from "../perps/margin/margin-table.ts";
import { Perps } from "../perps/perps.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import type { AssetSettings, DexDeployment } from "./dexes.ts";

export const MAX_DEXES = 1000;

// The limits that mainnet's first dex was recorded with.
const OPEN_INTEREST_CAP_USD = 400_000_000;
const SIZE_CAP = 1_000_000_000;
const MAX_TRANSFER_USD = 150_000_000;

export type DeploymentTerms = Pick<DexDeployment, "deployer"> &
  Partial<Omit<DexDeployment, "assets" | "principals">>;

export function newDeployment(terms: DeploymentTerms): DexDeployment {
  return {
    deployer: terms.deployer,
    fullName: terms.fullName ?? "",
    oracleUpdater: terms.oracleUpdater ?? null,
    feeRecipient: terms.feeRecipient ?? null,
    subDeployers: terms.subDeployers ?? new Map(),
    feeScale: terms.feeScale ?? WHOLE,
    feeScaleChanged: terms.feeScaleChanged ?? 0,
    reserveDeploymentsUsed: terms.reserveDeploymentsUsed ?? 0,
    isDisabled: terms.isDisabled ?? false,
    sizeCap: terms.sizeCap ?? SIZE_CAP,
    maxTransfer: terms.maxTransfer ?? MAX_TRANSFER_USD * MICROS_PER_USD,
    assets: new Map(),
    principals: new Map(),
  };
}

/** It has the next index, and is not yet part of the state. */
export function newDex(
  { accounts, dexes }: ExchangeState,
  name: string,
  collateral: Token,
  deployment: DexDeployment,
  listedTables: readonly MarginTable[] = [MarginTable.singleTier(FIRST_LISTED_TABLE_ID)],
): Perps {
  const index = dexes.all.length;
  const backstop = systemAddress("40", index);
  const terms = { index, name, collateral, listedTables, backstop, liquidators: [], deployment };
  const dex = new Perps(accounts, terms);
  dex.capOpenNotional(BigInt(OPEN_INTEREST_CAP_USD * MICROS_PER_USD));
  return dex;
}

export function newAssetSettings(now: Millis, px: Px): AssetSettings {
  const dayStart = { day: floorDiv(now, DAY), px };
  return { isGrowthMode: false, growthModeChanged: null, annotation: null, dayStart };
}
