import { createdAddress } from "@hl-replica/protocol";
import * as make from "../actions.ts";
import { jump } from "../records.ts";
import { ALICE, BOB } from "../scenario.ts";
import { row } from "./user-rows.ts";

const spot = (variant) => ({ type: "spotDeploy", ...variant });
const token = 3;
const LAUNCH = [
  { registerToken2: { spec: { name: "NEW", szDecimals: 2, weiDecimals: 8 }, maxGas: 1e12 } },
  { userGenesis: { token, userAndWei: [[ALICE, "1000"]], existingTokenAndWei: [] } },
  { genesis: { token, maxSupply: "1000", noHyperliquidity: true } },
  { registerSpot: { tokens: [token, 0] } },
  { registerHyperliquidity: { spot: 2, startPx: "1", orderSz: "0", nOrders: 0 } },
  { setDeployerTradingFeeShare: { token, share: "0%" } },
  { enableQuoteToken: { token } },
  { enableAlignedQuoteToken: { token } },
  { disableQuoteToken: { token } },
  { disableAlignedQuoteToken: { token } },
  { requestEvmContract: { token, address: createdAddress(ALICE, 0), evmExtraWeiDecimals: 0 } },
].map(spot);

const coin = "abc:X";
const dex = "abc";
const DEX = [make.registerAsset("X", true), (ex) => jump(ex, 3000)];
const PXS = [[coin, "100"]];
const listing = { coin: "abc:Y", szDecimals: 2, oraclePx: "1", marginTableId: 10 };
const marginTiers = [{ lowerBound: 0, maxLeverage: 5 }];
const DEX_CHANGES = {
  registerAsset2: make.registerAsset("Y").registerAsset2,
  registerAsset: { assetRequest: { ...listing, onlyIsolated: true }, dex },
  setOracle: { dex, oraclePxs: PXS, markPxs: [], externalPerpPxs: PXS },
  setFundingMultipliers: [[coin, "2"]],
  setFundingInterestRates: [[coin, "0"]],
  haltTrading: { coin, isHalted: true },
  setMarginTableIds: [[coin, 5]],
  insertMarginTable: { dex, marginTable: { description: "", marginTiers } },
  setFeeRecipient: { dex, feeRecipient: BOB },
  setOpenInterestCaps: [[coin, 1e12]],
  setSubDeployers: { dex, subDeployers: [{ variant: "setOracle", user: BOB, allowed: true }] },
  setMarginModes: [[coin, "normal"]],
  setFeeScale: { dex, scale: "0.5" },
  setGrowthModes: [[coin, true]],
  setPerpAnnotation: { coin, category: "a", description: "b", keywords: [] },
  disableDex: dex,
};
const liquidator = (isDeposit) => ({ type: "hip3LiquidatorTransfer", dex, ntl: 1e9, isDeposit });

const words = { nameAndDescription: ["a", "b"], keywordToHint: [] };
export const TEMPLATES = [
  { id: "one", role: { standaloneOutcome: { sideNames: ["Yes", "No"] } }, ...words },
  { id: "ask", role: "question", ...words },
  { id: "answer", role: { questionOutcome: { parent: "ask" } }, ...words },
];
const instance = (id) => ({ id, keywordToValue: [] });
const outcome = (variant) => spot({ outcome: variant });
const ACTIVATE = { type: "activateOutcomeDeployer", isDeactivate: false };
const STANDALONE = outcome({ registerStandaloneOutcomeFromTemplate: instance("one") });
const QUESTION = outcome({
  registerQuestionFromTemplate: {
    questionTemplateInstance: instance("ask"),
    namedOutcomeTemplateInstances: [instance("answer")],
  },
});
/** Another deployer is as wrong a party as a user who is none. */
const rival = (ex) => ex.must(BOB, ACTIVATE);
const questionOf = (ex) => [...ex.state.outcomes.questions.values()][0];
const verdict = ({ id, name, description, sideNames }) => {
  const nameAndDescription = [name, description];
  return { outcome: id, settleFraction: "1", details: "", nameAndDescription, sideNames };
};
const shares = (name, body) => (ex) => {
  const { id, named } = questionOf(ex);
  return { type: "userOutcome", [name]: body(named[0].id, id) };
};
const SPLIT = shares("splitOutcome", (id) => ({ outcome: id, amount: "10" }));
const NEGATE = shares("negateOutcome", (id, question) => ({ question, outcome: id, amount: "10" }));
const HOLDING = [ACTIVATE, QUESTION, SPLIT];

export const DEPLOYMENT = [
  ...LAUNCH.map((action, at) => row(action, LAUNCH.slice(0, at), at > 0 ? /deployer/ : null)),
  row({ type: "finalizeEvmContract", token, input: { create: { nonce: 0 } } }, LAUNCH, /this user/),
  row({ type: "authorizeAqav2Role", token: 0, role: "treasury" }),
  ...Object.entries(DEX_CHANGES).map(([name, body]) =>
    row({ type: "perpDeploy", [name]: body }, DEX, /Invalid perp deployer/),
  ),
  row(
    liquidator(false),
    [...DEX, make.sendAsset(ALICE, "USDC", "1000", { destinationDex: dex }), liquidator(true)],
    /Only the principal/,
  ),
  row(STANDALONE, [ACTIVATE], /Invalid outcome deployer/),
  row(QUESTION, [ACTIVATE], /Invalid outcome deployer/),
  row(
    (ex) => outcome({ settleOutcome: verdict([...ex.state.outcomes.live][0]) }),
    [ACTIVATE, STANDALONE, rival],
    /Invalid outcome deployer/,
  ),
  row(
    (ex) => {
      const { id, named, name, description } = questionOf(ex);
      const settlements = { outcomeSettlements: named.map(verdict) };
      const nameAndDescription = [name, description];
      return outcome({ settleQuestion2: { question: id, ...settlements, nameAndDescription } });
    },
    [ACTIVATE, QUESTION, rival],
    /Invalid outcome deployer/,
  ),
  row(SPLIT, [ACTIVATE, QUESTION]),
  row(
    shares("mergeOutcome", (id) => ({ outcome: id, amount: "10" })),
    HOLDING,
  ),
  row(NEGATE, HOLDING),
  row(
    shares("mergeQuestion", (_, question) => ({ question, amount: "10" })),
    [...HOLDING, NEGATE],
  ),
];
