import { describe, expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { COIN, DexScenario, ONE } from "../../test/dex-scenario.ts";
import { ALICE, BOB, CAROL, DAVE } from "../../test/scenario.ts";
import { DAY, FUND, NEW_TOKEN } from "../../test/spot-scenario.ts";
import { meta, perpAnnotation, perpDexLimits } from "../views/index.ts";

const OK = { type: "default" };
const dex = "abc";
const NOTE = { coin: COIN, category: "stocks", description: "A", displayName: null, keywords: [] };
const table = (...tiers) => {
  const marginTiers = tiers.map(([usd, maxLeverage]) => ({ lowerBound: usd * 1e6, maxLeverage }));
  return { dex, marginTable: { description: "tiers", marginTiers } };
};

describe("fees on $1,000, at rates of 0.045%, 0.015% and a rebate of 0.002%", () => {
  // Taker, maker and rebate, and then what the deployer and the fund keep of all four legs.
  test.each([
    ["0", false, false, ["0.45", "0.15", "-0.02"], [0, 1.03]],
    ["0.25", false, false, ["0.5625", "0.1875", "-0.02"], [0.2585, 1.034]],
    ["1", false, false, ["0.9", "0.3", "-0.02"], [1.04, 1.04]],
    ["3", false, false, ["2.7", "0.9", "-0.02"], [3.14, 3.14]],
    ["1", true, false, ["0.09", "0.03", "-0.002"], [0.104, 0.104]],
    ["1", false, true, ["0.81", "0.3", "-0.025"], [1.04, 0.855]],
  ])("scale %s, growth mode %s, aligned %s", (scale, isGrowthMode, isAligned, fees, kept) => {
    const ex = new DexScenario();
    ex.launchQuoteToken();
    ex.open({}, NEW_TOKEN);
    ex.operate("setFeeScale", { dex, scale });
    if (isGrowthMode) ex.operate("setGrowthModes", [[COIN, true]]);
    ex.stake(DAVE, 800_000);
    if (isAligned) ex.mustDeploy("enableAlignedQuoteToken", { token: NEW_TOKEN });
    ex.setRates(BOB, { rebate: -20 });
    const [first, second] = [CAROL, BOB].map((maker) => {
      ex.trade(ALICE, "buy", "10", "100", { ...ONE, maker });
      return ex.last.fills.map(([, { fee }]) => fee);
    });
    expect([...first, second[1]]).toEqual(fees);
    expect([ex.cash(DAVE), ex.cash(FUND)]).toEqual(kept);
    ex.expectSoundBooks();
  });

  test("a fee recipient takes the deployer's part, and growth mode counts a tenth of volume", () => {
    const ex = new DexScenario().open();
    ex.operate("setFeeRecipient", { dex, feeRecipient: BOB });
    ex.operate("setGrowthModes", [[COIN, true]]);
    ex.trade(ALICE, "buy", "10", "100", ONE);
    expect([ex.cash(BOB), ex.cash(DAVE)]).toEqual([10_000.06, 0]);
    expect(ex.view("referral", ALICE).cumVlm).toBe("100.0");
  });
});

test("growth mode changes once in 30 days, and excludes a scale above 1", () => {
  const ex = new DexScenario().open();
  const grow = (isOn) => ex.operate("setGrowthModes", [[COIN, isOn]]);
  grow(true);
  expect(ex.operate("setFeeScale", { dex, scale: "1.01" })).toMatch(/Growth mode/);
  ex.jump(30 * DAY - 1);
  expect(grow(false)).toMatch(/30 days/);
  ex.jump(1);
  expect(grow(false)).toEqual(OK);
  ex.operate("setFeeScale", { dex, scale: "1.01" });
  ex.jump(30 * DAY);
  expect(grow(true)).toMatch(/Growth mode/);
});

test("on Mainnet alone the fee scale changes once in 30 days", () => {
  const answers = ["Testnet", "Mainnet"].map((chain) => {
    const ex = new DexScenario().open();
    ex.state.chain = chain;
    return ["0.5", "0.6"].map((scale) => ex.operate("setFeeScale", { dex, scale }))[1];
  });
  expect(answers).toEqual([OK, "This can be changed only once in 30 days."]);
});

const CHANGES = [
  ["setFundingMultipliers", [[COIN, "10"]]],
  ["setFundingInterestRates", [[COIN, "-0.01"]]],
  ["haltTrading", { coin: COIN, isHalted: true }],
  ["setMarginTableIds", [[COIN, 50]]],
  ["insertMarginTable", table([0, 50])],
  ["setFeeRecipient", { dex, feeRecipient: BOB }],
  ["setOpenInterestCaps", [[COIN, 1_000_000]]],
  ["setMarginModes", [[COIN, "normal"]]],
  ["setFeeScale", { dex, scale: "3" }],
  ["setGrowthModes", [[COIN, true]]],
  ["setPerpAnnotation", NOTE],
  ["disableDex", dex],
];

test.each(CHANGES)("%s is for the deployer, and for who is given that variant", (variant, body) => {
  const ex = new DexScenario().open();
  const allow = (name, user, allowed) =>
    ex.operate("setSubDeployers", { dex, subDeployers: [{ variant: name, user, allowed }] });
  allow("setOracle", ALICE, true);
  for (const allowed of [true, false]) allow(variant, CAROL, allowed);
  allow(variant, BOB, true);
  for (const user of [ALICE, CAROL])
    expect(ex.operate(variant, body, user)).toMatch(/Invalid perp/);
  expect(ex.operate(variant, body, BOB)).toEqual(OK);
});

test("a sub-deployer can list assets, but cannot appoint others", () => {
  const ex = new DexScenario().open();
  const subDeployers = [{ variant: "registerAsset", user: BOB, allowed: true }];
  ex.operate("setSubDeployers", { dex, subDeployers });
  expect(ex.list("TWO", null, BOB)).toEqual(OK);
  expect(ex.operate("setSubDeployers", { dex, subDeployers }, BOB)).toMatch(/Invalid perp/);
});

const grant = (variant) => ({ variant, user: BOB, allowed: true });
const pair = (first, second) => [
  [COIN, first],
  ["abc:TWO", second],
];

test.each([
  ["setFundingMultipliers", pair("2", "10.1"), /0 to 10/],
  ["setFundingMultipliers", pair("2", "2").toReversed(), /sorted/],
  ["setFundingMultipliers", [["BTC", "2"]], /BTC/],
  ["setFundingInterestRates", pair("0", "-0.011"), /-0.01 to 0.01/],
  ["setMarginTableIds", pair(5, 0), /table 0/],
  ["setOpenInterestCaps", pair(1_000_000, 999_999), /at least 1000000/],
  ["setMarginModes", pair("normal", "noCross"), /cannot be disabled/],
  ["setGrowthModes", pair(true, false), /change nothing/],
  ["setFeeScale", { dex, scale: "3.01" }, /0 to 3/],
  [
    "setSubDeployers",
    { dex, subDeployers: ["setOracle", "setSubDeployers"].map(grant) },
    /variant/,
  ],
  ["insertMarginTable", table(), /1 to 3 tiers/],
  ["insertMarginTable", table([0, 51]), /1 to 3 tiers/],
  ["insertMarginTable", table([0, 0]), /1 to 3 tiers/],
  ["insertMarginTable", table([1, 10]), /1 to 3 tiers/],
  ["insertMarginTable", table([0, 10], [5, 20]), /1 to 3 tiers/],
  ["insertMarginTable", table([0, 9], [1, 8], [2, 7], [3, 6]), /1 to 3 tiers/],
  ["setPerpAnnotation", { ...NOTE, category: "x".repeat(16) }, /Category/],
  ["setPerpAnnotation", { ...NOTE, description: "x".repeat(401) }, /Description/],
  ["setPerpAnnotation", { ...NOTE, displayName: "x".repeat(10) }, /Display name/],
  ["setPerpAnnotation", { ...NOTE, keywords: ["a", "b", "c"] }, /keywords/],
  ["setPerpAnnotation", { ...NOTE, keywords: ["x".repeat(11)] }, /Keyword/],
])("bad %s (case %#) changes nothing", (variant, body, error) => {
  const ex = new DexScenario().open();
  ex.list("TWO");
  const shown = () => [ex.view("perpDexs"), meta(ex.dex), ex.view("perpCategories")];
  const before = shown();
  expect(ex.operate(variant, body)).toMatch(error);
  expect(shown()).toEqual(before);
});

test("an inserted table gets the next id, and its tiers limit positions", () => {
  const ex = new DexScenario().open();
  ex.operate("insertMarginTable", table([0, 20], [5000, 5]));
  ex.operate("setMarginTableIds", [[COIN, 51]]);
  expect(meta(ex.dex).universe[0]).toMatchObject({ marginTableId: 51, maxLeverage: 20 });
  expect(ex.order(ALICE, "buy", "51", "100", "Gtc", ONE).error).toMatch(/margin tier/);
});

test("a cap stops new positions, and cannot go under half of the open interest", () => {
  const ex = new DexScenario().open();
  ex.trade(ALICE, "buy", "10", "100", ONE);
  const cap = (usd) => ex.operate("setOpenInterestCaps", [[COIN, usd * 1e6]]);
  expect([cap(999), cap(1000)]).toEqual([expect.stringMatching(/half/), OK]);
  expect(ex.order(BOB, "buy", "1", "100", "Gtc", ONE).error).toMatch(/capped/);
  expect(perpDexLimits(ex.dex).coinToOiCap).toEqual([[COIN, "1000.0"]]);
});

test("cross margin can be enabled later", () => {
  const ex = new DexScenario().open({ marginMode: "noCross" });
  expect(ex.leverage(ALICE, 5, ONE.a)).toEqual(expect.any(String));
  ex.operate("setMarginModes", [[COIN, "normal"]]);
  expect(ex.leverage(ALICE, 5, ONE.a)).toEqual(OK);
});

test("an annotation is shown without its empty labels", () => {
  const ex = new DexScenario().open();
  ex.operate("setPerpAnnotation", { ...NOTE, keywords: ["k"] });
  expect(perpAnnotation(ex.dex.markets[0])).toEqual({
    category: "stocks",
    description: "A",
    keywords: ["k"],
  });
  expect(ex.view("perpCategories")).toEqual([[COIN, "stocks"]]);
});

realTest("a new dex has the fields of the recorded xyz, and its limits", () => {
  const ex = new DexScenario().open();
  const xyz = realJson("api/info/perpDexs/mainnet-2026-06-01.json").response[1];
  const ours = ex.view("perpDexs")[1];
  expect(Object.keys(ours)).toEqual(Object.keys(xyz));
  expect(ours.deployerFeeScale).toBe(xyz.deployerFeeScale);
  expect(ours.lastDeployerFeeScaleChangeTime).toBe(xyz.lastDeployerFeeScaleChangeTime);
  const limits = realJson("api/info/perpDexLimits/mainnet-2025-12-13-xyz.json").response;
  expect(perpDexLimits(ex.dex)).toEqual({ ...limits, coinToOiCap: [] });
});
