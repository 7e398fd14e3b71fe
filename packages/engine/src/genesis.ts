import { field, parseUnits, perpScale, USD_DECIMALS } from "@hl-replica/protocol";
import { z } from "zod";
import { ENTRY_LIMIT } from "./perps/margin/exposure.ts";
import { FIRST_LISTED_TABLE_ID } from "./perps/margin/margin-table.ts";
import { MAX_PX } from "./perps/prices/price-feed.ts";
import { HYPE_DECIMALS } from "./staking/staking.ts";

export const GENESIS_VERSION = 1;

const MAX_PERPS = 10_000;
const MAX_LEVERAGE = 50;

const name = z.string().regex(/^[\w@/.-]{1,32}$/, "expected 1 to 32 letters, digits or _ @ / . -");

const usd = field.decimal.refine(
  (text) => isWithin(parseUnits(text, USD_DECIMALS), 0, ENTRY_LIMIT),
  "expected at most 6 decimals and at most 4000000000",
);

const positiveUsd = usd.refine((text) => text !== "0", "expected more than 0");

const hype = field.decimal.refine(
  (text) => typeof parseUnits(text, HYPE_DECIMALS) === "number",
  "expected at most 8 decimals and at most 90000000",
);

function ratio(max: number): z.ZodType<string, string> {
  return field.decimal.refine((text) => Number(text) <= max, `expected at most ${max}`);
}

const perp = z
  .strictObject({
    name,
    szDecimals: field.uint.max(USD_DECIMALS),
    marginTableId: field.uint.min(1),
    /** The first oracle and mark price. */
    px: field.decimal,
    isDelisted: z.boolean().default(false),
    marginMode: z.enum(["normal", "noCross", "strictIsolated"]).default("normal"),
    pricing: z.enum(["submitted", "medians", "hyperp"]).default("submitted"),
    /** Without it, mainnet's: 20000 for BTC and ETH, and 6000 for the rest. */
    impactUsd: positiveUsd.nullable().default(null),
    interestRate: ratio(0.01).default("0.0001"),
    fundingMultiplier: ratio(10).default("1"),
    maxOpenInterest: positiveUsd.nullable().default(null),
    maxOpenInterestPerMinute: positiveUsd.nullable().default(null),
    maxOracleDistance: ratio(20).nullable().default(null),
  })
  .refine(({ px, szDecimals }) => isWithin(perpPx(px, szDecimals), 1, MAX_PX), {
    path: ["px"],
    error: "expected a positive price with at most 6 - szDecimals decimals",
    when: ({ issues }) => issues.length === 0,
  });

const tier = z.strictObject({ lowerBound: usd, maxLeverage: field.uint.min(1).max(MAX_LEVERAGE) });

const marginTable = z.strictObject({
  id: field.uint.min(FIRST_LISTED_TABLE_ID),
  description: z.string().max(100).default(""),
  marginTiers: z
    .array(tier)
    .min(1)
    .refine(areTiersOrdered, "expected lower bounds that rise from 0, and leverage that falls"),
});

const token = z.strictObject({
  name,
  szDecimals: field.uint.max(18),
  weiDecimals: field.uint.max(18),
  index: field.uint,
  tokenId: field.bytes16,
  isCanonical: z.boolean().default(false),
  fullName: z.string().max(100).nullable().default(null),
});

const spotPair = z.strictObject({
  tokens: z.tuple([field.uint, field.uint]),
  name,
  index: field.uint,
  isCanonical: z.boolean().default(false),
});

const sections = z.strictObject({
  version: z.literal(GENESIS_VERSION, {
    error: `expected ${GENESIS_VERSION}. A higher version needs a newer hl-replica`,
  }),
  chain: field.chain,
  validators: z.array(field.address).min(1),
  perps: z.array(perp).max(MAX_PERPS),
  marginTables: z.array(marginTable),
  tokens: z.array(token),
  spotPairs: z.array(spotPair),
  accounts: z.array(
    z.strictObject({
      user: field.address,
      usd,
      delegatedHype: hype.default("0"),
      undelegatedHype: hype.default("0"),
    }),
  ),
  backstop: z.strictObject({ user: field.address, usd }).nullable(),
  liquidators: z.array(field.address),
  hypePx: positiveUsd,
});

/** The state before block 1. */
export type Genesis = z.output<typeof sections>;
export type GenesisInput = z.input<typeof sections>;

export const genesisSchema: z.ZodType<Genesis> = sections.superRefine((genesis, ctx) => {
  for (const [path, message] of referenceFaults(genesis)) {
    ctx.addIssue({ code: "custom", path, message });
  }
});

export function perpPx(text: string, szDecimals: number): ReturnType<typeof parseUnits> {
  return parseUnits(text, perpScale(szDecimals).pxDecimals);
}

type Fault = [path: (string | number)[], message: string];

function* referenceFaults(genesis: Genesis): Generator<Fault> {
  yield* repeats("perps", genesis.perps, "name");
  yield* repeats("marginTables", genesis.marginTables, "id");
  yield* repeats("tokens", genesis.tokens, "index");
  yield* repeats("tokens", genesis.tokens, "name");
  yield* repeats("spotPairs", genesis.spotPairs, "index");
  yield* repeats("spotPairs", genesis.spotPairs, "name");
  yield* repeats("accounts", genesis.accounts, "user");

  if (genesis.accounts.some(({ user }) => user === genesis.backstop?.user)) {
    yield [["backstop", "user"], "it is funded here, so accounts must not list it"];
  }
  const tableIds = new Set(genesis.marginTables.map((table) => table.id));
  for (const [at, { marginTableId: id }] of genesis.perps.entries()) {
    if (id < FIRST_LISTED_TABLE_ID || tableIds.has(id)) continue;
    yield [["perps", at, "marginTableId"], `marginTables has no table ${id}`];
  }
  const tokenIndexes = new Set(genesis.tokens.map(({ index }) => index));
  for (const [at, pair] of genesis.spotPairs.entries()) {
    const missing = pair.tokens.find((index) => !tokenIndexes.has(index));
    if (missing !== undefined) yield [["spotPairs", at, "tokens"], `no token has index ${missing}`];
  }
}

function* repeats<Item>(
  section: string,
  items: readonly Item[],
  key: keyof Item & string,
): Generator<Fault> {
  const seen = new Set<unknown>();
  for (const [at, item] of items.entries()) {
    if (seen.has(item[key])) yield [[section, at, key], `${item[key]} is listed twice`];
    seen.add(item[key]);
  }
}

function isWithin(units: number | string, min: number, max: number): boolean {
  return typeof units === "number" && units >= min && units <= max;
}

function areTiersOrdered(tiers: readonly z.output<typeof tier>[]): boolean {
  return tiers.every(({ lowerBound, maxLeverage }, at) => {
    const below = tiers[at - 1];
    if (!below) return lowerBound === "0";
    return Number(lowerBound) > Number(below.lowerBound) && maxLeverage < below.maxLeverage;
  });
}
