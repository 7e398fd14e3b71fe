// The variants of `perpDeploy` that change a setting of a dex or of its assets.
import {
  type ActionResponse,
  type Address,
  DAY,
  type Micros,
  parseUnits,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Handler } from "../block/variants.ts";
import { FACTOR_DECIMALS, WHOLE } from "../fees/tariff.ts";
import { ENTRY_LIMIT } from "../perps/margin/exposure.ts";
import {
  areTiersOrdered,
  FIRST_LISTED_TABLE_ID,
  MAX_LEVERAGE,
  MarginTable,
} from "../perps/margin/margin-table.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import {
  isSortedByCoin,
  type Operated,
  type OperatedMarket,
  operatedDex,
  operatedMarket,
  type Variant,
} from "./authority.ts";
import { retariffDex } from "./dexes.ts";

const CHANGE_INTERVAL = 30 * DAY;
const MAX_FEE_SCALE = 3;
export const MAX_FUNDING_MULTIPLIER = 10;
const MAX_INTEREST_RATE = 0.01;
const MIN_OPEN_INTEREST_CAP: Micros = 1_000_000;
const MAX_TIERS = 3;
const MAX_TABLES = 200;
const MAX_SUB_DEPLOYERS = 100;

const DELEGABLE: ReadonlySet<string> = new Set<Variant>([
  "registerAsset",
  "setOracle",
  "setFundingMultipliers",
  "setFundingInterestRates",
  "haltTrading",
  "setMarginTableIds",
  "insertMarginTable",
  "setFeeRecipient",
  "setOpenInterestCaps",
  "setMarginModes",
  "setFeeScale",
  "setGrowthModes",
  "setPerpAnnotation",
  "disableDex",
]);

type Body<Key extends Variant> = VariantOf<"perpDeploy", Key>;

/** A list of changes by coin. `plan` checks one and gives the change; none is made unless all pass. */
function perCoin<Value>(
  variant: Variant,
  plan: (target: OperatedMarket, value: Value, ctx: BlockContext) => Refusal | (() => void),
): Handler<[string, Value][]> {
  return (ctx, user, entries) => {
    const changes: (() => void)[] = [];
    for (const [coin, value] of entries) {
      const target = operatedMarket(ctx.state, user, coin, variant);
      const change = "status" in target ? target : plan(target, value, ctx);
      if (typeof change !== "function") return change;
      changes.push(change);
    }
    if (entries.length === 0) return reject("noChange");
    if (!isSortedByCoin(entries)) return reject("unsorted");
    for (const change of changes) change();
    return OK;
  };
}

function perDex<Request extends { dex: string }>(
  variant: Variant,
  change: (target: Operated, request: Request, ctx: BlockContext) => ActionResponse,
): Handler<Request> {
  return (ctx, user, request) => {
    const target = operatedDex(ctx.state, user, request.dex, variant);
    return "status" in target ? target : change(target, request, ctx);
  };
}

export const setFundingMultipliers = perCoin<string>(
  "setFundingMultipliers",
  ({ market }, text) => {
    if (Number(text) > MAX_FUNDING_MULTIPLIER) {
      return reject("outOfRange", "A multiplier", 0, MAX_FUNDING_MULTIPLIER);
    }
    return () => {
      market.funding.multiplier = Number(text);
    };
  },
);

export const setInterestRates = perCoin<string>("setFundingInterestRates", ({ market }, text) => {
  if (Math.abs(Number(text)) > MAX_INTEREST_RATE) {
    return reject("outOfRange", "An interest rate", -MAX_INTEREST_RATE, MAX_INTEREST_RATE);
  }
  return () => {
    market.funding.interestRate = Number(text);
  };
});

/** Open positions keep the table that they have. */
export const setMarginTableIds = perCoin<number>("setMarginTableIds", ({ market, dex }, id) => {
  const table = dex.table(id);
  if (!table) return reject("unknownTable", id);
  return () => market.changeTerms({ table });
});

export const setOpenInterestCaps = perCoin<number>("setOpenInterestCaps", ({ market }, cap) => {
  const isTooLow = cap < MIN_OPEN_INTEREST_CAP || 2 * cap < market.openInterest * market.markPx;
  if (isTooLow) return reject("capTooLow");
  return () => {
    market.limits.openInterest = cap;
  };
});

export const setMarginModes = perCoin<Body<"setMarginModes">[number][1]>(
  "setMarginModes",
  ({ market }, mode) => {
    if (market.marginMode === "normal" && mode !== "normal") return reject("crossIsFinal");
    return () => market.changeTerms({ marginMode: mode });
  },
);

export const setGrowthModes = perCoin<boolean>("setGrowthModes", (target, isOn, { now }) => {
  const { settings, deployment, dex } = target;
  const changed = settings.growthModeChanged;
  if (isOn === settings.isGrowthMode) return reject("noChange");
  if (changed !== null && now - changed < CHANGE_INTERVAL) return reject("changedLately");
  if (isOn && deployment.feeScale > WHOLE) return reject("growthFeeScale");
  return () => {
    settings.isGrowthMode = isOn;
    settings.growthModeChanged = now;
    delete settings.growthModeNanos;
    retariffDex(dex);
  };
});

export const setFeeScale = perDex<Body<"setFeeScale">>("setFeeScale", (target, request, ctx) => {
  const { dex, deployment } = target;
  const scale = parseUnits(request.scale, FACTOR_DECIMALS);
  if (typeof scale !== "number" || scale > MAX_FEE_SCALE * WHOLE) {
    return reject("outOfRange", "The fee scale", 0, MAX_FEE_SCALE);
  }
  const hasGrowthMode = [...deployment.assets.values()].some(({ isGrowthMode }) => isGrowthMode);
  if (hasGrowthMode && scale > WHOLE) return reject("growthFeeScale");
  const isTooSoon = ctx.now - deployment.feeScaleChanged < CHANGE_INTERVAL;
  if (isTooSoon && ctx.state.chain === "Mainnet") return reject("changedLately");

  deployment.feeScale = scale;
  deployment.feeScaleChanged = ctx.now;
  retariffDex(dex);
  return OK;
});

export const setFeeRecipient = perDex<Body<"setFeeRecipient">>(
  "setFeeRecipient",
  ({ deployment }, { feeRecipient }, { state }) => {
    if (state.vaults.byAddress.has(feeRecipient)) return reject("vaultAsset");
    deployment.feeRecipient = feeRecipient;
    return OK;
  },
);

/** Lower bounds are in millionths of the collateral. The table gets the next free id. */
export const insertMarginTable = perDex<Body<"insertMarginTable">>(
  "insertMarginTable",
  ({ dex: { listedTables } }, { marginTable: { description, marginTiers: tiers } }) => {
    const areInRange = tiers.every(
      (tier) =>
        tier.maxLeverage >= 1 && tier.maxLeverage <= MAX_LEVERAGE && tier.lowerBound <= ENTRY_LIMIT,
    );
    if (tiers.length === 0 || tiers.length > MAX_TIERS || !areInRange || !areTiersOrdered(tiers)) {
      return reject("invalidTable");
    }
    if (listedTables.length >= MAX_TABLES) return reject("tooMany", "margin tables", MAX_TABLES);
    listedTables.push(
      new MarginTable(FIRST_LISTED_TABLE_ID + listedTables.length, description, tiers),
    );
    return OK;
  },
);

export const setSubDeployers = perDex<Body<"setSubDeployers">>(
  "setSubDeployers",
  ({ deployment }, { subDeployers: grants }) => {
    const next = new Map([...deployment.subDeployers].map(([key, users]) => [key, new Set(users)]));
    for (const { variant, user, allowed } of grants) {
      if (!DELEGABLE.has(variant)) return reject("unknownVariant");
      const users = next.get(variant) ?? new Set();
      if (allowed) users.add(user);
      else users.delete(user);
      if (users.size > MAX_SUB_DEPLOYERS)
        return reject("tooMany", "sub-deployers", MAX_SUB_DEPLOYERS);
      if (users.size > 0) next.set(variant, users);
      else next.delete(variant);
    }
    deployment.subDeployers = next;
    return OK;
  },
);

export function setPerpAnnotation(
  { state }: BlockContext,
  user: Address,
  { coin, ...annotation }: Body<"setPerpAnnotation">,
): ActionResponse {
  const target = operatedMarket(state, user, coin, "setPerpAnnotation");
  if ("status" in target) return target;
  const { category, description, displayName, keywords } = annotation;
  if (category.length > 15) return reject("textLength", "Category", 0, 15);
  if (description.length > 400) return reject("textLength", "Description", 0, 400);
  if (displayName && displayName.length > 9) return reject("textLength", "Display name", 0, 9);
  if (keywords.length > 2) return reject("tooMany", "keywords", 2);
  if (keywords.some(({ length }) => length > 10)) return reject("textLength", "Keyword", 0, 10);
  target.settings.annotation = annotation;
  return OK;
}
