// HIP-1 to HIP-4. The server keeps these decimals as text, so they are signed as written.
import { z } from "zod";
import { address, decimalText, flag, omissible, signedDecimal, uint } from "../../input/fields.ts";
import {
  DOCUMENTED,
  declare,
  declareVariants,
  longText,
  oneOf,
  orNull,
  percent,
  shortText,
} from "./declare.ts";
import { questionSettlement, templateInstance, wordedSettlement } from "./outcome-terms.ts";

const dex = shortText;
const coin = shortText;
const token = uint;
const oneToken = z.object({ token });

export const marginMode = z.enum(["normal", "noCross", "strictIsolated"]);

function byCoin<Value extends z.ZodType>(
  value: Value,
): z.ZodArray<z.ZodTuple<[z.ZodString, Value], null>> {
  return z.array(z.tuple([coin, value]));
}

const listing = { coin, szDecimals: uint, oraclePx: decimalText, marginTableId: uint };
const dexSchema = orNull(
  z.object({ fullName: shortText, collateralToken: token, oracleUpdater: orNull(address) }),
);

export const DEPLOYMENT_ACTIONS = [
  declareVariants("spotDeploy", "Deploys and manages tokens, pairs and outcomes", DOCUMENTED, {
    registerToken2: z.object({
      spec: z.object({ name: shortText, szDecimals: uint, weiDecimals: uint }),
      maxGas: uint,
      fullName: omissible(shortText),
    }),
    userGenesis: z.object({
      token,
      userAndWei: z.array(z.tuple([address, decimalText])),
      existingTokenAndWei: z.array(z.tuple([token, decimalText])),
      blacklistUsers: omissible(z.array(z.tuple([address, z.boolean()]))),
    }),
    genesis: z.object({ token, maxSupply: decimalText, noHyperliquidity: flag }),
    registerSpot: z.object({ tokens: z.tuple([token, token]) }),
    registerHyperliquidity: z.object({
      spot: uint,
      startPx: decimalText,
      orderSz: decimalText,
      nOrders: uint,
      nSeededLevels: omissible(uint),
    }),
    setDeployerTradingFeeShare: z.object({ token, share: percent }),
    enableQuoteToken: oneToken,
    disableQuoteToken: oneToken,
    enableAlignedQuoteToken: oneToken,
    disableAlignedQuoteToken: oneToken,
    requestEvmContract: z.object({ token, address, evmExtraWeiDecimals: z.int() }),
    outcome: oneOf({
      registerStandaloneOutcomeFromTemplate: templateInstance,
      registerQuestionFromTemplate: z.object({
        questionTemplateInstance: templateInstance,
        namedOutcomeTemplateInstances: z.array(templateInstance),
      }),
      settleOutcome: wordedSettlement,
      settleQuestion2: questionSettlement,
    }),
  }),
  declare("finalizeEvmContract", "Confirms a token's link to an ERC-20", DOCUMENTED, {
    token,
    input: z.union([
      z.object({ create: z.object({ nonce: uint }) }),
      z.enum(["firstStorageSlot", "customStorageSlot"]),
    ]),
  }),
  declare("authorizeAqav2Role", "Stakes for a role in an aligned quote token", DOCUMENTED, {
    token,
    role: z.enum(["technical", "treasury"]),
  }),
  declareVariants("perpDeploy", "Deploys and operates a HIP-3 dex", DOCUMENTED, {
    registerAsset2: z.object({
      maxGas: orNull(uint),
      assetRequest: z.object({ ...listing, marginMode }),
      dex,
      schema: dexSchema,
    }),
    registerAsset: z.object({
      maxGas: orNull(uint),
      assetRequest: z.object({ ...listing, onlyIsolated: z.boolean() }),
      dex,
      schema: dexSchema,
    }),
    setOracle: z.object({
      dex,
      oraclePxs: byCoin(decimalText),
      markPxs: z.array(byCoin(decimalText)),
      externalPerpPxs: byCoin(decimalText),
    }),
    setFundingMultipliers: byCoin(decimalText),
    setFundingInterestRates: byCoin(signedDecimal),
    haltTrading: z.object({ coin, isHalted: z.boolean() }),
    setMarginTableIds: byCoin(uint),
    insertMarginTable: z.object({
      dex,
      marginTable: z.object({
        description: shortText,
        marginTiers: z.array(z.object({ lowerBound: uint, maxLeverage: uint })),
      }),
    }),
    setFeeRecipient: z.object({ dex, feeRecipient: address }),
    setOpenInterestCaps: byCoin(uint),
    setSubDeployers: z.object({
      dex,
      subDeployers: z.array(z.object({ variant: shortText, user: address, allowed: z.boolean() })),
    }),
    setMarginModes: byCoin(marginMode),
    setFeeScale: z.object({ dex, scale: decimalText }),
    setGrowthModes: byCoin(z.boolean()),
    setPerpAnnotation: z.object({
      coin,
      category: shortText,
      description: longText,
      displayName: orNull(shortText),
      keywords: z.array(shortText),
    }),
    disableDex: dex,
  }),
  declare(
    "hip3LiquidatorTransfer",
    "Funds a dex's backstop liquidator, or takes the principal back",
    DOCUMENTED,
    { dex, ntl: uint, isDeposit: z.boolean() },
  ),
  declare(
    "activateOutcomeDeployer",
    "Stakes for the right to deploy outcomes, or gives it up",
    { basis: "assumed", needsOwnKey: true },
    { isDeactivate: z.boolean() },
  ),
  declareVariants(
    "userOutcome",
    "Turns quote tokens into outcome shares, and back",
    { basis: "documented", onBehalfOf: "subAccount" },
    {
      splitOutcome: z.object({ outcome: uint, amount: decimalText }),
      mergeOutcome: z.object({ outcome: uint, amount: orNull(decimalText) }),
      mergeQuestion: z.object({ question: uint, amount: orNull(decimalText) }),
      negateOutcome: z.object({ question: uint, outcome: uint, amount: decimalText }),
    },
  ),
] as const;
