import { padded } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import {
  ALICE,
  address,
  BACKSTOP,
  BOB,
  BTC,
  CAROL,
  DAVE,
  ETH,
  exit,
  Scenario,
  wire,
} from "../../../test/scenario.ts";
import { takeCandidates } from "./risk-index.ts";

const backstop = { user: BACKSTOP, usd: "1000000" };
const value = (ex, user) => ex.account(user).marginSummary.accountValue;

/** After fees, Dave has 200 of equity for each ETH that he is long from 2000. Maintenance is 2%. */
function leveraged(size = 1, options = {}) {
  const ex = new Scenario({ funds: { [DAVE]: String(200.9 * size) }, ...options });
  ex.trade(DAVE, "buy", String(size), "2000");
  return ex;
}

describe("on the book", () => {
  test("it starts just past the stated price, cancels the orders, and leaves the rest with the user", () => {
    const ex = leveraged();
    ex.orders(DAVE, [wire("sell", "1", "2500"), exit("sell", "1", "1500")]);
    ex.rest(BOB, "buy", "5", "1830");
    // 1800 / 0.98
    expect(ex.position(DAVE).liquidationPx).toBe("1836.7346938776");
    ex.setPrice(ETH, "1836.74");
    expect(ex.last.fills).toEqual([]);

    ex.setPrice(ETH, "1836.73");
    expect(ex.statuses).toEqual([
      "4 liquidatedCanceled 1.0",
      "3 liquidatedCanceled 1.0",
      "6 open 1.0",
      "6 filled 0.0",
    ]);
    const liquidation = { liquidatedUser: DAVE, markPx: "1836.73", method: "market" };
    expect(ex.last.fills.map(([, fill]) => fill)).toMatchObject([
      { liquidation, crossed: false },
      { liquidation, crossed: true, dir: "Close Long", px: "1830.0", fee: "0.8235" },
    ]);
    expect(value(ex, DAVE)).toBe("29.1765");
  });

  test("a stop that the same move reaches goes first", () => {
    const ex = leveraged();
    ex.orders(DAVE, [exit("sell", "1", "1900")]);
    ex.rest(BOB, "buy", "5", "1820");
    ex.setPrice(ETH, "1820");
    expect(ex.fillsOf(DAVE)).toMatchObject([{ oid: 3, liquidation: undefined }]);
  });

  test("over $100,000 a fifth goes, and for the next 30 seconds the whole", () => {
    const ex = leveraged(100);
    ex.rest(BOB, "buy", "500", "1836");
    const soldAt = (px) => {
      ex.setPrice(ETH, px);
      return ex.fillsOf(DAVE).map(({ sz }) => sz);
    };
    expect(soldAt("1836")).toEqual(["20.0"]);
    ex.now += 30_000;
    expect(soldAt("1827")).toEqual(["16.0"]);
    ex.now += 29_999;
    expect(soldAt("1800")).toEqual(["64.0"]);
  });

  test("the cooldown starts after the block, although funding and prices both act in it", () => {
    const ex = new Scenario({ funds: { [DAVE]: "21000" } });
    ex.trade(DAVE, "buy", "200", "2000");
    ex.setPrice(ETH, "1923");
    ex.rest(BOB, "buy", "300", "1922");
    ex.now += 3_600_000;
    ex.block();
    expect(ex.fillsOf(DAVE).map(({ sz }) => sz)).toEqual(["40.0", "32.0"]);
  });

  test("one cross position cannot be sold off with the equity that another left", () => {
    const ex = new Scenario({ funds: { [DAVE]: "5000" } });
    ex.trade(DAVE, "buy", "1", "80000", { a: BTC });
    ex.trade(DAVE, "buy", "0.5", "2000");
    ex.orders(BOB, [wire("buy", "1", "76000", "Gtc", { a: BTC }), wire("buy", "1", "200")]);
    ex.setPrice(BTC, "75950");
    expect(ex.fillsOf(DAVE).map(({ coin }) => coin)).toEqual(["BTC"]);
  });

  test("with no liquidity it waits, and tries again with the next price update", () => {
    const ex = leveraged(1, { backstop });
    ex.setPrice(ETH, "1830");
    ex.rest(BOB, "buy", "5", "1825");
    expect(ex.position(DAVE).szi).toBe("1.0");
    ex.advance(10_000);
    expect(ex.position(DAVE)).toBeUndefined();
  });

  test("an isolated position falls alone", () => {
    const ex = new Scenario({ funds: { [DAVE]: "5000" } });
    ex.leverage(DAVE, 10, ETH, false);
    ex.trade(DAVE, "buy", "1", "2000");
    ex.trade(DAVE, "buy", "0.1", "80000", { a: BTC });
    const bid = ex.rest(DAVE, "buy", "0.1", "70000", "Gtc", { a: BTC });
    ex.rest(BOB, "buy", "5", "1830");
    ex.setPrice(ETH, "1830");
    expect([ex.account(DAVE).assetPositions.length, ex.position(DAVE).coin, ex.open(DAVE)]).toEqual(
      [1, "BTC", [[bid, "0.1"]]],
    );
  });

  test("funding alone can bring it about", () => {
    const ex = leveraged();
    ex.setPrice(ETH, "1836.74");
    ex.rest(BOB, "buy", "5", "1830");
    ex.advance(50 * 60_000);
    expect(ex.fillsOf(DAVE)).toMatchObject([{ liquidation: { method: "market" } }]);
  });
});

describe("the backstop", () => {
  test("block 1201921840: an isolated long passes at its bankruptcy price, rounded down", () => {
    const ex = new Scenario({ backstop, eth: { szDecimals: 3, marginTableId: 20, px: "241.76" } });
    ex.hold(ALICE, ETH, { lots: 2776, isCross: false, isolatedCash: 10_044_596 - 671_125_760 });
    ex.block();

    const shared = {
      px: "238.141",
      sz: "2.776",
      oid: 1,
      fee: "0.0",
      dir: "Liquidated Isolated Long",
      liquidation: { method: "backstop" },
    };
    expect(ex.last.fills).toMatchObject([
      [BACKSTOP, { ...shared, crossed: true }],
      [ALICE, { ...shared, crossed: false }],
    ]);
    expect(ex.last.miscEvents[0].inner.LedgerUpdate.delta).toEqual({
      type: "liquidation",
      liquidatedNtlPos: "671.12576",
      accountValue: "10.044596",
      leverageType: "Isolated",
      liquidatedPositions: [{ coin: "ETH", szi: "2.776" }],
    });
    expect([value(ex, ALICE), value(ex, BACKSTOP)]).toEqual(["1000000.0", "1000010.044596"]);
  });

  test("block 1201922305: cross positions pass together, and the user is left with nothing", () => {
    const terms = { szDecimals: 3, marginTableId: 10 };
    const ex = new Scenario({
      backstop,
      btc: { ...terms, px: "89.122" },
      eth: { ...terms, px: "233.28" },
    });
    ex.hold(ALICE, BTC, { lots: 12280 });
    ex.hold(ALICE, ETH, { lots: 3649, cash: 48_901_984 - 1_945_656_880 });
    ex.block();
    expect(ex.fillsOf(ALICE)).toMatchObject([
      { px: "86.882", dir: "Liquidated Cross Long" },
      { px: "227.416" },
    ]);
    expect(value(ex, ALICE)).toBe("0.0");
  });

  test("it starts below two thirds of maintenance, and only if the liquidator has the margin", () => {
    const takenAt = (px, usd) => {
      const ex = leveraged(1, { backstop: { user: BACKSTOP, usd } });
      ex.setPrice(ETH, px);
      return ex.position(DAVE) === undefined;
    };
    // 1800 / (1 - 0.02 * 2 / 3) is 1824.324.
    expect([
      takenAt("1824.33", "1000"),
      takenAt("1824.32", "1000"),
      takenAt("1824.32", "50"),
    ]).toEqual([false, true, false]);
  });

  test("a listed liquidator can take its place", () => {
    const ex = leveraged(1, { liquidators: [BOB] });
    const liquidate = (sender) => ex.act(sender, { type: "liquidate", user: DAVE });
    expect(liquidate(BOB)).toBe("Position is not liquidatable.");
    ex.setPrice(ETH, "1810");
    expect(liquidate(ALICE)).toBe("User is not an allowed liquidator.");
    expect(liquidate(BOB)).toEqual({ type: "default" });
    expect(ex.position(BOB)).toMatchObject({ szi: "1.0", entryPx: "1800.0" });
  });
});

describe("deleveraging", () => {
  test("a pool under water closes at the previous mark, against profit times leverage", () => {
    const [modest, bold] = [address(1), address(2)];
    const ex = new Scenario({
      backstop,
      funds: { [DAVE]: "602.7", [modest]: "5000", [bold]: "500" },
    });
    for (const maker of [CAROL, modest, bold]) ex.trade(DAVE, "buy", "1", "2000", { maker });
    ex.trade(ALICE, "buy", "1", "2000", { maker: modest });
    ex.setPrice(ETH, "1900");
    ex.setPrice(ETH, "1700");

    const bought = ex.last.fills.filter(([, { side }]) => side === "B");
    const shared = {
      px: "1900.0",
      dir: "Auto-Deleveraging",
      fee: "0.0",
      liquidation: { method: "backstop" },
    };
    expect(bought).toMatchObject([
      [bold, { ...shared, sz: "1.0" }],
      [modest, { ...shared, sz: "2.0" }],
    ]);
    expect(value(ex, DAVE)).toBe("300.0");
  });

  test("a stop cannot close an account into debt; deleveraging closes it instead", () => {
    const ex = leveraged();
    ex.orders(DAVE, [exit("sell", "1", "1850")]);
    ex.rest(BOB, "buy", "5", "1750");
    ex.setPrice(ETH, "1700");
    expect(ex.fillsOf(DAVE)).toMatchObject([{ dir: "Auto-Deleveraging", px: "2000.0" }]);
  });
});

test("a price move wakes the accounts that it endangers, and none of the rest", () => {
  const ex = leveraged();
  for (let count = 1; count <= 5000; count++)
    ex.hold(padded(count, 20), ETH, {
      lots: count % 2 ? 10_000 : -10_000,
      cash: count % 2 ? -1e9 : 3e9,
    });
  ex.setPrice(ETH, "2000");
  const { perps } = ex.state;
  perps.setMark(perps.markets[ETH], 1830_00);
  expect([...takeCandidates(perps)].map((row) => perps.accounts.at(row).user)).toEqual([DAVE]);
});
