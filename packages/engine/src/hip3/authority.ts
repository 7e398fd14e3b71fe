// Who may send which variant of `perpDeploy`, and for which markets.
import type { ActionOf, Address } from "@hl-replica/protocol";
import { perpNamed } from "../markets.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import type { ExchangeState } from "../state.ts";
import { type Refusal, reject } from "../wording.ts";
import type { AssetSettings, DexDeployment } from "./dexes.ts";

export type Variant = Exclude<keyof ActionOf<"perpDeploy">, "type">;

export interface Operated {
  readonly dex: Perps;
  readonly deployment: DexDeployment;
}

export interface OperatedMarket extends Operated {
  readonly market: Market;
  readonly settings: AssetSettings;
}

export function operatedDex(
  state: ExchangeState,
  user: Address,
  name: string,
  variant: Variant,
): Operated | Refusal {
  const dex = state.dexes.named(name);
  const deployment = dex?.deployment;
  if (!dex || !deployment) return reject("notPerpDeployer");
  const isUpdater = variant === "setOracle" && deployment.oracleUpdater === user;
  const isSubDeployer = deployment.subDeployers.get(variant)?.has(user);
  if (deployment.deployer !== user && !isUpdater && !isSubDeployer)
    return reject("notPerpDeployer");
  return deployment.isDisabled ? reject("dexDisabled") : { dex, deployment };
}

export function operatedMarket(
  state: ExchangeState,
  user: Address,
  coin: string,
  variant: Variant,
): OperatedMarket | Refusal {
  const market = perpNamed(state, coin);
  const settings = market?.dex.deployment?.assets.get(market);
  if (!market || !settings) return reject("unknownCoin", coin);
  const operated = operatedDex(state, user, market.dex.name, variant);
  return "status" in operated ? operated : { ...operated, market, settings };
}

/** Mainnet keeps these lists as sorted maps, so any other order would fail its signature check. */
export function isSortedByCoin(entries: readonly (readonly [string, unknown])[]): boolean {
  return entries.every(([coin], at) => at === 0 || (entries[at - 1]?.[0] ?? "") < coin);
}
