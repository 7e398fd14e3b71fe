import { describe, expect, test } from "vitest";
import { ALICE, BOB, CAROL, DAVE, VALIDATOR } from "../../test/scenario.ts";
import { DAY, FUND, NEW_ASSET, NEW_TOKEN, SpotScenario } from "../../test/spot-scenario.ts";

const token = NEW_TOKEN;
const OK = { type: "default" };
const INTEREST_ADDRESS = `0x50${"0".repeat(37)}3`;

const undelegate = (ex, hype) =>
  ex.act(DAVE, {
    type: "tokenDelegate",
    validator: VALIDATOR,
    wei: hype * 1e8,
    isUndelegate: true,
  });

function quoted() {
  const ex = new SpotScenario();
  ex.launchQuoteToken();
  return ex;
}

function activate(ex) {
  const stakers = { technicalStaker: BOB, treasuryStaker: CAROL };
  const addresses = { treasuryEvmAddress: CAROL, evmRebalanceContract: BOB };
  return ex.vote("validatorL1Vote", { E: { token, ...stakers, ...addresses } });
}

function authorize(ex, user, role) {
  ex.stake(user, 500_000);
  ex.must(user, { type: "authorizeAqav2Role", token, role });
}

test("a quote token needs its deployer, no fee share and 200,000 staked HYPE", () => {
  const ex = new SpotScenario();
  ex.launchToken();
  const enable = (user) => ex.deploy("enableQuoteToken", { token }, user);
  expect(enable(BOB)).toMatch(/deployer/);
  expect(enable()).toMatch(/no fee share/);
  ex.mustDeploy("setDeployerTradingFeeShare", { token, share: "0%" });
  ex.stake(DAVE, 199_999);
  expect(enable()).toMatch(/200000 delegated HYPE/);
  ex.stake(DAVE, 1);
  expect(enable()).toEqual(OK);
  expect(enable()).toMatch(/already/);
});

test("the stake is bound for three years, even if the token is disabled", () => {
  const ex = quoted();
  ex.mustDeploy("disableQuoteToken", { token });
  ex.jump(3 * 365 * DAY - 1);
  expect(undelegate(ex, 200_000)).toEqual(expect.any(String));
  ex.jump(1);
  expect(undelegate(ex, 200_000)).toEqual(OK);
});

describe("AQAv1", () => {
  test("it needs 800,000 more, and is disabled only after the quote token", () => {
    const ex = quoted();
    ex.stake(DAVE, 799_999);
    expect(ex.deploy("enableAlignedQuoteToken", { token })).toMatch(/800000/);
    ex.stake(DAVE, 1);
    ex.mustDeploy("enableAlignedQuoteToken", { token });
    expect(ex.deploy("disableAlignedQuoteToken", { token })).toMatch(/must come first/);
    ex.mustDeploy("disableQuoteToken", { token });
    ex.mustDeploy("disableAlignedQuoteToken", { token });
    expect(ex.view("alignedQuoteTokenInfo", ex.state.spot.tokens.get(token))).toBeNull();
  });

  // Half of 3.65% a year on two million is 100 a day, and three days have begun.
  test.each([
    [3, "1000", 300],
    [3, "120", 120],
    [2, "1000", 0],
  ])("ended under hardfork %i with %s set aside, it pays %i", (hardfork, setAside, paid) => {
    const ex = quoted();
    ex.hardfork = hardfork;
    ex.state.governance.riskFreeRate = 3_650_000;
    ex.stake(DAVE, 800_000);
    ex.mustDeploy("enableAlignedQuoteToken", { token });
    ex.send(ALICE, INTEREST_ADDRESS, "NEW", setAside);
    ex.midnight();
    ex.midnight();
    const before = ex.total(FUND, "NEW");
    ex.mustDeploy("disableQuoteToken", { token });
    ex.mustDeploy("disableAlignedQuoteToken", { token });
    expect(ex.total(FUND, "NEW") - before).toBe(paid);
    ex.expectSoundBooks();
  });

  test("its pairs have 20% less taker fee, 50% more rebate and 20% more volume", () => {
    const ex = quoted();
    ex.fund(DAVE, { HYPE: "500" });
    ex.mustDeploy("registerSpot", { tokens: [1, token] });
    ex.stake(DAVE, 800_000);
    ex.mustDeploy("enableAlignedQuoteToken", { token });
    ex.fund(CAROL, { PURR: "1000" });
    ex.setRates(ALICE, { rebate: -20 });
    ex.trade(CAROL, "sell", "1000", "0.2", { a: NEW_ASSET + 1, maker: ALICE });
    expect(ex.last.fills.map(([, { fee }]) => fee)).toEqual(["-0.006", "0.112"]);
    expect(ex.view("referral", CAROL).cumVlm).toBe("240.0");
    ex.expectSoundBooks();
  });

  test("it owes half of the rate on what is outside its system address", () => {
    const ex = quoted();
    ex.stake(DAVE, 800_000);
    ex.mustDeploy("enableAlignedQuoteToken", { token });
    ex.fund(VALIDATOR, { usd: "1" });
    expect(ex.vote("validatorL1Stream", { riskFreeRate: "0.0365" })).toEqual(OK);
    ex.send(BOB, `0x20${"0".repeat(37)}3`, "NEW", "500000");
    ex.midnight();
    const info = ex.view("alignedQuoteTokenInfo", ex.state.spot.tokens.get(token));
    expect(info.dailyAmountOwed.at(-1)).toEqual(["2026-01-02", "75.0"]);
    expect(info.predictedRate).toBe("0.0365");
  });
});

describe("AQAv2", () => {
  test("validators can activate it once both deployers have staked", () => {
    const ex = quoted();
    expect(ex.act(BOB, { type: "authorizeAqav2Role", token, role: "technical" })).toMatch(/500000/);
    authorize(ex, BOB, "technical");
    expect(activate(ex)).toMatch(/Both deployers/);
    authorize(ex, CAROL, "treasury");
    expect(activate(ex)).toEqual({ type: "validatorVote", data: true });
  });

  test("it frees the stake of the first version, which could no longer be disabled", () => {
    const ex = quoted();
    ex.stake(DAVE, 800_000);
    ex.mustDeploy("enableAlignedQuoteToken", { token });
    authorize(ex, BOB, "technical");
    authorize(ex, CAROL, "treasury");
    activate(ex);
    ex.jump(2 * DAY);
    expect(undelegate(ex, 800_000)).toEqual(OK);
  });

  // The official example. Two million at 3.65% a year is 200 a day.
  test("from 1 January, 30 days are paid on 7 February and on 9 March; a shortfall waits", () => {
    const ex = quoted();
    ex.state.governance.riskFreeRate = 3_650_000;
    authorize(ex, BOB, "technical");
    authorize(ex, CAROL, "treasury");
    activate(ex);
    ex.send(ALICE, INTEREST_ADDRESS, "NEW", "11000");
    const payments = [];
    for (let day = 1; day < 70; day++) {
      if (day === 69) ex.send(ALICE, INTEREST_ADDRESS, "NEW", "9000");
      const before = ex.total(FUND, "NEW");
      ex.midnight();
      const paid = ex.total(FUND, "NEW") - before;
      if (paid > 0) payments.push([new Date(ex.now).toISOString().slice(5, 10), paid]);
    }
    expect(payments).toEqual([
      ["02-07", 6000],
      ["03-09", 5000],
      ["03-11", 1000],
    ]);
    ex.expectSoundBooks();
  });
});
