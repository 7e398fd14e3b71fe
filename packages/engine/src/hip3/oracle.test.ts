import { describe, expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { COIN, DexScenario, ONE } from "../../test/dex-scenario.ts";
import { ALICE, BOB, CAROL, DAVE } from "../../test/scenario.ts";
import { HOUR } from "../../test/spot-scenario.ts";
import { hourlyRate } from "../perps/funding/rate.ts";

const SET = { type: "setGlobal", data: [] };

// The first case was seen on mainnet.
test.each([
  ["140.35", "140.2385"],
  ["100", "137.4615"],
  ["139", "139.0"],
])("from 138.85, a mark of %s becomes %s", (sent, mark) => {
  const ex = new DexScenario().open({ oraclePx: "138.85" });
  expect(ex.setOracle("150", [sent, sent])).toEqual(SET);
  expect(ex.prices).toEqual(["150.0", mark]);
});

test.each([
  [[], "100.2"],
  [["100.6"], "100.4"],
  [["100.6", "100.9"], "100.6"],
])("the mark is the median of %j and the book's 100.2", (marks, mark) => {
  const ex = new DexScenario().open();
  ex.trade(ALICE, "buy", "1", "100.2", ONE);
  ex.setOracle("100", marks);
  expect(ex.prices[1]).toBe(mark);
});

test("the oracle stays within ten times its price at the start of the day", () => {
  const ex = new DexScenario().open();
  const after = (px) => [ex.setOracle(px), ex.prices[0]][1];
  expect(["1", "5000", "5000"].map(after)).toEqual(["10.0", "1000.0", "1000.0"]);
  ex.midnight();
  expect(after("50000")).toBe("10000.0");
});

test("the mark does not take open interest to ten times its cap", () => {
  const ex = new DexScenario().open();
  ex.trade(ALICE, "buy", "10", "100", ONE);
  ex.dex.markets[0].limits.openInterest = 203_000_000;
  const after = (px) => [ex.setOracle(px, [px, px]), ex.prices[1]][1];
  expect(["101", "102", "100"].map(after)).toEqual(["101.0", "101.0", "100.0"]);
});

describe("refusals", () => {
  const both = [
    [COIN, "101"],
    ["abc:TWO", "101"],
  ];
  const valid = { dex: "abc", oraclePxs: both, markPxs: [], externalPerpPxs: both };

  test.each([
    [{ externalPerpPxs: both.slice(0, 1) }, /must include abc:TWO/],
    [{ oraclePxs: both.toReversed() }, /sorted/],
    [{ markPxs: [[both[0], both[0]]] }, /sorted/],
    [{ markPxs: [both, both, both] }, /mark lists/],
    [{ oraclePxs: [["BTC", "1"]] }, /BTC/],
    [{ markPxs: [[[COIN, "0"]]] }, /price/i],
    [{ dex: "" }, /Invalid perp deployer/],
  ])("%j changes no price, and does not count as an update", (fields, error) => {
    const ex = new DexScenario().open();
    ex.list("TWO");
    expect(ex.operate("setOracle", { ...valid, ...fields })).toMatch(error);
    expect(ex.prices).toEqual(["100.0", "100.0"]);
    expect(ex.operate("setOracle", valid)).toEqual(SET);
  });

  test("updates are at least 2.5 seconds apart", () => {
    const ex = new DexScenario().open();
    ex.list("TWO");
    const after = (ms) => [ex.jump(ms), ex.operate("setOracle", valid)][1];
    expect([0, 2499, 1].map(after)).toEqual([SET, "Oracle price update too often.", SET]);
  });
});

test("after ten seconds the mark follows the book, which counts as an update", () => {
  const ex = new DexScenario().open();
  ex.setOracle("100");
  ex.trade(ALICE, "buy", "1", "100.5", ONE);
  const after = (ms) => [ex.jump(ms), ex.prices[1]][1];
  expect([9999, 1].map(after)).toEqual(["100.0", "100.5"]);
  ex.now -= 1000;
  expect(ex.setOracle("100")).toMatch(/too often/);
});

test("an oracle updater may set prices and nothing else", () => {
  const ex = new DexScenario().open();
  expect(ex.setOracle("100", [], BOB)).toMatch(/Invalid perp deployer/);
  Object.assign(ex.dex.deployment, { oracleUpdater: BOB });
  expect([ex.setOracle("100", [], BOB), ex.setOracle("100", [], DAVE)]).toEqual([SET, SET]);
  expect(ex.list("TWO", null, BOB)).toMatch(/Invalid perp deployer/);
});

describe("funding", () => {
  test("it follows the middle of the impact prices, the interest rate and the multiplier", () => {
    const ex = new DexScenario().open();
    ex.trade(ALICE, "buy", "10", "100", ONE);
    ex.rest(BOB, "buy", "100", "99.9", "Gtc", ONE);
    ex.rest(CAROL, "sell", "100", "100.3", "Gtc", ONE);
    ex.operate("setFundingMultipliers", [[COIN, "2"]]);
    ex.operate("setFundingInterestRates", [[COIN, "0.0008"]]);
    const before = ex.cash(ALICE);
    ex.jump(HOUR);
    // The premium of 0.001 is within 0.0003 of the interest rate: 0.0008 / 8 * 2.
    expect(ex.last.fundingRates.at(-1)).toMatchObject({ coin: COIN, fundingRate: "0.0002" });
    expect(before - ex.cash(ALICE)).toBeCloseTo(0.2, 6);
  });

  realTest("the recorded rates of xyz:TSLA follow from their premiums", () => {
    const { response } = realJson("api/info/fundingHistory/mainnet-2026-09-28.json");
    const ex = new DexScenario().open();
    ex.operate("setFundingMultipliers", [[COIN, "0.5"]]);
    const { funding } = ex.dex.markets[0];
    const ours = response.map(({ premium }) => hourlyRate(Number(premium), funding) / 1e10);
    expect(ours).toEqual(response.map(({ fundingRate }) => Number(fundingRate)));
    expect(ours).toHaveLength(20);
  });

  realTest("books with the recorded impact prices of xyz have the recorded premiums", () => {
    const { response } = realJson("api/info/metaAndAssetCtxs/mainnet-2026-02-06-xyz.json");
    const quoted = response[1].filter(({ impactPxs }) => impactPxs);
    const ours = quoted.map(({ oraclePx, impactPxs }) => {
      const ex = new DexScenario().open({ szDecimals: 0, oraclePx, marginTableId: 20 });
      const [market] = ex.dex.markets;
      // Impact prices are means, which need not be on the price grid.
      for (const [at, px] of impactPxs.entries()) {
        const terms = { isBuy: at === 0, px: Math.round(px * 1e6), lots: 1e7, oid: at + 1 };
        (at === 0 ? market.book.bids : market.book.asks).enqueue({ ...terms, behind: null });
      }
      return ex.view("assetCtxs", ex.dex)[0].premium;
    });
    expect(ours).toEqual(quoted.map(({ premium }) => premium));
    expect(ours).toHaveLength(33);
  });
});
