import { describe, expect, test } from "vitest";
import { realTest } from "../../../protocol/test/real-data.ts";
import {
  MIDNIGHT_BLOCKS,
  mainnetSpot,
  ORDINARY_BLOCKS,
  recordedSpotFills,
} from "../../test/recorded-spot.ts";
import { ALICE, BOB, CAROL, DAVE, PURR_USDC, wire } from "../../test/scenario.ts";
import { FUND, NEW_ASSET, NEW_TOKEN, SpotScenario } from "../../test/spot-scenario.ts";

const PURR = { a: PURR_USDC };

function withPurr() {
  const ex = new SpotScenario();
  for (const user of [ALICE, CAROL]) ex.fund(user, { PURR: "100000" });
  return ex;
}

const feesOf = (ex) => ex.last.fills.map(([, { fee, feeToken }]) => `${fee} ${feeToken}`);

describe("fees", () => {
  test("each side pays in the token that it receives", () => {
    const ex = withPurr();
    ex.trade(BOB, "buy", "1000", "0.2", PURR);
    expect(feesOf(ex)).toEqual(["0.7 PURR", "0.08 USDC"]);
    expect(ex.balance(BOB, "PURR")).toMatchObject({ total: "999.3", entryNtl: "200.0" });
    const cash = [BOB, CAROL, FUND].map((user) => ex.total(user, "USDC"));
    expect(cash).toEqual(["99800.0", "100199.92", "0.08"]);
    expect(ex.view("spotAssetCtxs")[0]).toMatchObject({
      totalSupply: "199999.3",
      dayNtlVlm: "200.0",
    });
    ex.expectSoundBooks();
  });

  test.each([
    ["buy", ["0.7 PURR", "-0.03 PURR"]],
    ["sell", ["-0.006 USDC", "0.14 USDC"]],
  ])("against a %s, a rebate is in the token that the maker pays", (side, fees) => {
    const ex = withPurr();
    ex.setRates(CAROL, { rebate: -30 });
    ex.trade(ALICE, side, "1000", "0.2", PURR);
    expect(feesOf(ex)).toEqual(fees);
    ex.expectSoundBooks();
  });

  test("closed PnL is against the mean cost of the tokens", () => {
    const ex = withPurr();
    ex.trade(ALICE, "sell", "1000", "0.25", PURR);
    expect(ex.fillsOf(ALICE)[0]).toMatchObject({ closedPnl: "50.0", startPosition: "100000.0" });
  });

  test.each([
    ["100%", "0.7", "2000000.0"],
    ["30%", "0.21", "1999999.51"],
    ["0%", "0.0", "1999999.3"],
  ])("a deployer with a share of %s gets %s, and the rest burns", (share, earned, supply) => {
    const ex = new SpotScenario();
    ex.launchToken();
    ex.mustDeploy("setDeployerTradingFeeShare", { token: NEW_TOKEN, share });
    ex.trade(CAROL, "buy", "1000", "1", { a: NEW_ASSET, maker: ALICE });
    expect(ex.total(DAVE, "NEW")).toBe(earned);
    expect(ex.view("spotAssetCtxs")[2].totalSupply).toBe(supply);
    ex.expectSoundBooks();
  });

  test("two quote tokens trade at a fifth of the fees and volume, all for the fund", () => {
    const ex = new SpotScenario();
    ex.launchQuoteToken();
    ex.trade(CAROL, "buy", "1000", "1", { a: NEW_ASSET, maker: ALICE });
    expect(feesOf(ex)).toEqual(["0.14 NEW", "0.08 USDC"]);
    expect([ex.total(FUND, "NEW"), ex.total(FUND, "USDC")]).toEqual(["0.14", "0.08"]);
    expect(ex.view("referral", CAROL).cumVlm).toBe("200.0");
  });

  test("spot volume counts double toward the tier", () => {
    const ex = withPurr();
    ex.trade(BOB, "buy", "1000", "0.2", PURR);
    expect(ex.state.fees.account(BOB).volumes.on(Math.floor(ex.now / 864e5)).taker).toBe(40_000);
  });
});

describe("builders", () => {
  function withBuilder(f) {
    const ex = withPurr();
    for (const user of [ALICE, CAROL]) {
      ex.must(user, { type: "approveBuilderFee", builder: BOB, maxFeeRate: "1%" });
    }
    const place = (user, side, tif) =>
      ex.orders(user, [wire(side, "1000", "0.2", tif, PURR)], { builder: { b: BOB, f } });
    return { ex, place };
  }

  test("only the seller pays one, and it can be claimed once it is over a dollar", () => {
    const { ex, place } = withBuilder(500);
    const trade = () => [place(CAROL, "buy", "Gtc"), place(ALICE, "sell", "Ioc")];
    trade();
    expect(feesOf(ex)).toEqual(["0.4 PURR", "1.14 USDC"]);
    expect(ex.last.fills.map(([, { builderFee }]) => builderFee)).toEqual([undefined, "1.0"]);
    expect(ex.act(BOB, { type: "claimRewards" })).toMatch(/rewards/i);
    trade();
    ex.must(BOB, { type: "claimRewards" });
    expect(ex.total(BOB, "USDC")).toBe("100002.0");
    expect(ex.act(BOB, { type: "claimRewards" })).toMatch(/rewards/i);
    ex.expectSoundBooks();
  });

  // The official rule: a builder code applies only to a fee that is collected in the quote token.
  test.each([1, 500])("a seller's rebate is in the base token, so a fee of %i is void", (f) => {
    const { ex, place } = withBuilder(f);
    ex.setRates(CAROL, { rebate: -30 });
    place(CAROL, "sell", "Gtc");
    place(ALICE, "buy", "Ioc");
    ex.expectSoundBooks();
    expect(feesOf(ex)).toEqual(["0.7 PURR", "-0.03 PURR"]);
    expect(ex.fillsOf(CAROL)[0].builderFee).toBeUndefined();
  });
});

/** A fill does not carry its rate, so this takes the nearest published one, of the highest tier. */
function nearestStanding(fill, market) {
  const spotTakers = [700, 600, 500, 400, 350, 300, 250];
  const spotMakers = [400, 300, 200, 100, 0, 0, 0];
  const standings = fill.crossed ? [] : [-10, -20, -30].map((rebate) => ({ rebate, rate: rebate }));
  for (const [tier, rate] of (fill.crossed ? spotTakers : spotMakers).entries()) {
    for (const stakingPercent of [0, 5, 10, 15, 20, 30, 40]) {
      const staked = (rate * (100 - stakingPercent)) / 100;
      standings.push({ tier, stakingPercent, rate: staked });
      // The referral discount ends long before the higher tiers begin.
      if (tier <= 2)
        standings.push({ tier, stakingPercent, isReferred: true, rate: staked * 0.96 });
    }
  }
  const amount = fill.sz * (fill.feeToken === market.base.name ? 1 : fill.px);
  const scale = market.base.isQuote ? 0.2 : 1;
  const rate = (1e6 * (fill.fee - (fill.builderFee ?? 0))) / amount / scale;
  return standings.reduce((a, b) => (Math.abs(b.rate - rate) <= Math.abs(a.rate - rate) ? b : a));
}

/** The fills that the engine gives for the recorded trades, and the recorded ones. */
function replayTrades() {
  const ex = mainnetSpot();
  const fills = [ORDINARY_BLOCKS, MIDNIGHT_BLOCKS]
    .flatMap(recordedSpotFills)
    .map(([, fill]) => fill)
    .filter(({ dir }) => dir === "Buy" || dir === "Sell");
  const shown = ({ coin, px, sz, side, crossed, fee, feeToken, builderFee }) => {
    return { coin, px, sz, side, crossed, fee: Number(fee), feeToken, builderFee };
  };
  for (const user of [ALICE, CAROL]) {
    ex.must(user, { type: "approveBuilderFee", builder: BOB, maxFeeRate: "1%" });
    ex.fund(user, { USDC: "100000000" });
  }

  const [ours, theirs] = [[], []];
  for (let at = 0; at < fills.length; at += 2) {
    const legs = fills.slice(at, at + 2);
    const market = ex.state.spot.pairNamed(legs[0].coin);
    // Slices and dust sales are exempt from the minimum, which an order from a user is not.
    if (legs[0].sz * legs[0].px < 10 || market.quote.name !== "USDC") continue;
    market.markPx = 0;
    market.book.lastTradePx = null;
    const entries = legs
      .toSorted((a, b) => a.crossed - b.crossed)
      .map((fill) => {
        const user = fill.crossed ? ALICE : CAROL;
        const standing = nearestStanding(fill, market);
        const referral = { referrer: ex.state.fees.account(DAVE), joined: 0, byToken: new Map() };
        ex.fund(user, { [`${market.base.name}:${market.base.terms.tokenId}`]: fill.sz });
        ex.setRates(user, standing);
        ex.state.fees.account(user).referral = standing.isReferred ? referral : null;
        const f = Math.round((1e5 * (fill.builderFee ?? 0)) / fill.sz / fill.px);
        const order = wire(fill.dir.toLowerCase(), fill.sz, fill.px, "Gtc", { a: market.asset });
        return [user, order, { builder: { b: BOB, f } }];
      });
    for (const [user, order, extra] of entries) ex.orders(user, [order], extra);
    ours.push(...ex.last.fills.map(([, fill]) => shown(fill)));
    theirs.push(...legs.map(shown));
  }
  ex.expectSoundBooks();
  return { ours, theirs };
}

realTest("recorded spot trades have their fees in the same token, and within a wei", () => {
  const { ours, theirs } = replayTrades();
  const withinWei = (fill) => ({ ...fill, fee: expect.closeTo(fill.fee, 7.6) });
  expect(ours).toEqual(theirs.map(withinWei));
  expect(ours).toHaveLength(516);
});

// Mainnet multiplies by the rate as a double, so a fee that is a whole number can lose a wei.
realTest("recorded spot trades have the same fees, digit for digit", () => {
  const { ours, theirs } = replayTrades();
  expect(ours).toEqual(theirs);
});
