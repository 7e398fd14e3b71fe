// The sections of a genesis that list markets, with their prices.
import type { GenesisInput } from "@hl-replica/engine";
import { InputError, USD_DECIMALS } from "@hl-replica/protocol";
import { limitText, priceText, rounded } from "./amounts.ts";
import * as answers from "./answers.ts";
import type { Endpoint } from "./endpoint.ts";
import type { Gaps } from "./gaps.ts";

type Perp = GenesisInput["perps"][number];
type Dex = NonNullable<GenesisInput["dexes"]>[number];
type Table = GenesisInput["marginTables"][number];

const FIRST_LISTED_TABLE = 50;
const SPOT_DECIMALS = 8;
/** Of a full name or a description in a genesis. */
const MAX_TEXT_CHARS = 100;
/** Stands in a perp's `px` until something tells its price. */
export const NO_PRICE = "1";

export interface Listings extends Pick<GenesisInput, "perps" | "marginTables"> {
  /** Null if the endpoint has none to give. */
  readonly spot: Pick<GenesisInput, "tokens" | "spotPairs"> | null;
  readonly dexes: Dex[];
  /** The dexes whose markets were read. The main one is "". */
  readonly readDexes: string[];
  /** The perps whose `px` is not yet known. */
  readonly unpriced: Set<string>;
}

export interface Source {
  readonly endpoint: Endpoint;
  readonly gaps: Gaps;
}

interface DexMeta {
  readonly meta: answers.Meta;
  readonly prices: readonly answers.Prices[];
}

/** `onDexes` is told how many HIP-3 dexes there are to read, once their requests wait. */
export async function readListings(
  source: Source,
  wanted: "all" | readonly string[],
  onDexes: (count: number) => void,
): Promise<Listings> {
  const { endpoint, gaps } = source;
  const main = await readMeta(endpoint, undefined);
  if (!main) {
    const causes = gaps.lines().map((line) => line.replace(/: [^:]*$/, ""));
    throw new InputError(
      "unavailable",
      `--fork: ${endpoint.host} lists no markets: ${causes.join("; ")}`,
    );
  }
  const spot = await readSpot(source);
  const listed = (await endpoint.ask({ type: "perpDexs" }, answers.perpDexs)) ?? [];
  const unknown =
    wanted === "all" ? undefined : wanted.find((name) => !listed.some((dex) => dex.name === name));
  if (unknown !== undefined) {
    throw new InputError("badShape", `--fork-dexes: ${endpoint.host} has no dex named ${unknown}`);
  }

  const unpriced = new Set<string>();
  const isWanted = ({ name }: answers.Dex): boolean => wanted === "all" || wanted.includes(name);
  const canBack = (index: number): boolean =>
    spot
      ? spot.tokens.some((t) => t.index === index && t.weiDecimals === SPOT_DECIMALS)
      : index === 0;
  // Asset ids follow from a dex's place, so one that is not read is still listed, without markets.
  const reading = listed.map(async (dex): Promise<Dex> => {
    const read = isWanted(dex) ? await readMeta(endpoint, dex.name) : null;
    if (!read) return { ...deploymentOf(dex), perps: [] };
    if (!canBack(read.meta.collateralToken)) {
      gaps.add("dexes whose collateral is no listed quote token have no markets", dex.name);
      return { ...deploymentOf(dex), perps: [] };
    }
    return {
      ...deploymentOf(dex),
      ...hip3Markets(dex, read, unpriced, gaps),
      ...(await readLimits(endpoint, dex)),
    };
  });
  onDexes(listed.filter(isWanted).length);
  const dexes = await Promise.all(reading);
  const readDexes = ["", ...dexes.filter(({ perps }) => perps.length > 0).map(({ name }) => name)];
  const marginTables = tablesOf(main.meta, gaps);
  return { perps: perpsOf(main, unpriced), marginTables, spot, dexes, readDexes, unpriced };
}

async function readMeta(endpoint: Endpoint, dex: string | undefined): Promise<DexMeta | null> {
  const both = await endpoint.ask({ type: "metaAndAssetCtxs", dex }, answers.metaAndAssetCtxs);
  if (both) return { meta: both[0], prices: both[1] };
  const meta = await endpoint.ask({ type: "meta", dex }, answers.meta);
  if (!meta) return null;
  const mids = await endpoint.ask({ type: "allMids", dex }, answers.allMids);
  const byCoin = new Map(Object.entries(mids ?? {}));
  return { meta, prices: meta.universe.map(({ name }) => ({ markPx: byCoin.get(name) })) };
}

function perpsOf({ meta, prices }: DexMeta, unpriced: Set<string>): Perp[] {
  return meta.universe.map(({ name, szDecimals, ...listed }, at) => {
    const px = priceText(prices[at]?.markPx, USD_DECIMALS - szDecimals);
    if (px === null) unpriced.add(name);
    // Answers from before there were margin modes say only `onlyIsolated`.
    const isIsolated = listed.onlyIsolated ? "strictIsolated" : undefined;
    return {
      name,
      szDecimals,
      marginTableId: listed.marginTableId ?? listed.maxLeverage,
      px: px ?? NO_PRICE,
      oraclePx: priceText(prices[at]?.oraclePx, USD_DECIMALS - szDecimals) ?? undefined,
      isDelisted: listed.isDelisted,
      marginMode: listed.marginMode === "noCross" ? "noCross" : isIsolated,
    };
  });
}

function tablesOf({ universe, marginTables }: answers.Meta, gaps: Gaps): Table[] {
  const tables = new Map<number, Table>();
  for (const [id, { description, marginTiers: tiers }] of marginTables) {
    const marginTiers = tiers.map((tier) => ({
      ...tier,
      lowerBound: rounded(tier.lowerBound, USD_DECIMALS),
    }));
    if (id >= FIRST_LISTED_TABLE)
      tables.set(id, { id, description: description.slice(0, MAX_TEXT_CHARS), marginTiers });
  }
  for (const { name, maxLeverage, marginTableId: id = maxLeverage } of universe) {
    if (id < FIRST_LISTED_TABLE || tables.has(id)) continue;
    tables.set(id, { id, marginTiers: [{ lowerBound: "0", maxLeverage }] });
    gaps.add("margin tables that are not listed have one tier", `${id} of ${name}`);
  }
  return [...tables.values()];
}

function deploymentOf(dex: answers.Dex): Omit<Dex, "perps"> {
  const { name, deployer, oracleUpdater, feeRecipient, subDeployers, deployerFeeScale } = dex;
  return {
    name,
    fullName: dex.fullName.slice(0, MAX_TEXT_CHARS),
    deployer,
    oracleUpdater,
    feeRecipient,
    subDeployers,
    deployerFeeScale,
    lastDeployerFeeScaleChangeTime: dex.lastDeployerFeeScaleChangeTime,
  };
}

function hip3Markets(
  dex: answers.Dex,
  read: DexMeta,
  unpriced: Set<string>,
  gaps: Gaps,
): Pick<Dex, "collateralToken" | "marginTables" | "perps"> {
  const caps = new Map(dex.assetToStreamingOiCap);
  const multipliers = new Map(dex.assetToFundingMultiplier);
  const rates = new Map(dex.assetToFundingInterestRate);
  const perps = perpsOf(read, unpriced).map((perp, at): Dex["perps"][number] => {
    const { growthMode, lastGrowthModeChangeTime } = read.meta.universe[at] ?? {};
    const cap = caps.get(perp.name);
    return {
      ...perp,
      growthMode: growthMode === "enabled" ? growthMode : undefined,
      lastGrowthModeChangeTime,
      maxOpenInterest: cap && Number(cap) > 0 ? limitText(cap) : undefined,
      fundingMultiplier: multipliers.get(perp.name),
      interestRate: rates.get(perp.name),
    };
  });
  return {
    collateralToken: read.meta.collateralToken,
    marginTables: tablesOf(read.meta, gaps),
    perps,
  };
}

async function readLimits(endpoint: Endpoint, { name: dex }: answers.Dex): Promise<Partial<Dex>> {
  const limits = await endpoint.ask({ type: "perpDexLimits", dex }, answers.perpDexLimits);
  if (!limits) return {};
  return {
    totalOiCap: rounded(limits.totalOiCap, USD_DECIMALS),
    oiSzCapPerPerp: rounded(limits.oiSzCapPerPerp, 0),
    maxTransferNtl: limitText(limits.maxTransferNtl),
  };
}

async function readSpot({ endpoint, gaps }: Source): Promise<Listings["spot"]> {
  const both = await endpoint.ask({ type: "spotMetaAndAssetCtxs" }, answers.spotMetaAndAssetCtxs);
  const meta = both?.[0] ?? (await endpoint.ask({ type: "spotMeta" }, answers.spotMeta));
  if (!meta) return null;
  const mids = both ? null : await endpoint.ask({ type: "allMids" }, answers.allMids);
  // The contexts are not in the order of the pairs: they include some that are no longer listed.
  const marks = new Map(
    both?.[1].map(({ coin, markPx }) => [coin, markPx]) ?? Object.entries(mids ?? {}),
  );
  const szDecimals = new Map(meta.tokens.map((token) => [token.index, token.szDecimals]));

  const spotPairs = meta.universe.map((pair) => {
    const pxDecimals = Math.max(0, SPOT_DECIMALS - (szDecimals.get(pair.tokens[0]) ?? 0));
    return { ...pair, px: priceText(marks.get(pair.name), pxDecimals) };
  });
  // The chain links these two itself, to contracts that its EVM really has.
  const linked = ["USDC", "HYPE"].map((name) =>
    meta.tokens.find((token) => token.name === name && token.weiDecimals === SPOT_DECIMALS),
  );
  for (const token of linked) {
    if (token?.evmContract)
      gaps.add("tokens that the devnet links to its EVM in its own way", token.name);
  }
  const tokens = meta.tokens.map((token) => ({
    ...token,
    fullName: token.fullName?.slice(0, MAX_TEXT_CHARS),
    evmContract: linked.includes(token) ? undefined : (token.evmContract ?? undefined),
  }));
  return { tokens, spotPairs };
}
