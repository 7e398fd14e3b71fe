import { formatDouble, formatUnits, padded } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../../../protocol/test/real-data.ts";
import { ALICE, BOB, CAROL, DAVE, ETH, Scenario, wire } from "../../../test/scenario.ts";
import { assetCtxs } from "../../views/index.ts";
import { hourlyRate, premiumOf } from "./rate.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const fundingIn = (results) =>
  results
    .flatMap(({ miscEvents }) => miscEvents)
    .flatMap(({ inner }) => [...(inner.Funding?.deltas ?? [])]);

/** At the start of an hour. Alice is long 10 from 10,000 against Carol. */
function longTen(eth = {}, bid = null) {
  const ex = new Scenario({ eth: { px: "10000", ...eth } });
  // The hour's first sample is taken before the actions of its first block.
  ex.advance(50 * MINUTE - 1);
  if (bid) ex.rest(BOB, "buy", "5", bid);
  ex.advance(1);
  ex.hold(ALICE, ETH, { lots: 100_000, cash: 900_000e6 });
  ex.hold(CAROL, ETH, { lots: -100_000, cash: 1_100_000e6 });
  return ex;
}

test("the official example: a 1% premium gives 0.95% for eight hours", () => {
  const ex = longTen({}, "10100");
  expect(fundingIn(ex.advance(HOUR))).toEqual([
    { user: ALICE, coin: "ETH", funding_amount: "-118.75", szi: "10.0", funding_rate: "0.0011875" },
    { user: CAROL, coin: "ETH", funding_amount: "118.75", szi: "-10.0", funding_rate: "0.0011875" },
  ]);
  expect(ex.last.fundingRates[ETH]).toEqual({
    coin: "ETH",
    fundingRate: "0.0011875",
    premium: "0.01",
    time: ex.now,
  });
});

test.each([
  ["the interest rate alone", {}, null, "0.0000125"],
  ["another interest rate", { interestRate: "0.0004" }, null, "0.00005"],
  ["a multiplier", { fundingMultiplier: "0.5" }, "10100", "0.00059375"],
  ["the cap of 4%", {}, "15000", "0.04"],
  [
    "a hyperp, whose sample of 9.95% counts a hundredth",
    { pricing: "hyperp" },
    "11000",
    "0.000061875",
  ],
])("the rate with %s", (_name, eth, bid, rate) => {
  const ex = longTen(eth, bid);
  ex.advance(HOUR);
  expect(ex.last.fundingRates[ETH].fundingRate).toBe(rate);
});

test("the premium is a mean over time, of prices that fill the impact notional", () => {
  const ex = longTen();
  ex.advance(45 * MINUTE - 1);
  // $20,000 buys 1 at 9,000 and 1.1 at 10,000: a mean of 9523.8095, rounded up.
  ex.orders(BOB, [wire("sell", "1", "9000"), wire("sell", "5", "10000"), wire("buy", "5", "8000")]);
  expect(assetCtxs(ex.state)[ETH]).toMatchObject({
    impactPxs: ["8000.0", "9523.81"],
    premium: "-0.047619",
    openInterest: "20.0",
  });
  ex.advance(15 * MINUTE + 1);
  expect(ex.last.fundingRates[ETH].premium).toBe("-0.01190475");
});

test("a size change resets one funding total and a flip two; isolated funding stays in the position", () => {
  const ex = longTen();
  ex.leverage(BOB, 10, ETH, false);
  ex.trade(BOB, "buy", "1", "10000");
  const crossCash = ex.account(BOB).crossMarginSummary.totalRawUsd;
  ex.advance(HOUR);
  expect([ex.position(BOB).marginUsed, ex.account(BOB).crossMarginSummary.totalRawUsd]).toEqual([
    "995.375",
    crossCash,
  ]);

  ex.trade(ALICE, "sell", "2", "10000");
  ex.advance(HOUR);
  expect(ex.position(ALICE).cumFunding).toEqual({
    allTime: "2.25",
    sinceOpen: "2.25",
    sinceChange: "1.0",
  });
  ex.trade(ALICE, "sell", "9", "10000");
  expect(ex.position(ALICE).cumFunding).toEqual({
    allTime: "2.25",
    sinceOpen: "0.0",
    sinceChange: "0.0",
  });
});

test("block 1191654810: where the payments sum to 0.042901, the largest position pays that unseen", () => {
  const ex = new Scenario({ eth: { px: "1200" }, funds: { [DAVE]: "1000" } });
  // Each long owes 1.5 micros and pays 1. The short is owed, and paid, the full sum.
  const longs = 2 * 42_901;
  for (let count = 1; count <= longs; count++)
    ex.hold(padded(count, 20), ETH, { lots: 1, cash: 0 });
  const short = ex.hold(DAVE, ETH, { lots: -longs, cash: 20e9 });

  const total = fundingIn(ex.advance(HOUR)).reduce(
    (sum, row) => sum + Math.round(row.funding_amount * 1e6),
    0,
  );
  expect(total).toBe(42_901);
  expect([short.account.cash - 20e9, short.fundingAllTime]).toEqual([
    1.5 * longs - 42_901,
    -1.5 * longs,
  ]);
});

test("funding that would overflow its receiver is withheld, and the chain goes on", () => {
  const ex = new Scenario();
  const longs = [1, 2, 3, 4].map((user) =>
    ex.hold(padded(user, 20), ETH, { lots: 1e9, cash: 2.8e15 }),
  );
  const short = ex.hold(DAVE, ETH, { lots: -4e9, cash: 1.8e15 });
  ex.rest(BOB, "buy", "20", "3000");
  ex.advance(300 * HOUR);
  const cash = [...longs, short].reduce((sum, { account }) => sum + BigInt(account.cash), 0n);
  expect([short.account.cash, cash + ex.state.perps.withheld]).toEqual([
    5.9e15 - 0.8e15,
    13_000_000_000_000_000n,
  ]);
});

realTest(
  "mainnet's premiums follow from its impact prices, and its rates from its premiums",
  () => {
    const contexts = realJson(
      "api/info/metaAndAssetCtxs/mainnet-2026-02-06.json",
    ).response[1].filter(({ premium }) => premium !== null);
    expect(contexts.length).toBeGreaterThan(150);
    for (const { oraclePx, impactPxs, premium } of contexts) {
      const units = [oraclePx, ...impactPxs].map((px) => Math.round(px * 1e6));
      expect(formatDouble(premiumOf(...units))).toBe(premium);
    }
    for (const { premium, fundingRate } of realJson(
      "api/info/fundingHistory/mainnet-2026-07-19.json",
    ).response) {
      expect(
        formatUnits(hourlyRate(Number(premium), { interestRate: 0.0001, multiplier: 1 }), 10),
      ).toBe(fundingRate);
    }
  },
);
