import { field, outcomeTemplate, parseUnits, timeText, USD_DECIMALS } from "@hl-replica/protocol";
import { z } from "zod";
import { MAX_DEXES } from "../hip3/new-dex.ts";
import { ASSETS_PER_DEX } from "../markets.ts";
import { MAX_PX } from "../orders/traded-market.ts";
import {
  areTiersOrdered,
  FIRST_LISTED_TABLE_ID,
  MAX_LEVERAGE,
} from "../perps/margin/margin-table.ts";
import { freeName, hype, isWithin, name, positiveUsd, ratio, signedUsd, usd } from "./amounts.ts";
import { referenceFaults } from "./references.ts";
import { book, mode, order, position } from "./trading-schema.ts";

/**
 * Versions 1 to 3 differ only in the built-in sections that stand for those which a file leaves out.
 * What version 4 adds is optional and has no default here, so an older file reads as it always did.
 */
export const GENESIS_VERSION = 4;

/** The node's form, or that with a space for the T or a Z at the end. */
const time = z
  .string()
  .transform((text) => text.replace(" ", "T").replace(/Z$/, ""))
  .pipe(timeText);

const perpFields = z.strictObject({
  name,
  szDecimals: field.uint.max(USD_DECIMALS),
  marginTableId: field.uint.min(1),
  /** The first mark, and without `oraclePx` the first oracle too. */
  px: field.decimal,
  oraclePx: field.decimal.optional(),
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
});

const hasPx = z.refine<{ px: string; szDecimals: number }>(
  ({ px, szDecimals }) => isWithin(parseUnits(px, USD_DECIMALS - szDecimals), 1, MAX_PX),
  {
    path: ["px"],
    error: "expected a positive price with at most 6 - szDecimals decimals",
    when: ({ issues }) => issues.length === 0,
  },
);

const perp = perpFields.check(hasPx);

const hip3Perp = perpFields
  .omit({ pricing: true })
  .extend({
    name: freeName,
    interestRate: field.signedDecimal
      .refine((text) => Math.abs(Number(text)) <= 0.01, "expected -0.01 to 0.01")
      .default("0.0001"),
    growthMode: z.literal("enabled").optional(),
    lastGrowthModeChangeTime: time.optional(),
  })
  .check(hasPx);

const tier = z.strictObject({ lowerBound: usd, maxLeverage: field.uint.min(1).max(MAX_LEVERAGE) });

const marginTable = z.strictObject({
  id: field.uint.min(FIRST_LISTED_TABLE_ID),
  description: z.string().max(100).default(""),
  marginTiers: z
    .array(tier)
    .min(1)
    .refine(
      (tiers) => areTiersOrdered(tiers.map((t) => ({ ...t, lowerBound: Number(t.lowerBound) }))),
      "expected lower bounds that rise from 0, and leverage that falls",
    ),
});

const dex = z.strictObject({
  name: freeName,
  deployer: field.address,
  fullName: z.string().max(100).default(""),
  collateralToken: field.uint.default(0),
  oracleUpdater: field.address.nullable().default(null),
  feeRecipient: field.address.nullable().default(null),
  subDeployers: z.array(z.tuple([name, z.array(field.address)])).default([]),
  deployerFeeScale: ratio(3).default("1"),
  lastDeployerFeeScaleChangeTime: time.default("1970-01-01T00:00:00"),
  totalOiCap: ratio(1e12).optional(),
  oiSzCapPerPerp: ratio(1e15)
    .refine((text) => !text.includes("."), "expected a whole number")
    .optional(),
  maxTransferNtl: usd.optional(),
  marginTables: z.array(marginTable).optional(),
  perps: z.array(hip3Perp).max(ASSETS_PER_DEX),
});

const token = z.strictObject({
  name: freeName,
  szDecimals: field.uint.max(18),
  weiDecimals: field.uint.max(18),
  index: field.uint,
  tokenId: field.bytes16,
  isCanonical: z.boolean().default(false),
  fullName: z.string().max(100).nullable().default(null),
  evmContract: z
    .strictObject({ address: field.address, evm_extra_wei_decimals: z.int().min(-18).max(18) })
    .nullish(),
  deployerTradingFeeShare: ratio(1).optional(),
});

const spotPair = z.strictObject({
  tokens: z.tuple([field.uint, field.uint]),
  name,
  index: field.uint,
  isCanonical: z.boolean().default(false),
  /** The first mark. Without it the pair has no price band until it trades. */
  px: field.decimal.nullable().default(null),
});

const account = z.strictObject({
  user: field.address,
  /** Before what its cross positions have cost. It is negative if their gains have been taken out. */
  usd: signedUsd,
  delegatedHype: hype.default("0"),
  undelegatedHype: hype.default("0"),
  /** Spot balances, by the token's name. */
  tokens: z.record(z.string(), field.decimal).default({}),
  /** Counts toward what needs a lifetime volume, but not toward a fee tier. */
  volume: usd.default("0"),
  /** HYPE on HyperEVM. */
  evm: hype.default("0"),
  /** Like `usd`, by HIP-3 dex. */
  dexUsd: z.record(z.string(), signedUsd).optional(),
  /** In USDC. Without one, a balance has cost its value at the mark. */
  tokenCosts: z.record(z.string(), field.decimal).optional(),
  /** In the reserves, by token. Neither changes a balance. */
  supplied: z.record(z.string(), field.decimal).optional(),
  borrowed: z.record(z.string(), field.decimal).optional(),
  mode: mode.optional(),
  positions: z.array(position).optional(),
  agents: z
    .array(z.strictObject({ address: field.address, name: z.string().max(16).default("") }))
    .max(100)
    .optional(),
});

const staking = z.strictObject({
  validatorStake: hype.refine((text) => text !== "0", "expected more than 0").default("400000000"),
  rewardReserve: hype.default("400000000"),
  epochRounds: field.uint.min(1).default(100_000),
  epochSeconds: field.uint.min(1).max(31_536_000).default(5400),
  maxActive: field.uint.min(1).default(24),
});

const protocolVault = z.strictObject({
  user: field.address,
  leader: field.address,
  usd,
  feePercent: field.uint.max(100).default(1),
  children: z.array(field.address).max(100).default([]),
});

const reserve = z.strictObject({
  token: name,
  ltv: ratio(0.9).default("0"),
  supplyCap: field.decimal,
  userSupplyCap: field.decimal,
  borrowCap: field.decimal.default("0"),
  userBorrowCap: field.decimal.default("0"),
  /** What there is to borrow from the start. Nobody owns it. */
  supplied: field.decimal.default("0"),
  perp: name.nullable().default(null),
});

const series = z.strictObject({
  class: z.enum(["priceBinary", "priceBucket"]),
  underlying: name,
  period: z.string().regex(/^[1-9]\d{0,2}[mhd]$/, 'expected a period such as "15m", "4h" or "1d"'),
  offsetMinutes: field.uint.max(1440).default(0),
  widthBps: field.uint.min(1).max(5000).default(200),
});

const sections = z.strictObject({
  version: z.literal([1, 2, 3, GENESIS_VERSION], {
    error: `expected 1, 2, 3 or ${GENESIS_VERSION}. A higher version needs a newer hl-replica`,
  }),
  chain: field.chain,
  validators: z.array(field.address).min(1),
  perps: z.array(perp).max(ASSETS_PER_DEX),
  marginTables: z.array(marginTable),
  tokens: z.array(token),
  spotPairs: z.array(spotPair),
  accounts: z.array(account),
  backstop: z.strictObject({ user: field.address, usd }).nullable(),
  liquidators: z.array(field.address),
  hypePx: positiveUsd,
  staking: staking.prefault({}),
  protocolVault: protocolVault.nullable().default(null),
  reserves: z.array(reserve).default([]),
  outcomeTemplates: z.array(outcomeTemplate).default([]),
  recurringOutcomes: z.array(series).default([]),
  addressRateLimits: z.boolean().default(false),
  dexes: z
    .array(dex)
    .max(MAX_DEXES - 1)
    .optional(),
  books: z.array(book).optional(),
  orders: z.array(order).optional(),
});

/** The state before block 1. */
export type Genesis = z.output<typeof sections>;
export type GenesisInput = z.input<typeof sections>;

export const genesisSchema: z.ZodType<Genesis> = sections.superRefine(
  (genesis, ctx) => {
    for (const [path, message] of referenceFaults(genesis)) {
      ctx.addIssue({ code: "custom", path, message });
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);
