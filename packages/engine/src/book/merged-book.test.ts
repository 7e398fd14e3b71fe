import { describe, expect, test } from "vitest";
import { no, OutcomeScenario, yes } from "../../test/outcome-scenario.ts";
import { ALICE, BOB, CAROL, DAVE, wire } from "../../test/scenario.ts";

const [YES, NO] = [yes(1), no(1)];
const fills = (ex) =>
  ex.last.fills.map(([, { coin, dir, px, sz }]) => `${dir} ${sz} ${coin} ${px}`);

/** Alice and Bob each hold 1,000 of both sides. */
function stocked() {
  const ex = new OutcomeScenario().withOutcome();
  for (const user of [ALICE, BOB]) ex.split(user, 1, "1000");
  return ex;
}

test("two buys mint, at the maker's price", () => {
  const ex = new OutcomeScenario().withOutcome();
  ex.rest(ALICE, "buy", "100", "0.3", "Gtc", YES);
  expect(ex.order(BOB, "buy", "100", "0.75", "Ioc", NO).filled.avgPx).toBe("0.7");
  expect(fills(ex)).toEqual(["Buy 100.0 #11 0.7", "Buy 100.0 #10 0.3"]);
  expect(ex.holdings(ALICE)).toEqual({ USDC: 99_970, "+10": 100 });
  expect(ex.holdings(BOB)).toEqual({ USDC: 99_930, "+11": 100 });
  const marks = ex.view("spotAssetCtxs").map(({ coin, markPx }) => `${coin} ${markPx}`);
  expect(marks.slice(2)).toEqual(["#10 0.3", "#11 0.7"]);
  ex.expectSoundBooks();
});

test("two sells burn", () => {
  const ex = stocked();
  ex.rest(ALICE, "sell", "100", "0.3", "Gtc", YES);
  ex.order(BOB, "sell", "60", "0.6", "Ioc", NO);
  expect(ex.holdings(ALICE)).toEqual({ USDC: 99_018, "+10": 940, "+11": 1000 });
  expect(ex.holdings(BOB)).toEqual({ USDC: 99_042, "+10": 1000, "+11": 940 });
  expect(ex.balance(ALICE, "+10").hold).toBe("40.0");
  ex.expectSoundBooks();
});

test.each([
  ["buy", ["buy", "0.6", NO], ["sell", "0.4", YES], ["buy", "0.61", NO]],
  ["sell", ["buy", "0.4", YES], ["sell", "0.6", NO], ["buy", "0.41", YES]],
])("a %s meets the best price, then sells, then older buys", (side, older, sell, better) => {
  const ex = stocked();
  const oids = [older, sell, better, older].map(([own, px, market]) =>
    ex.rest(ALICE, own, "100", px, "Gtc", market),
  );
  ex.order(BOB, side, "400", "0.4", "Ioc", YES);
  expect(ex.fillsOf(ALICE).map(({ oid }) => oid)).toEqual([2, 1, 0, 3].map((at) => oids[at]));
  ex.expectSoundBooks();
});

test("each side's book shows the other's orders, mirrored", () => {
  const ex = stocked();
  ex.rest(ALICE, "buy", "100", "0.3", "Gtc", YES);
  ex.rest(BOB, "sell", "50", "0.7", "Gtc", NO);
  ex.rest(BOB, "buy", "40", "0.55", "Gtc", NO);
  ex.rest(ALICE, "sell", "30", "0.5", "Gtc", YES);
  expect(ex.l2("#10")).toEqual([["150.0@0.3 in 2"], ["40.0@0.45 in 1", "30.0@0.5 in 1"]]);
  expect(ex.l2("#11")).toEqual([["40.0@0.55 in 1", "30.0@0.5 in 1"], ["150.0@0.7 in 2"]]);
  expect(ex.order(CAROL, "buy", "100", "0.7", "Alo", NO).error).toMatch(/bbo was 0.55@0.7/);
});

test("a user's own order on the other side is cancelled, and its hold freed", () => {
  const ex = stocked();
  ex.rest(ALICE, "buy", "100", "0.3", "Gtc", YES);
  ex.rest(ALICE, "buy", "100", "0.7", "Gtc", NO);
  expect(ex.statuses).toEqual(["2 open 100.0", "1 selfTradeCanceled 100.0"]);
  expect(ex.balance(ALICE, "USDC").hold).toBe("70.0");
});

test.each([
  ["buy", "1", YES, /invalid price/],
  ["buy", "0.0009", YES, /invalid price/],
  ["buy", "0.012345", YES, /tick/],
  ["sell", "0.5", YES, /Insufficient spot balance asset=100000010/],
  ["buy", "0.5", { a: 100_000_012 }, /asset/i],
  ["buy", "0.5", yes(2), /asset/i],
])("a %s at %s of %j is refused", (side, px, market, error) => {
  expect(stocked().order(CAROL, side, "10000", px, "Gtc", market).error).toMatch(error);
});

describe("fees and volume, at the spot rates", () => {
  function charged() {
    const ex = stocked();
    ex.vote("voteGlobal", { setOutcomeFeeScale: "1" });
    return ex;
  }
  const paid = (ex) => [ALICE, BOB].map((user) => ex.fillsOf(user)[0].fee);
  const volumes = (ex) => [ALICE, BOB].map((user) => ex.view("referral", user).cumVlm);

  // The official cases. Alice makes at 0.3 for Yes, and Bob takes 1,000.
  test.each([
    ["minting", "buy", ["buy", "0.7", NO], null, ["0.0", "0.0"], "0.0"],
    ["a taker that closes", "buy", ["sell", "0.3", YES], null, ["0.0", "0.21"], "300.0"],
    ["a maker that closes", "sell", ["buy", "0.3", YES], null, ["0.12", "0.0"], "300.0"],
    ["a maker with a rebate", "sell", ["buy", "0.3", YES], -30, ["0.0", "0.0"], "0.0"],
    ["burning", "sell", ["sell", "0.7", NO], null, ["0.12", "0.49"], "1000.0"],
    ["burning with a rebate", "sell", ["sell", "0.7", NO], -30, ["0.0", "0.49"], "700.0"],
  ])("%s", (_name, made, [side, px, market], rebate, fees, volume) => {
    const ex = charged();
    ex.setRates(ALICE, { rebate });
    ex.rest(ALICE, made, "1000", "0.3", "Gtc", YES);
    ex.order(BOB, side, "1000", px, "Ioc", market);
    expect([paid(ex), volumes(ex)]).toEqual([fees, [volume, volume]]);
    ex.expectSoundBooks();
  });

  test("settlement is charged on what it pays", () => {
    const ex = charged();
    ex.convert(ALICE, "mergeOutcome", { outcome: 1, amount: null });
    ex.trade(ALICE, "buy", "1000", "0.5", { ...YES, maker: BOB });
    ex.settle(1, "0.8");
    expect([paid(ex), volumes(ex)]).toEqual([
      ["0.56", "0.14"],
      ["1300.0", "700.0"],
    ]);
    ex.expectSoundBooks();
  });

  test("with no fees, a builder is still paid on a sell", () => {
    const ex = stocked();
    ex.fund(DAVE, { usd: "100" });
    ex.must(BOB, { type: "approveBuilderFee", builder: DAVE, maxFeeRate: "1%" });
    ex.rest(ALICE, "buy", "1000", "0.3", "Gtc", YES);
    ex.orders(BOB, [wire("sell", "1000", "0.3", "Ioc", YES)], { builder: { b: DAVE, f: 1000 } });
    expect(paid(ex)).toEqual(["0.0", "3.0"]);
    ex.expectSoundBooks();
  });
});
