import { formatExact } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import { ALICE, CAROL, DAVE, ETH, Scenario, START } from "../../../test/scenario.ts";

const OK = { type: "default" };

describe("mainnet's recorded cases", () => {
  const isolatedAt = (leverage, held) => {
    const ex = new Scenario({ eth: { szDecimals: 2, px: "10" } });
    ex.leverage(ALICE, leverage, ETH, false);
    if (held) ex.hold(ALICE, ETH, held);
    return ex;
  };

  /** One fill in lots and price units, at a rate that gives the recorded fee. Returns the position. */
  function fill(ex, side, lots, px, mark, fee = 0) {
    const rate = ((fee + Math.sign(fee) / 2) / (lots * px)) * 1e6;
    ex.state.fees.account(ALICE).assessment = {
      day: Math.floor(START / 86_400_000),
      tier: { taker: rate },
      stakingPercent: 0,
    };
    ex.setPrice(ETH, formatExact(mark, 4));
    ex.trade(ALICE, side, formatExact(lots, 2), formatExact(px, 4));
    expect(Math.round(ex.fillsOf(ALICE)[0].fee * 1e6)).toBe(fee);
    return ex.state.perps.account(ALICE).positions.get(ETH);
  }

  test("block 1192427883: opening covers the loss against the mark", () => {
    const ex = isolatedAt(3);
    expect(fill(ex, "buy", 48, 388380, 388060, 1426).isolatedCash).toBe(-12419346);
    expect(ex.state.perps.account(ALICE).cash).toBe(1e12 - 6224320);
  });

  test("block 1192420149: adding to a short", () => {
    const ex = isolatedAt(20, { lots: -27000, isolatedCash: 4456902203 });
    expect(fill(ex, "sell", 3203, 154790, 154820, 19038).isolatedCash).toBe(4977566048);
    expect(ex.state.perps.account(ALICE).cash).toBe(1e12 - 24890513);
  });

  test("block 1192422933: a flip pays its whole fee on the closed side", () => {
    const ex = isolatedAt(10, { lots: 4485, isolatedCash: -400_000_000 });
    expect(fill(ex, "sell", 6685, 103650, 103670, 50_000).isolatedCash).toBe(250881400);
  });

  test("block 1192669509: a reduction is computed in doubles", () => {
    const ex = isolatedAt(10, { lots: 2556428, isolatedCash: -10378499644 });
    expect(fill(ex, "sell", 26086, 4220, 4220, 49530).isolatedCash).toBe(-10272645612);
  });

  test("block 1195272479 on: four fills give the recorded cash, PnL and entry", () => {
    const ex = isolatedAt(3, { lots: -100, isolatedCash: 13_000_000 });
    fill(ex, "buy", 889, 94622, 94621);
    fill(ex, "buy", 679, 94644, 94612, -1927);
    fill(ex, "sell", 169, 94489, 94489, -479);
    expect(ex.fillsOf(ALICE)[0].closedPnl).toBe("-0.024167");
    expect(fill(ex, "buy", 250, 94143, 94177, 4895)).toMatchObject({
      isolatedCash: -97631448,
      entryNtl: 146462946,
    });
  });

  test("block 1196992387: a position keeps its margin table until its leverage is set", () => {
    const ex = new Scenario({
      btc: { marginTableId: 5 },
      eth: { szDecimals: 0, marginTableId: 10, px: "0.05" },
    });
    ex.hold(ALICE, ETH, { lots: 384, isCross: false, leverage: 3, isolatedCash: -12943648 });
    const [other, market] = ex.state.perps.markets;
    market.table = other.table;
    expect(ex.position(ALICE).liquidationPx).toBe("0.0354814912");
    ex.leverage(ALICE, 3, ETH, false);
    expect(ex.position(ALICE).liquidationPx).toBe("0.0374526852");
  });
});

/** Dave holds 1 ETH at 2000 with 400 of margin, 0.9 of which paid the fee, and has 600 more. */
function opened(eth = {}, funds = "1000") {
  const ex = new Scenario({ eth, funds: { [DAVE]: funds } });
  ex.leverage(DAVE, 5, ETH, false);
  ex.trade(DAVE, "buy", "1", "2000");
  return ex;
}
const move = (ex, usd, user = DAVE) =>
  ex.act(user, { type: "updateIsolatedMargin", asset: ETH, isBuy: true, ntli: usd * 1e6 });

test("margin moves in as far as it is withdrawable, and out down to the initial margin", () => {
  const ex = opened();
  expect(move(ex, 601)).toMatch(/^Account does not have sufficient margin/);
  expect(move(ex, 100.9)).toEqual(OK);
  expect(ex.position(DAVE)).toMatchObject({
    marginUsed: "500.0",
    leverage: { type: "isolated", value: 5, rawUsd: "-1500.0" },
  });
  expect(move(ex, -101)).toMatch(/^Position does not have sufficient margin/);
  expect(move(ex, -100)).toEqual(OK);
  expect(move(ex, 1, CAROL)).toBe("Position does not use isolated margin.");
});

test("raising leverage moves no cash, and a removal still leaves a tenth of the notional", () => {
  const ex = opened();
  ex.leverage(DAVE, 25, ETH, false);
  expect(ex.position(DAVE).marginUsed).toBe("399.1");
  expect(move(ex, -199.2)).toMatch(/sufficient margin/);
  expect(move(ex, -199)).toEqual(OK);
  expect(ex.leverage(DAVE, 9, ETH, false)).toMatch(
    /^Isolated position does not have sufficient margin/,
  );
  expect(ex.leverage(DAVE, 25, ETH, true)).toBe("Cannot switch leverage type with open position.");
});

test("closing returns everything to cross", () => {
  const ex = opened();
  ex.trade(DAVE, "sell", "1", "2100");
  expect(ex.account(DAVE).crossMarginSummary.totalRawUsd).toBe("1098.155");
  expect(move(ex, 1)).toBe("Cannot update margin for empty position.");
});

test("a reduction at a price that leaves no equity releases nothing", () => {
  const ex = opened();
  ex.trade(DAVE, "sell", "0.1", "1500");
  expect(ex.account(DAVE).crossMarginSummary.totalRawUsd).toBe("600.0");
  expect(ex.position(DAVE).leverage.rawUsd).toBe("-1450.9675");
});

test("the opening transfer is at most the free cross margin", () => {
  const ex = new Scenario({ funds: { [DAVE]: "410" } });
  ex.leverage(DAVE, 5, ETH, false);
  // Uncapped it would be (2000 + 5 * 40) / 5 = 440.
  ex.trade(DAVE, "buy", "1", "2040");
  expect(ex.account(DAVE).crossMarginSummary.totalRawUsd).toBe("0.0");
});

test.each([
  ["noCross", OK],
  ["strictIsolated", "Cannot remove margin from a strict isolated position."],
])("a %s market is isolated from the start, and never cross", (marginMode, removal) => {
  const ex = opened({ marginMode });
  expect(ex.position(CAROL).leverage.type).toBe("isolated");
  expect(ex.leverage(ALICE, 5)).toBe("Cross margin is not allowed for this asset.");
  move(ex, 50);
  expect(move(ex, -10)).toEqual(removal);
});

test("a top-up reaches a leverage from 0.5 to 1, wholly or not at all, and only adds", () => {
  const topUp = (ex, leverage) =>
    ex.act(DAVE, { type: "topUpIsolatedOnlyMargin", asset: ETH, leverage });
  const ex = opened({ marginMode: "strictIsolated" }, "3000");
  expect(topUp(ex, "2")).toBe("Invalid leverage value");
  expect(topUp(ex, "0.5")).toMatch(/sufficient margin/);
  expect([topUp(ex, "0.8"), topUp(ex, "1")]).toEqual([OK, OK]);
  expect(ex.position(DAVE).marginUsed).toBe("2500.0");
  expect(topUp(opened(), "1")).toBe("Asset is not strict isolated.");
});

test("a gain that is released does not pay the fee that stays with the position", () => {
  const ex = new Scenario({ funds: { [DAVE]: "1000" } });
  // Equity is 0.1, and the taker's fee on half of the position would be 0.495.
  ex.hold(DAVE, ETH, { lots: 10_000, isCross: false, isolatedCash: -1_999_900_000 });
  ex.trade(DAVE, "sell", "0.5", "2200");
  expect(Number(ex.position(DAVE).marginUsed)).toBeGreaterThanOrEqual(0);
});
