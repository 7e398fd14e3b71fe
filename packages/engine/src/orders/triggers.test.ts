import { describe, expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { ALICE, BOB, CAROL, ETH, exit, Scenario, wire } from "../../test/scenario.ts";
import { userOrders } from "../views/index.ts";

/** Alice is long 1 ETH from 2000, by oids 1 and 2. */
function long() {
  const ex = new Scenario();
  ex.trade(ALICE, "buy", "1", "2000");
  return ex;
}

describe("triggers", () => {
  test("a stop fires when the mark equals its price, keeps its oid, and has no second open", () => {
    const ex = long();
    expect(ex.orders(ALICE, [exit("sell", "1", "1900")])).toEqual([{ resting: { oid: 3 } }]);
    ex.rest(BOB, "buy", "5", "1890");
    ex.setPrice(ETH, "1900.01");
    expect(ex.statuses).toEqual([]);

    ex.now += 500;
    ex.setPrice(ETH, "1900");
    expect(ex.statuses).toEqual(["3 triggered 1.0", "3 filled 0.0"]);
    expect(ex.last.orderStatuses[1].order).toMatchObject({
      orderType: "Stop Market",
      limitPx: "1710.0",
      timestamp: ex.now,
    });
    expect(ex.fillsOf(ALICE)).toMatchObject([{ oid: 3, px: "1890.0", dir: "Close Long" }]);
  });

  test.each([
    ["sell", "tp", "2100", "Price above 2100"],
    ["sell", "sl", "1900", "Price below 1900"],
    ["buy", "tp", "1900", "Price below 1900"],
    ["buy", "sl", "2100", "Price above 2100"],
  ])("a %s %s at %s waits for %s", (side, tpsl, px, triggerCondition) => {
    const ex = new Scenario();
    ex.orders(ALICE, [exit(side, "1", px, tpsl, { r: false, limit: px })]);
    expect(ex.last.orderStatuses[0].order).toMatchObject({
      triggerCondition,
      isTrigger: true,
      tif: null,
    });
    ex.setPrice(ETH, px);
    expect(userOrders(ex.state, ALICE)).toMatchObject([
      { triggerCondition: "Triggered", isTrigger: false, triggerPx: "0.0", tif: "Gtc" },
    ]);
  });

  test("a market stop gives up 10% from its trigger price and no more, whatever its own limit", () => {
    const ex = long();
    ex.orders(ALICE, [exit("sell", "1", "1900", "sl", { p: "1000" })]);
    ex.rest(BOB, "buy", "5", "1709.9");
    ex.setPrice(ETH, "1800");
    expect(ex.statuses).toEqual(["3 triggered 1.0", "3 iocCancelRejected 1.0"]);
    expect(ex.last.orderStatuses[1].order.isTrigger).toBe(true);
  });

  // The example of the official page on TP/SL orders.
  test.each([
    ["10", ["4 triggered 5.0"], ["4 new 5.0"]],
    ["8", ["4 triggered 5.0", "4 filled 0.0"], ["3 update 5.0"]],
  ])(
    "when the mark drops from 11 to 9, a stop at 10 with a limit of %s rests or fills",
    (limit, statuses, diffs) => {
      const ex = new Scenario({ eth: { px: "11" } });
      ex.trade(ALICE, "buy", "5", "11");
      ex.rest(BOB, "buy", "10", "8.9");
      ex.orders(ALICE, [exit("sell", "5", "10", "sl", { limit })]);
      ex.setPrice(ETH, "9");
      expect([ex.statuses, ex.diffs]).toEqual([statuses, diffs]);
    },
  );

  test("one placed past its price waits for the next price update", () => {
    const ex = long();
    ex.rest(BOB, "buy", "5", "1999");
    ex.orders(ALICE, [exit("sell", "1", "2050")]);
    ex.advance(2999);
    expect(ex.open(ALICE)).toHaveLength(1);
    ex.advance(1);
    expect(ex.statuses).toEqual(["4 triggered 1.0", "4 filled 0.0"]);
  });

  test("block 1197377499: triggers run by size, and each is capped again when it runs", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "buy", "0.3848", "2000");
    ex.trade(BOB, "buy", "0.3091", "2000");
    expect(ex.orders(ALICE, [exit("sell", "0", "1950")], { grouping: "positionTpsl" })).toEqual([
      "waitingForTrigger",
    ]);
    ex.orders(BOB, [exit("sell", "0.3091", "1940")]);
    ex.orders(ALICE, [exit("sell", "0.2903", "1930")]);
    ex.rest(CAROL, "buy", "5", "1900");
    ex.setPrice(ETH, "1900");
    const sold = ex.last.fills
      .filter(([, { side }]) => side === "A")
      .map(([user, { sz }]) => [user, sz]);
    expect(sold).toEqual([
      [ALICE, "0.2903"],
      [BOB, "0.3091"],
      [ALICE, "0.0945"],
    ]);
  });

  test("a position's TP/SL needs the position, and ends with it", () => {
    const ex = long();
    const place = (user) =>
      ex.orders(user, [exit("sell", "0", "2100", "tp")], { grouping: "positionTpsl" });
    expect(place(BOB)).toEqual([{ error: "Reduce only order would increase position. asset=1" }]);
    place(ALICE);
    ex.trade(ALICE, "sell", "1", "2000");
    expect(ex.statuses.at(-1)).toBe("4 reduceOnlyCanceled 0.0");
  });

  test.each([
    [
      exit("sell", "1", "1900.55", "sl", { p: "1900" }),
      "badTriggerPxRejected",
      "Invalid TP/SL price. asset=1",
    ],
    [
      exit("sell", "1", "0", "sl", { p: "1900" }),
      "badTriggerPxRejected",
      "Invalid TP/SL price. asset=1",
    ],
    [
      exit("sell", "1", "1900", "sl", { limit: "1890.55" }),
      "tickRejected",
      "Price must be divisible by tick size. asset=1",
    ],
  ])("a bad price is refused with its own status: %#", (order, status, error) => {
    const ex = long();
    expect([ex.orders(ALICE, [order]), ex.statuses]).toEqual([[{ error }], [`3 ${status} 1.0`]]);
  });

  test("a waiting order is cancelled by oid or cloid, and then does not fire", () => {
    const ex = long();
    const cloid = `0x${"2".repeat(32)}`;
    ex.orders(ALICE, [exit("sell", "1", "1900"), exit("sell", "1", "1900", "sl", { c: cloid })]);
    ex.must(ALICE, { type: "cancel", cancels: [{ a: ETH, o: 3 }] });
    ex.must(ALICE, { type: "cancelByCloid", cancels: [{ asset: ETH, cloid }] });
    expect([ex.statuses, ex.diffs]).toEqual([["4 canceled 1.0"], []]);
    ex.setPrice(ETH, "1800");
    expect(ex.statuses).toEqual([]);
  });
});

describe("children", () => {
  const family = (ex, parent = wire("buy", "1", "1990"), user = ALICE) =>
    ex.orders(user, [parent, exit("sell", "1", "1900"), exit("sell", "1", "2100", "tp")], {
      grouping: "normalTpsl",
    });

  test("they wait for the parent's fill, and the one that fills ends the other", () => {
    const ex = new Scenario();
    expect(family(ex)).toEqual([{ resting: { oid: 1 } }, "waitingForFill", "waitingForFill"]);
    ex.setPrice(ETH, "2100");
    ex.order(BOB, "sell", "0.5", "1990", "Ioc");
    ex.setPrice(ETH, "2101");
    expect(ex.statuses).toEqual([]);

    ex.order(BOB, "sell", "0.5", "1990", "Ioc");
    ex.rest(BOB, "buy", "1", "2100");
    ex.setPrice(ETH, "2100");
    expect(ex.statuses).toEqual([
      "3 triggered 1.0",
      "6 filled 0.0",
      "3 filled 0.0",
      "2 siblingFilledCanceled 1.0",
    ]);
  });

  test("a parent that fills at once is filled before they open", () => {
    const ex = new Scenario();
    ex.rest(BOB, "sell", "5", "2000");
    expect(family(ex, wire("buy", "1", "2000")).slice(1)).toEqual([
      "waitingForTrigger",
      "waitingForTrigger",
    ]);
    expect(ex.statuses).toEqual(["2 open 1.0", "2 filled 0.0", "3 open 1.0", "4 open 1.0"]);
  });

  test("they end with a cancelled parent, and never open for a rejected one", () => {
    const ex = new Scenario();
    expect(family(ex, wire("buy", "1", "1990", "Ioc"))).toHaveLength(1);
    expect([ex.statuses, ex.open(ALICE)]).toEqual([["1 iocCancelRejected 1.0"], []]);
    family(ex);
    ex.must(ALICE, { type: "cancel", cancels: [{ a: ETH, o: 4 }] });
    expect(ex.statuses).toEqual(["4 canceled 1.0", "5 canceled 1.0", "6 canceled 1.0"]);
    family(ex);
    ex.order(ALICE, "sell", "1", "1990", "Ioc");
    expect(ex.statuses.slice(1)).toEqual([
      "7 selfTradeCanceled 1.0",
      "8 internalCancel 1.0",
      "9 internalCancel 1.0",
    ]);
  });

  test("a partial fill neither releases the children nor ends the sibling", () => {
    const ex = new Scenario();
    ex.rest(BOB, "sell", "0.1", "2000");
    expect(family(ex, wire("buy", "1", "2000", "Ioc"))).toMatchObject([
      { filled: { totalSz: "0.1" } },
    ]);
    expect(ex.open(ALICE)).toEqual([]);

    ex.rest(BOB, "sell", "1", "2000");
    family(ex, wire("buy", "1", "2000"));
    ex.rest(BOB, "buy", "0.1", "2100");
    ex.setPrice(ETH, "2100");
    expect(userOrders(ex.state, ALICE)).toMatchObject([{ orderType: "Stop Market" }]);
  });

  test("they do not stay armed where the parent only reduced the other side", () => {
    const ex = new Scenario();
    ex.trade(ALICE, "sell", "3", "2000");
    ex.rest(BOB, "sell", "1", "2000");
    family(ex, wire("buy", "1", "2000"));
    expect(ex.open(ALICE)).toEqual([]);
  });

  test("a parent that margin cuts short after a partial fill releases them", () => {
    const ex = new Scenario({ funds: { [ALICE]: "100" } });
    family(ex);
    ex.setPrice(ETH, "1950");
    ex.order(BOB, "sell", "1", "1990", "Ioc");
    expect(ex.statuses[1]).toMatch(/^1 marginCanceled/);
    ex.setPrice(ETH, "2100");
    expect(ex.statuses[0]).toBe("3 triggered 1.0");
  });

  test("a modified parent keeps them, and a modified child keeps waiting under a new oid", () => {
    const ex = new Scenario();
    family(ex);
    ex.must(ALICE, { type: "modify", oid: 1, order: wire("buy", "1", "1980") });
    ex.must(ALICE, { type: "modify", oid: 2, order: exit("sell", "1", "2050"), a: true });
    ex.setPrice(ETH, "1990");
    expect(
      userOrders(ex.state, ALICE).map(({ oid, children }) => [
        oid,
        children.map((child) => child.oid),
      ]),
    ).toEqual([
      [5, []],
      [4, [5, 3]],
      [3, []],
    ]);
  });

  test("a child can be refused alone at the limit on open orders", () => {
    const ex = new Scenario();
    ex.orders(ALICE, Array(998).fill(wire("buy", "0.01", "1900")));
    expect(family(ex).slice(1)).toEqual([
      "waitingForFill",
      { error: "Too many open orders. asset=1" },
    ]);
  });

  test.each([
    [[exit("sell", "1", "1900")], /^Main order cannot be trigger/],
    [[wire("buy", "1", "1990"), wire("sell", "1", "2100")], /must be a trigger order/],
    [
      [wire("buy", "1", "1990"), exit("sell", "1", "1900", "sl", { r: false })],
      /must be reduce-only/,
    ],
    [[wire("buy", "1", "1990"), exit("buy", "1", "1900")], /on the other side/],
  ])("a malformed family fails as a whole: %#", (orders, error) => {
    const ex = new Scenario();
    expect(ex.orders(ALICE, orders, { grouping: "normalTpsl" })).toEqual([
      { error: expect.stringMatching(error) },
    ]);
    expect(ex.state.nextOid).toBe(1);
  });

  realTest("a family is listed as mainnet listed one", () => {
    const recorded = realJson("api/info/frontendOpenOrders/mainnet-2023-11-16.json").response;
    const [tp, sl, parent] = recorded;
    const ex = new Scenario({ eth: { name: "INJ", szDecimals: 1, px: parent.limitPx } });
    ex.now = parent.timestamp;
    ex.state.nextOid = parent.oid;
    const children = [
      exit("sell", sl.sz, sl.triggerPx, "sl", { p: sl.limitPx }),
      exit("sell", tp.sz, tp.triggerPx, "tp", { p: tp.limitPx }),
    ];
    ex.orders(ALICE, [wire("buy", parent.sz, parent.limitPx), ...children], {
      grouping: "normalTpsl",
    });
    expect(userOrders(ex.state, ALICE)).toMatchObject(recorded);
  });
});

describe("trailing stops", () => {
  const trail = (ex, isBuy, retracement, activationPx = null) =>
    ex.act(ALICE, {
      type: "trailingStop",
      asset: ETH,
      isBuy,
      sz: "1",
      reduceOnly: !isBuy,
      retracement,
      activationPx,
    });
  const shown = (ex) =>
    userOrders(ex.state, ALICE).map((order) => `${order.triggerPx}: ${order.triggerCondition}`);

  test("a sell follows the highest mark from its activation on, with no status, and rounds half up", () => {
    const ex = long();
    ex.rest(BOB, "buy", "1", "2050");
    expect(trail(ex, false, { pct: "2.5%" }, "2100")).toEqual({
      type: "trailingStop",
      data: { oid: 4 },
    });
    ex.setPrice(ETH, "1900");
    expect(shown(ex)).toEqual(["2047.5: Activation above 2100, retracement 2.5%, best waiting"]);

    // 2100.2 less 2.5% is 2047.695.
    for (const px of ["2100", "2100.2", "2047.71"]) ex.setPrice(ETH, px);
    expect([shown(ex), ex.statuses]).toEqual([
      ["2047.7: Activation above 2100, retracement 2.5%, best 2100.2"],
      [],
    ]);
    ex.setPrice(ETH, "2047.7");
    expect(ex.statuses).toEqual(["4 triggered 1.0", "3 filled 0.0", "4 filled 0.0"]);
    expect(ex.last.orderStatuses[0].order.orderType).toBe("Trailing Stop Market");
  });

  test("a buy follows the lowest mark at a fixed distance", () => {
    const ex = new Scenario();
    trail(ex, true, { px: "30" });
    for (const px of ["1950", "1979"]) ex.setPrice(ETH, px);
    expect(shown(ex)).toEqual(["1980.0: Activation immediate, retracement 30, best 1950"]);
    expect(
      ex.act(ALICE, { type: "modify", oid: 1, order: wire("buy", "1", "1900"), a: true }),
    ).toMatch(/invalid new order/);
  });

  test.each([{ pct: "0%" }, { pct: "100%" }, { pct: "0.0001%" }, { px: "0" }])(
    "%j is no retracement",
    (retracement) => {
      expect(trail(long(), false, retracement)).toBe("Trailing stop retracement is invalid.");
    },
  );
});
