import { describe, expect, test } from "vitest";
import { realJson, realLines, realTest } from "../../../protocol/test/real-data.ts";
import { ALICE, BOB, BTC, CAROL, DAVE, ETH, Scenario, START, wire } from "../../test/scenario.ts";

const CLOID = `0x${"1".repeat(32)}`;
const MISSING = { error: "Order was never placed, already canceled, or filled. asset=1" };

describe("matching", () => {
  test("a taker trades by price, then time, at each maker's price, with mainnet's events", () => {
    const ex = new Scenario();
    ex.rest(BOB, "sell", "1", "2001");
    ex.rest(CAROL, "sell", "1", "2000");
    ex.rest(BOB, "sell", "1", "2000");

    // (2000 + 2000 + 1000.5) / 2.5
    expect(ex.order(ALICE, "buy", "2.5", "2010")).toEqual({
      filled: { totalSz: "2.5", avgPx: "2000.2", oid: 4 },
    });
    expect(ex.statuses).toEqual(["4 open 2.5", "2 filled 0.0", "3 filled 0.0", "4 filled 0.0"]);
    expect(ex.diffs).toEqual([
      "2 update 0.0",
      "3 update 0.0",
      "1 update 0.5",
      "2 remove",
      "3 remove",
    ]);
    expect(ex.last.orderStatuses.map(({ hash }) => hash !== null)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test("a trade's fills are the buyer's then the seller's, with base fees", () => {
    const ex = new Scenario();
    ex.rest(ALICE, "buy", "1", "2000", "Gtc", { c: CLOID });
    ex.order(BOB, "sell", "0.5", "1990", "Ioc");

    const shared = {
      coin: "ETH",
      px: "2000.0",
      sz: "0.5",
      time: START,
      startPosition: "0.0",
      closedPnl: "0.0",
    };
    expect(ex.last.fills).toMatchObject([
      [
        ALICE,
        {
          ...shared,
          side: "B",
          dir: "Open Long",
          oid: 1,
          crossed: false,
          fee: "0.15",
          cloid: CLOID,
        },
      ],
      [BOB, { ...shared, side: "A", dir: "Open Short", oid: 2, crossed: true, fee: "0.45" }],
    ]);
    expect(ex.account(ALICE).marginSummary.totalRawUsd).toBe("998999.85");
    expect(ex.account(BOB).marginSummary.totalRawUsd).toBe("1000999.55");
  });

  realTest("fills, statuses and diffs have the keys of mainnet's files, in their order", () => {
    const events = (kind) =>
      realLines(`node/btc_978995377/node_${kind}_by_block.jsonl`).flatMap(
        (line) => JSON.parse(line).events,
      );
    const keys = (value) => Object.keys(JSON.parse(JSON.stringify(value))).join();
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "1", "2000");

    const realFills = realLines("node/fills/node_fills_by_block_923950857_923950866.jsonl").flatMap(
      (line) => JSON.parse(line).events,
    );
    expect(realFills.map(([, fill]) => keys(fill))).toContain(keys(ex.last.fills[0][1]));
    expect(keys(ex.last.bookDiffs[0])).toBe(keys(events("raw_book_diffs")[0]));
    const { order } = realJson("api/info/orderStatus/mainnet-2026-07-19.json").response.order;
    expect(keys(ex.last.orderStatuses[0].order)).toBe(keys(order));
  });

  test("what a GTC order cannot fill rests, and what an IOC cannot fill is dropped", () => {
    const ex = new Scenario();
    ex.rest(BOB, "sell", "1", "2000");
    expect(ex.order(ALICE, "buy", "3", "2000")).toEqual({ resting: { oid: 2 } });
    expect(ex.diffs).toEqual(["1 update 0.0", "1 remove", "2 new 2.0"]);

    expect(ex.order(CAROL, "sell", "5", "2000", "Ioc")).toEqual({
      filled: { totalSz: "2.0", avgPx: "2000.0", oid: 3 },
    });
    expect(ex.open(CAROL)).toEqual([]);
  });

  test("a post-only order that would cross is refused and still uses an oid", () => {
    const ex = new Scenario();
    ex.rest(BOB, "buy", "1", "1999.5");
    ex.rest(BOB, "sell", "1", "2000");
    expect(ex.order(ALICE, "buy", "1", "2000", "Alo")).toEqual({
      error: "Post only order would have immediately matched, bbo was 1999.5@2000. asset=1",
    });
    expect(ex.statuses).toEqual(["3 badAloPxRejected 1.0"]);
    expect(ex.rest(ALICE, "buy", "1", "1999.9", "Alo")).toBe(4);
  });

  test("a self-trade removes the whole resting order and uses none of the taker's size", () => {
    const ex = new Scenario();
    ex.rest(ALICE, "sell", "5", "2000");
    ex.rest(BOB, "sell", "1", "2001");
    expect(ex.order(ALICE, "buy", "1", "2001").filled.totalSz).toBe("1.0");
    expect(ex.statuses).toEqual([
      "3 open 1.0",
      "2 filled 0.0",
      "3 filled 0.0",
      "1 selfTradeCanceled 5.0",
    ]);
  });

  test("an IOC that meets only its owner's orders is rejected, and the removals stand", () => {
    const ex = new Scenario();
    ex.rest(ALICE, "sell", "5", "2000");
    expect(ex.order(ALICE, "buy", "1", "2000", "Ioc")).toEqual({
      error: "Order could not immediately match against any resting orders. asset=1",
    });
    expect(ex.statuses).toEqual(["2 iocCancelRejected 1.0", "1 selfTradeCanceled 5.0"]);
    expect(ex.account(ALICE).withdrawable).toBe("1000000.0");
  });

  test("each order of an action has its own hash, and a cancel runs before a taker listed first", () => {
    const ex = new Scenario();
    ex.orders(BOB, [wire("sell", "1", "2000"), wire("sell", "1", "2100")]);
    // From byte 10: height 1, action 0, and order 0 or 1, each with its length first.
    expect(ex.last.orderStatuses.map(({ hash }) => hash.slice(22, 30))).toEqual([
      "01010000",
      "01010001",
    ]);

    const [taker, cancel] = ex.block([
      [ALICE, { type: "order", orders: [wire("buy", "1", "2000", "Ioc")], grouping: "na" }],
      [BOB, { type: "cancel", cancels: [{ a: ETH, o: 1 }] }],
    ]);
    expect(taker.res.response.data.statuses[0].error).toMatch(/could not immediately match/);
    expect(cancel.res.response.data.statuses).toEqual(["success"]);
  });
});

describe("checks", () => {
  test.each([
    [{ p: "2000.15" }, "Price must be divisible by tick size. asset=1"],
    [{ p: "999.001" }, "Order has invalid price."],
    [{ p: "0" }, "Order has invalid price."],
    [{ s: "0" }, "Order has zero size."],
    [{ s: "1.00001" }, "Order has invalid size."],
    [{ s: "9".repeat(30) }, "Order has invalid size."],
    [{ p: "99.9" }, "Order price cannot be more than 95% away from the reference price"],
    [{ p: "40001" }, "Order price cannot be more than 95% away from the reference price"],
    [{ a: 77 }, "Invalid asset. asset=77"],
  ])("%j fails its whole action, with no event and no oid", (fault, error) => {
    const ex = new Scenario();
    expect(
      ex.orders(ALICE, [wire("buy", "1", "1990"), wire("buy", "1", "1990", "Gtc", fault)]),
    ).toEqual([{ error }]);
    expect(ex.statuses).toEqual([]);
    expect(ex.rest(ALICE, "buy", "1", "100")).toBe(1);
  });

  test("an empty batch is one error", () => {
    expect(new Scenario().orders(ALICE, [])).toEqual([{ error: "Orders are empty." }]);
  });

  test("the minimum is $10, at the opposite best if the order crosses", () => {
    const ex = new Scenario();
    const error = "Order must have minimum value of $10. asset=1";
    expect(ex.order(ALICE, "buy", "0.0049", "2000")).toEqual({ error });
    ex.rest(BOB, "sell", "0.005", "2000");
    expect(ex.order(ALICE, "buy", "0.004", "2500", "Ioc")).toEqual({ error });
  });

  test("an order that rests is valued at its limit or the mark, whichever is higher, as on mainnet", () => {
    const ex = new Scenario();
    ex.rest(ALICE, "buy", "0.00025", "29140", "Alo", { a: BTC });
    ex.rest(ALICE, "sell", "0.00009", "121962", "Gtc", { a: BTC });
    expect(ex.order(ALICE, "buy", "0.00012", "79000", "Gtc", { a: BTC }).error).toMatch(
      /minimum value/,
    );
  });

  test("a value cap fails only its own order", () => {
    const ex = new Scenario();
    const [capped, plain] = ex.orders(ALICE, [
      wire("buy", "15001", "2000", "FrontendMarket"),
      wire("buy", "1", "2000"),
    ]);
    expect(capped).toEqual({ error: "Order value too large. Max is $30000000" });
    expect(plain).toEqual({ resting: { oid: 1 } });
  });

  test("a user rests at most 1,000 orders", () => {
    const ex = new Scenario();
    const statuses = ex.orders(ALICE, Array(1001).fill(wire("buy", "0.01", "1990")));
    expect(statuses.filter((status) => status.resting)).toHaveLength(1000);
    expect(ex.statuses.at(-1)).toBe("1001 tooManyOpenOrdersRejected 0.01");
  });

  realTest("testnet's recorded answers to orders and cancels come out the same", () => {
    const filler = Array.from({ length: 173 }, (_, at) => ({
      name: `C${at}`,
      szDecimals: 0,
      marginTableId: 3,
      px: "1",
    }));
    const ex = new Scenario({
      perps: [...filler, { name: "DOGE", szDecimals: 0, marginTableId: 10, px: "0.2" }],
    });
    for (const part of [
      "",
      "-2",
      "-3",
      "-4",
      "-5",
      "-6",
      "-7",
      "-8",
      "-9",
      "-10",
      "-11",
      "-13",
      "-14",
    ]) {
      const { request, response } = realJson(`api/exchange/testnet-2025-10-22${part}.json`);
      ex.state.nextOid = response.response.data.statuses[0].resting?.oid ?? ex.state.nextOid;
      expect(JSON.stringify(ex.block([[ALICE, request.action]])[0].res), part).toBe(
        JSON.stringify(response),
      );
    }
  });
});

describe("cancels", () => {
  test("only the owner cancels an order, in its own market, once", () => {
    const ex = new Scenario();
    const o = ex.rest(ALICE, "buy", "1", "1990");
    const cancel = (user, ...assets) =>
      ex.must(user, { type: "cancel", cancels: assets.map((a) => ({ a, o })) }).data.statuses;
    expect(cancel(BOB, ETH)).toEqual([MISSING]);
    expect(cancel(ALICE, BTC, ETH, ETH)).toEqual([
      { error: MISSING.error.replace("=1", "=0") },
      "success",
      MISSING,
    ]);
    expect([ex.statuses, ex.diffs]).toEqual([["1 canceled 1.0"], ["1 remove"]]);
  });

  test("a cloid belongs to its user, and names the newest order that carries it", () => {
    const ex = new Scenario();
    for (const user of [ALICE, BOB, ALICE]) ex.rest(user, "buy", "1", "1990", "Gtc", { c: CLOID });
    const cancels = Array(3).fill({ asset: ETH, cloid: CLOID });
    expect(ex.must(ALICE, { type: "cancelByCloid", cancels }).data.statuses).toEqual([
      "success",
      "success",
      MISSING,
    ]);
    expect(ex.diffs).toEqual(["3 remove", "1 remove"]);
  });
});

describe("margin", () => {
  const INSUFFICIENT = { error: "Insufficient margin to place order. asset=1" };

  test("an order needs its value over the leverage, and only the dearer side counts", () => {
    const ex = new Scenario({ funds: { [DAVE]: "100" } });
    expect(ex.order(DAVE, "buy", "1.0001", "2000")).toEqual(INSUFFICIENT);
    ex.rest(DAVE, "buy", "1", "2000");
    expect(ex.account(DAVE).withdrawable).toBe("0.0");
    ex.rest(DAVE, "sell", "0.8", "2500");
    expect(ex.order(DAVE, "sell", "0.01", "2500")).toEqual(INSUFFICIENT);
    expect(ex.order(DAVE, "buy", "0.001", "70000", "Gtc", { a: BTC }).error).toMatch(
      /^Insufficient margin/,
    );
  });

  test("a market order is valued at the book, not at its slippage limit", () => {
    const ex = new Scenario({ funds: { [DAVE]: "100" } });
    ex.rest(BOB, "sell", "2", "2000");
    expect(ex.order(DAVE, "buy", "1.01", "2100", "Ioc")).toEqual(INSUFFICIENT);
    expect(ex.order(DAVE, "buy", "1", "2100", "Ioc").filled.totalSz).toBe("1.0");
  });

  test("a taker needs initial margin for what it opens, whatever rests on the other side", () => {
    const ex = new Scenario({ funds: { [DAVE]: "1000" } });
    ex.leverage(DAVE, 25);
    ex.trade(DAVE, "buy", "12", "2000");
    ex.orders(DAVE, [wire("sell", "24", "2050"), wire("sell", "12", "2100", "Gtc", { r: true })]);
    ex.rest(BOB, "sell", "20", "2000");
    expect(ex.order(DAVE, "buy", "11", "2000", "Ioc")).toEqual(INSUFFICIENT);
  });

  test("a taker that flips needs initial margin for the new side", () => {
    const ex = new Scenario({ funds: { [DAVE]: "1020" } });
    ex.trade(DAVE, "buy", "10", "2000");
    ex.setPrice(ETH, "1942");
    ex.rest(BOB, "buy", "50", "1942");
    expect(ex.order(DAVE, "sell", "20", "1942", "Ioc")).toEqual(INSUFFICIENT);
    expect(ex.order(DAVE, "sell", "14", "1942", "Ioc").filled.totalSz).toBe("14.0");
  });

  test("a maker short of margin fills what it can afford, and the taker goes on", () => {
    const ex = new Scenario({ funds: { [DAVE]: "100" } });
    ex.rest(DAVE, "buy", "1", "2000");
    ex.rest(BOB, "buy", "1", "1999");
    ex.setPrice(ETH, "1900");
    ex.order(ALICE, "sell", "1", "1999", "Ioc");
    // One ETH costs Dave 1900 / 20 of margin and 100 of loss: 100 / 195 = 0.5128.
    expect(ex.fillsOf(ALICE).map(({ sz }) => sz)).toEqual(["0.5128", "0.4872"]);
    expect(ex.statuses).toEqual(["3 open 1.0", "1 marginCanceled 0.4872", "3 filled 0.0"]);
  });

  test("nobody can hand an accomplice more than they own by closing at a bad price", () => {
    const ex = new Scenario({ funds: { [DAVE]: "101" } });
    ex.trade(DAVE, "buy", "1", "2000");
    ex.rest(BOB, "buy", "1", "1000");
    ex.order(DAVE, "sell", "1", "1000", "Ioc", { r: true });
    expect(Number(ex.account(DAVE).marginSummary.accountValue)).toBeGreaterThanOrEqual(0);
    expect(Number(ex.account(BOB).marginSummary.accountValue)).toBeLessThanOrEqual(1_000_101);
  });

  test("a position may not grow into a tier that forbids its leverage", () => {
    const marginTiers = [
      { lowerBound: "0", maxLeverage: 20 },
      { lowerBound: "10000", maxLeverage: 10 },
    ];
    const perps = ["BTC", "ETH"].map((name) => ({
      name,
      szDecimals: 4,
      marginTableId: 50,
      px: "2000",
    }));
    const ex = new Scenario({ perps, marginTables: [{ id: 50, marginTiers }] });
    ex.trade(ALICE, "buy", "5", "2000");
    expect(ex.order(ALICE, "buy", "1", "2000").error).toMatch(
      /^Order would cause position to exceed margin tier limit/,
    );
    ex.leverage(ALICE, 10);
    ex.rest(ALICE, "buy", "1", "2000");
  });

  test("leverage is from 1 to the maximum, and lowering it needs the margin", () => {
    const ex = new Scenario({ funds: { [DAVE]: "250" } });
    expect([0, 26].map((value) => ex.leverage(DAVE, value))).toEqual(
      Array(2).fill("Invalid leverage value"),
    );
    ex.trade(DAVE, "buy", "1", "2000");
    expect(ex.position(DAVE)).toMatchObject({
      leverage: { type: "cross", value: 20 },
      marginUsed: "100.0",
    });
    expect(ex.leverage(DAVE, 8)).toMatch(/^Cross position does not have sufficient margin/);
    expect(ex.leverage(DAVE, 10)).toEqual({ type: "default" });
    expect(ex.position(DAVE).marginUsed).toBe("200.0");
  });

  test("closed PnL uses the floored entry price, and a flip is one fill that enters anew", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "sell", "1", "2000");
    ex.trade(ALICE, "sell", "2", "2000.1");
    expect(ex.position(ALICE).entryPx).toBe("2000.06");
    ex.trade(ALICE, "buy", "4", "1990");
    expect(ex.fillsOf(ALICE)).toMatchObject([
      { dir: "Short > Long", startPosition: "-3.0", closedPnl: "30.18" },
    ]);
    expect(ex.position(ALICE)).toMatchObject({
      szi: "1.0",
      entryPx: "1990.0",
      unrealizedPnl: "10.0",
    });
  });

  test("a price or an order that would overflow an account is refused", () => {
    const ex = new Scenario({ funds: { [ALICE]: "3900000000" } });
    ex.trade(ALICE, "buy", "1000", "2000");
    expect(ex.setPrice(ETH, "9000000")).toMatch(/^Price of ETH would take an account past/);
    expect(ex.position(ALICE).positionValue).toBe("2000000.0");
    expect(ex.order(ALICE, "buy", "60000", "2000").error).toMatch(/exceed margin tier limit/);
  });
});

describe("reduce-only", () => {
  const reduce = (ex, s, p) => ex.order(ALICE, "sell", s, p, "Gtc", { r: true });

  test("it needs a position to reduce, and opens at its own size but rests at the position's", () => {
    const ex = new Scenario();
    expect(reduce(ex, "1", "2100")).toEqual({
      error: "Reduce only order would increase position. asset=1",
    });
    ex.trade(ALICE, "buy", "1", "2000");
    reduce(ex, "3", "2100");
    expect([ex.statuses, ex.diffs]).toEqual([["4 open 3.0"], ["4 new 1.0"]]);
  });

  test("a new one displaces the oldest, and the rest shrink and end with the position", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "2", "2000");
    reduce(ex, "1", "2200");
    reduce(ex, "1", "2300");
    reduce(ex, "1", "2100");
    expect([ex.statuses, ex.diffs]).toEqual([
      ["5 open 1.0", "3 reduceOnlyCanceled 1.0"],
      ["5 new 1.0", "3 remove"],
    ]);
    ex.trade(ALICE, "sell", "0.4", "2000");
    expect(ex.open(ALICE)).toEqual([
      [5, "1.0"],
      [4, "0.6"],
    ]);
    ex.trade(ALICE, "sell", "2", "2000");
    expect(ex.open(ALICE)).toEqual([]);
  });

  test("one that its owner's better order has made needless is not filled", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "1", "2000");
    reduce(ex, "1", "2002");
    ex.rest(ALICE, "sell", "1", "2001");
    expect(ex.order(BOB, "buy", "2", "2002", "Ioc").filled.totalSz).toBe("1.0");
    expect(ex.statuses.at(-1)).toBe("3 reduceOnlyCanceled 1.0");
  });

  test("a position worth less than the minimum can still be closed", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "0.005", "2000");
    ex.rest(BOB, "buy", "1", "1900");
    expect(ex.order(ALICE, "sell", "0.005", "1900", "Ioc", { r: true })).toHaveProperty("filled");
  });
});
