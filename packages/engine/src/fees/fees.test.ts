import { describe, expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { createVault } from "../../test/actions.ts";
import { ALICE, BOB, CAROL, DAVE, Scenario, wire } from "../../test/scenario.ts";
import { referral, userFees } from "../views/index.ts";
import { ASSISTANCE_FUND } from "./collect.ts";

const HOUR = 3_600_000;
const OK = { type: "default" };
const RICH = { [ALICE]: "1000000000", [BOB]: "1000000000", [CAROL]: "1000000000" };

/** The fees on a trade of $2,000: the taker's and the maker's. */
function feesOf(ex, taker = ALICE, maker = CAROL) {
  ex.trade(taker, "buy", "1", "2000", { maker });
  return ex.last.fills.map(([, { fee }]) => fee);
}

test("volume lowers the fee from the next UTC day, for 14 days", () => {
  const ex = new Scenario({ funds: RICH });
  ex.trade(ALICE, "buy", "2500", "2000");
  const takerFeeAfter = (hours) => {
    ex.now += hours * HOUR;
    return feesOf(ex)[0];
  };
  expect([0, 11, 1, 13 * 24, 24].map(takerFeeAfter)).toEqual(["0.9", "0.9", "0.8", "0.8", "0.9"]);
});

test.each([
  ["500", "0.3"],
  ["501", "-0.02"],
  ["1501", "-0.04"],
  ["3001", "-0.06"],
])("a maker of %s in 100,000 of the volume pays %s", (made, fee) => {
  const ex = new Scenario({ funds: RICH });
  ex.trade(ALICE, "buy", made, "2000", { maker: BOB });
  ex.trade(ALICE, "buy", String(100_000 - made), "2000");
  ex.now += 24 * HOUR;
  expect(feesOf(ex, ALICE, BOB)[1]).toBe(fee);
});

// The first row of the official table of perp fees.
test.each([
  ["10", "0.00045", "0.00015"],
  ["10.1", "0.0004275", "0.0001425"],
  ["101", "0.000405", "0.000135"],
  ["1001", "0.0003825", "0.0001275"],
  ["10001", "0.00036", "0.00012"],
  ["100001", "0.000315", "0.000105"],
  ["500001", "0.00027", "0.00009"],
])("a stake of %s HYPE gives the rates %s and %s", (delegatedHype, userCrossRate, userAddRate) => {
  const ex = new Scenario({ stakes: { [ALICE]: { delegatedHype } } });
  expect(Number(feesOf(ex)[0])).toBeCloseTo(2000 * userCrossRate, 9);
  expect(userFees(ex.state, ALICE)).toMatchObject({ userCrossRate, userAddRate });
});

realTest("the schedule and a tier's rates are mainnet's", () => {
  const { feeSchedule, ...rates } = realJson("api/info/userFees/mainnet-2026-07-19.json").response;
  const { vip, mm, ...base } = feeSchedule;
  const ex = new Scenario({ funds: RICH });
  ex.trade(ALICE, "buy", "50001", "2000");
  ex.advance(12 * HOUR);
  const ours = userFees(ex.state, ALICE);
  expect(ours).toMatchObject({ ...rates, feeSchedule: { ...base, tiers: { vip, mm } } });
  expect(ours.dailyUserVlm.at(-2)).toEqual({
    date: "2026-01-01",
    userCross: "100002000.0",
    userAdd: "0.0",
    exchange: "100002000.0",
  });
});

describe("referrals", () => {
  const register = (ex, user, code) => ex.act(user, { type: "registerReferrer", code });
  const join = (ex, user, code) => ex.act(user, { type: "setReferrer", code });

  function referred() {
    const ex = new Scenario({ funds: RICH });
    ex.trade(BOB, "buy", "5", "2000");
    expect([register(ex, BOB, "bob1"), join(ex, ALICE, "BOB1")]).toEqual([OK, OK]);
    return ex;
  }

  test("the user saves 4%, the referrer gets a tenth of the rest, and the fund gets what is left", () => {
    const ex = referred();
    const fund = () => ex.state.perps.account(ASSISTANCE_FUND).cash;
    const before = fund();
    expect(feesOf(ex)).toEqual(["0.864", "0.3"]);
    expect(fund() - before).toBe(864_000 - 86_400 + 300_000);
    expect(referral(ex.state, ALICE).referredBy).toEqual({ referrer: BOB, code: "BOB1" });
    expect(referral(ex.state, BOB)).toMatchObject({
      unclaimedRewards: "0.0864",
      referrerState: {
        stage: "ready",
        data: { referralStates: [{ user: ALICE, cumRewardedFeesSinceReferred: "0.864" }] },
      },
    });
  });

  test("the discount ends at $25 million of volume", () => {
    const ex = referred();
    ex.trade(ALICE, "buy", "12499", "2000");
    expect([feesOf(ex)[0], feesOf(ex)[0]]).toEqual(["0.864", "0.9"]);
  });

  test("a code needs volume and is unique, and a user joins one other's, once", () => {
    const ex = referred();
    expect(register(ex, ALICE, "A")).toMatch(/Required: \$10000\. Traded: \$0\.$/);
    expect(register(ex, CAROL, "Bob1")).toMatch(/already in use/);
    expect(register(ex, CAROL, "<b>")).toMatch(/letters or digits/);
    expect([join(ex, ALICE, "BOB1"), join(ex, BOB, "BOB1"), join(ex, CAROL, "X")]).toEqual([
      "Referrer already set",
      "Cannot self-refer",
      "Referral code not registered",
    ]);
  });
});

describe("builders", () => {
  const approve = (ex, maxFeeRate, builder = BOB) =>
    ex.act(ALICE, { type: "approveBuilderFee", maxFeeRate, builder });
  const order = (ex, f, envelope) => {
    const orders = [wire("buy", "1", "2000")];
    const action = { type: "order", orders, grouping: "na", builder: { b: BOB, f } };
    return ex.act(ALICE, action, envelope);
  };
  const UNAPPROVED = /^Builder fee has not been approved/;

  test("a fee of 10 is one basis point, is part of the fill's fee, and is the builder's reward", () => {
    const ex = new Scenario();
    approve(ex, "0.01%");
    order(ex, 10);
    ex.order(CAROL, "sell", "1", "2000");
    expect(ex.fillsOf(ALICE)).toMatchObject([{ fee: "0.5", builderFee: "0.2", builder: BOB }]);
    expect(referral(ex.state, BOB)).toMatchObject({
      builderRewards: "0.2",
      unclaimedRewards: "0.2",
    });
  });

  test.each(["u", "p"])("a builder in mode %s is told of the mode, not of its balance", (mode) => {
    const ex = new Scenario();
    approve(ex, "0.01%");
    ex.fund(BOB, { volume: "5000000" });
    ex.must(BOB, { type: "agentSetAbstraction", abstraction: mode });
    const text = "Builder must be in the standard account abstraction mode.";
    expect([order(ex, 10), approve(ex, "0.02%")]).toEqual([text, text]);
  });

  test("from hardfork 3, a master's approval holds for its sub-account, and not for its vault", () => {
    const ex = new Scenario();
    ex.hardfork = 2;
    ex.fund(ALICE, { volume: "100000" });
    const sub = ex.must(ALICE, { type: "createSubAccount", name: "sub" }).data;
    const vault = ex.must(ALICE, createVault(1000)).data;
    ex.fund(sub, { usd: "1000" });
    approve(ex, "0.01%");
    expect(order(ex, 10, { vaultAddress: sub })).toMatch(UNAPPROVED);

    ex.hardfork = 3;
    expect(order(ex, 10, { vaultAddress: vault })).toMatch(UNAPPROVED);
    expect(order(ex, 11, { vaultAddress: sub })).toMatch(UNAPPROVED);
    order(ex, 10, { vaultAddress: sub });
    ex.order(CAROL, "sell", "1", "2000");
    expect(ex.fillsOf(sub)).toMatchObject([{ builderFee: "0.2", builder: BOB }]);
  });

  test("from hardfork 3, a fee of zero needs some approval, of any builder and at any rate", () => {
    const ex = new Scenario();
    ex.hardfork = 2;
    expect(order(ex, 0).data.statuses).toEqual([{ resting: { oid: 1 } }]);
    ex.hardfork = 3;
    expect(order(ex, 0)).toMatch(UNAPPROVED);
    approve(ex, "0%", CAROL);
    expect(order(ex, 0).data.statuses).toEqual([{ resting: { oid: 2 } }]);
  });

  test("it needs an approval that covers it, a funded builder, and at most 0.1%", () => {
    const ex = new Scenario({ funds: { [DAVE]: "99.99" } });
    expect(approve(ex, "0.01%", DAVE)).toMatch(/^Builder has insufficient balance/);
    approve(ex, "0.01%");
    expect(order(ex, 11)).toMatch(UNAPPROVED);
    approve(ex, "1%");
    expect(order(ex, 101)).toMatch(/above the maximum/);
    approve(ex, "0%");
    expect(order(ex, 1)).toMatch(UNAPPROVED);
  });
});
