// What a fork reads of each answer. Other keys are passed over, and those of later years are optional.
import { field, timeText } from "@hl-replica/protocol";
import { z } from "zod";

const decimal = field.decimalText;
const signed = field.signedDecimal;
const byCoin = z.array(z.tuple([z.string(), signed])).default([]);

export const meta = z.object({
  universe: z.array(
    z.object({
      name: z.string(),
      szDecimals: field.uint.max(6),
      maxLeverage: field.uint,
      marginTableId: field.uint.optional(),
      onlyIsolated: z.boolean().optional(),
      isDelisted: z.boolean().optional(),
      marginMode: z.string().optional(),
      growthMode: z.string().optional(),
      lastGrowthModeChangeTime: timeText.optional(),
    }),
  ),
  marginTables: z
    .array(
      z.tuple([
        field.uint,
        z.object({
          description: z.string(),
          marginTiers: z.array(z.object({ lowerBound: decimal, maxLeverage: field.uint })),
        }),
      ]),
    )
    .default([]),
  collateralToken: field.uint.default(0),
});
export type Meta = z.output<typeof meta>;

const prices = z.object({ markPx: decimal.nullish(), oraclePx: decimal.nullish() });
export type Prices = z.output<typeof prices>;
export const metaAndAssetCtxs = z.tuple([meta, z.array(prices)]);

export const spotMeta = z.object({
  universe: z.array(
    z.object({
      tokens: z.tuple([field.uint, field.uint]),
      name: z.string(),
      index: field.uint,
      isCanonical: z.boolean().default(false),
    }),
  ),
  tokens: z.array(
    z.object({
      name: z.string(),
      szDecimals: field.uint.max(18),
      weiDecimals: field.uint.max(18),
      index: field.uint,
      tokenId: field.bytes16,
      isCanonical: z.boolean().default(false),
      evmContract: z.object({ address: field.address, evm_extra_wei_decimals: z.int() }).nullish(),
      fullName: z.string().nullish(),
      deployerTradingFeeShare: decimal.optional(),
    }),
  ),
});

export const spotMetaAndAssetCtxs = z.tuple([
  spotMeta,
  z.array(prices.extend({ coin: z.string() })),
]);

export const allMids = z.record(z.string(), decimal);

const dex = z.object({
  name: z.string(),
  fullName: z.string().default(""),
  deployer: field.address,
  oracleUpdater: field.address.nullish(),
  feeRecipient: field.address.nullish(),
  subDeployers: z.array(z.tuple([z.string(), z.array(field.address)])).optional(),
  deployerFeeScale: decimal.optional(),
  lastDeployerFeeScaleChangeTime: timeText.optional(),
  assetToStreamingOiCap: byCoin,
  assetToFundingMultiplier: byCoin,
  assetToFundingInterestRate: byCoin,
});
export type Dex = z.output<typeof dex>;
/** The main dex is the null in front. */
export const perpDexs = z.tuple([z.null()], dex).transform(([, ...dexes]) => dexes);

export const perpDexLimits = z.object({
  totalOiCap: decimal,
  oiSzCapPerPerp: decimal,
  maxTransferNtl: decimal,
});

const leverage = z.object({
  type: z.enum(["cross", "isolated"]),
  value: field.uint.min(1),
  rawUsd: signed.default("0"),
});
export type Leverage = z.output<typeof leverage>;

const position = z.object({
  coin: z.string(),
  szi: signed,
  leverage,
  positionValue: decimal,
  unrealizedPnl: signed,
  maxLeverage: field.uint.min(1).optional(),
  cumFunding: z.object({ allTime: signed, sinceOpen: signed, sinceChange: signed }).optional(),
});
export type Position = z.output<typeof position>;

export const clearinghouseState = z.object({
  marginSummary: z.object({ accountValue: signed }),
  crossMarginSummary: z.object({ accountValue: signed }),
  assetPositions: z.array(z.object({ position }).transform((entry) => entry.position)),
});
export type ClearinghouseState = z.output<typeof clearinghouseState>;

export const spotClearinghouseState = z.object({
  balances: z.array(
    z.object({
      coin: z.string(),
      token: field.uint.optional(),
      total: signed,
      entryNtl: signed.default("0"),
      supplied: decimal.default("0"),
      borrowed: decimal.default("0"),
    }),
  ),
  portfolioMarginEnabled: z.boolean().optional(),
  tokenToAvailableAfterMaintenance: z.unknown().optional(),
});
export type SpotState = z.output<typeof spotClearinghouseState>;

const share = z.object({ value: decimal });
export const borrowLendUserState = z.object({
  tokenToState: z.array(z.tuple([field.uint, z.object({ supply: share, borrow: share })])),
});

export const reserveStates = z.array(z.tuple([field.uint, z.object({ ltv: decimal })]));

export const userAbstraction = z.enum([
  "default",
  "disabled",
  "dexAbstraction",
  "unifiedAccount",
  "portfolioMargin",
]);
export type Mode = z.output<typeof userAbstraction>;

export const activeAssetData = z.object({ leverage, markPx: decimal.optional() });

const order = z.object({
  coin: z.string(),
  side: z.enum(["B", "A"]),
  limitPx: decimal,
  sz: decimal,
  oid: field.uint,
  timestamp: field.uint,
  origSz: decimal.optional(),
  cloid: field.cloid.nullish(),
  reduceOnly: z.boolean().optional(),
  tif: z.string().nullish(),
  orderType: z.string().default("Limit"),
  isTrigger: z.boolean().default(false),
  triggerPx: decimal.default("0"),
  triggerCondition: z.string().default(""),
  isPositionTpsl: z.boolean().optional(),
});
export type Order = z.output<typeof order>;

/** `openOrders` fits too, with the defaults. */
export const openOrders = z.array(order.extend({ children: z.array(order).default([]) }));
export type OpenOrders = z.output<typeof openOrders>;

const levels = z.array(z.object({ px: decimal, sz: decimal, n: field.uint }));
export const l2Book = z.object({ levels: z.tuple([levels, levels]) });
export type L2Book = z.output<typeof l2Book>;
