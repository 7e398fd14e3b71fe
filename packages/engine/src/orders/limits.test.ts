import { describe, expect, test } from "vitest";
import {
  ALICE,
  BOB,
  BTC,
  CAROL,
  DAVE,
  ETH,
  exit,
  Scenario,
  START,
  VALIDATOR,
  wire,
} from "../../test/scenario.ts";

const lastStatus = (ex) => ex.last.orderStatuses.at(-1).status;

test("block 1196055435: a maker short of margin, and an average price cut to the grid", () => {
  const ex = new Scenario({ btc: { px: "80587" }, funds: { [DAVE]: "4.2" } });
  ex.rest(BOB, "buy", "0.23836", "80588", "Gtc", { a: BTC });
  ex.rest(DAVE, "buy", "0.00104", "80587", "Gtc", { a: BTC });
  ex.rest(CAROL, "buy", "1", "80585", "Gtc", { a: BTC });
  // The record does not give the maker's funds. These, at this mark, pay for its 96 lots.
  ex.setPrice(BTC, "80250");

  expect(ex.order(ALICE, "sell", "0.24002", "80000", "Ioc", { a: BTC }).filled.avgPx).toBe(
    "80587.9",
  );
  expect(ex.fillsOf(ALICE).map(({ sz }) => sz)).toEqual(["0.23836", "0.00096", "0.0007"]);
  expect(ex.statuses).toEqual([
    "4 open 0.24002",
    "1 filled 0.0",
    "2 marginCanceled 0.00008",
    "4 filled 0.0",
  ]);
});

test("a maker whose position would outgrow its tier is cut off there", () => {
  const marginTiers = [
    { lowerBound: "0", maxLeverage: 20 },
    { lowerBound: "10000", maxLeverage: 10 },
  ];
  const ex = new Scenario({ eth: { marginTableId: 50 }, marginTables: [{ id: 50, marginTiers }] });
  ex.rest(BOB, "buy", "5", "2000");
  ex.setPrice(ETH, "2500");
  ex.leverage(ALICE, 10);
  ex.order(ALICE, "sell", "5", "2000", "Ioc");
  expect(ex.statuses[1]).toBe("1 perpMaxPositionCanceled 1.0");
});

test("a market order into an empty book, and one too far through the oracle", () => {
  const ex = new Scenario({ eth: { maxOracleDistance: "0.1" } });
  expect(ex.order(ALICE, "buy", "1", "2100", "FrontendMarket")).toEqual({
    error: "No liquidity available for market order. asset=1",
  });
  expect(ex.order(ALICE, "buy", "1", "2200.1")).toEqual({
    error: "Order price too far from oracle asset=1",
  });
  ex.rest(ALICE, "buy", "1", "1000");
});

test("each $5 million of volume allows one more open order, but not a trigger", () => {
  const ex = new Scenario();
  ex.trade(ALICE, "buy", "2500", "2000");
  ex.orders(ALICE, Array(1000).fill(wire("buy", "0.01", "1900")));
  ex.orders(ALICE, [
    exit("sell", "1", "1800"),
    wire("buy", "0.01", "1900"),
    wire("buy", "0.01", "1900"),
  ]);
  expect(ex.last.orderStatuses.map(({ status }) => status)).toEqual([
    "tooManyOpenOrdersRejected",
    "open",
    "tooManyOpenOrdersRejected",
  ]);
});

describe("open interest", () => {
  test("at the cap nothing opens or flips, and nothing rests over 1% through the oracle", () => {
    const ex = new Scenario({ eth: { maxOpenInterest: "8200" } });
    ex.trade(ALICE, "buy", "2", "2000");
    ex.rest(BOB, "sell", "1", "2020");
    ex.setPrice(ETH, "2050");
    expect(ex.statuses).toEqual(["3 openInterestCapCanceled 1.0"]);

    const outcomes = [
      ["buy", "1", "2000"],
      ["sell", "3", "2100"],
      ["sell", "1", "2020"],
      ["sell", "1", "2030"],
    ].map((terms) => {
      ex.order(ALICE, ...terms);
      return lastStatus(ex);
    });
    expect(outcomes).toEqual([
      "positionIncreaseAtOpenInterestCapRejected",
      "positionFlipAtOpenInterestCapRejected",
      "tooAggressiveAtOpenInterestCapRejected",
      "open",
    ]);
  });

  test("growth within one minute has its own limit", () => {
    const ex = new Scenario({ eth: { maxOpenInterestPerMinute: "10000" } });
    ex.rest(BOB, "sell", "10", "2000");
    ex.order(ALICE, "buy", "2", "2000");
    expect(ex.order(ALICE, "buy", "1", "2000").error).toBe(
      "Order would increase open interest too quickly asset=1",
    );
    ex.now += 60_000;
    expect(ex.order(ALICE, "buy", "1", "2000")).toHaveProperty("filled");
  });
});

describe("priority", () => {
  const stakes = Object.fromEntries(
    [ALICE, BOB, CAROL].map((user) => [user, { undelegatedHype: "1" }]),
  );
  const send = (ex, user, p, ...orders) => ex.act(user, { type: "order", orders, grouping: { p } });
  const bid = wire("buy", "1", "1990", "Alo");

  test("a post-only order passes lower priorities under 400 ms old, up to the first other", () => {
    const ex = new Scenario({ stakes, funds: { [DAVE]: "10000" } });
    send(ex, CAROL, 0, bid);
    ex.now += 1;
    send(ex, BOB, 5, bid);
    send(ex, BOB, 0, bid);
    ex.now += 399;
    const passed = [5, 9].map((p) => {
      send(ex, ALICE, p, bid);
      return ex.last.bookDiffs[0].raw_book_diff.new.insertBefore;
    });
    expect(passed).toEqual([3, 4]);

    ex.order(DAVE, "sell", "5", "1990", "Ioc");
    expect(ex.last.fills.filter(([, { side }]) => side === "B").map(([, { oid }]) => oid)).toEqual([
      2, 1, 5, 4, 3,
    ]);
  });

  test("an IOC burns its rate of the filled value in HYPE", () => {
    const ex = new Scenario({ stakes });
    ex.rest(BOB, "sell", "1", "2000");
    send(ex, ALICE, 80_000, wire("buy", "2", "2000", "Ioc"));
    // 8 basis points of $2,000, at $40 a HYPE.
    expect(ex.last.fills.map(([, fill]) => fill.priorityGas)).toEqual(["0.04", undefined]);
    expect(ex.state.staking.stakes.get(ALICE).undelegated).toBe(96_000_000n);
  });

  test.each([
    [80_001, [bid], /above the maximum of 80000/],
    [1, [wire("buy", "1", "1990")], /all IOC or all post-only/],
    [80_000, [wire("buy", "26", "1990", "Alo")], /^Insufficient delegatable balance/],
  ])("priority %d is refused: %#", (p, orders, error) => {
    expect(send(new Scenario({ stakes }), ALICE, p, ...orders)).toMatch(error);
  });
});

describe("scheduled cancels", () => {
  const schedule = (ex, time) => ex.act(ALICE, { type: "scheduleCancel", time });
  function qualified() {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "500", "2000");
    return ex;
  }

  test("they need five seconds' notice and $1 million of volume", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "0.0836", "2000.3");
    expect(schedule(ex, START + 4999)).toBe(
      "Scheduled cancel time too early, must be at least 5 seconds from now.",
    );
    expect(schedule(ex, START + 5000)).toBe(
      "Cannot set scheduled cancel time until enough volume traded. Required: $1000000. Traded: $167.22.",
    );
  });

  test("the latest time counts, and then every order goes", () => {
    const ex = qualified();
    ex.orders(ALICE, [
      wire("buy", "1", "1900"),
      exit("sell", "1", "1800"),
      wire("buy", "1", "70000", "Gtc", { a: BTC }),
    ]);
    schedule(ex, START + 5000);
    schedule(ex, undefined);
    ex.advance(6000);
    schedule(ex, START + 12_000);
    schedule(ex, START + 20_000);
    ex.advance(13_999);
    expect(ex.open(ALICE)).toHaveLength(3);
    ex.advance(1);
    expect(ex.statuses).toEqual([5, 4, 3].map((oid) => `${oid} scheduledCancel 1.0`));
  });

  test("on a chain that runs ahead, a time by the client's clock still works", () => {
    const ex = qualified();
    ex.must(VALIDATOR, { type: "DevnetAdvanceTimeAction", ms: 3_600_000 });
    ex.advance(3_600_000);
    const oid = ex.rest(ALICE, "buy", "1", "1900");
    schedule(ex, START + 60_000);
    ex.advance(60_000);
    expect(ex.statuses).toEqual([`${oid} scheduledCancel 1.0`]);
  });

  test("they go off ten times a UTC day", () => {
    const ex = qualified();
    for (let count = 0; count < 10; count++) {
      expect(schedule(ex, ex.now + 5000)).toEqual({ type: "default" });
      ex.advance(5000);
    }
    expect(schedule(ex, ex.now + 5000)).toMatch(/10 times today/);
    ex.advance(12 * 3_600_000);
    expect(schedule(ex, ex.now + 5000)).toEqual({ type: "default" });
  });
});
