// A live chain moves on between two answers.
import { expect, test } from "vitest";
import { checkAccounts, checkMarkets } from "../../../engine/test/checks/perps.ts";
import { checkHolds, checkTokensPresent } from "../../../engine/test/checks/supply.ts";
import { book, longAt, OTHER, order, SMALL_CHAIN, WHALE } from "./small-chain.ts";
import { forkOf, serveInfo } from "./source.ts";

async function forkWith(answers, users = [WHALE]) {
  const forked = await forkOf(await serveInfo({ ...SMALL_CHAIN, ...answers }), {
    users,
    books: ["ETH"],
  });
  const { state, info, report } = forked;
  for (const check of [checkTokensPresent, checkHolds]) check(state);
  for (const check of [checkMarkets, checkAccounts]) check(state.perps);
  const levels = info({ type: "l2Book", coin: "ETH" }).levels;
  const oids = (user) => info({ type: "openOrders", user }).map(({ oid }) => oid);
  return { info, levels, oids, gaps: report.slice(1) };
}

test("a level is shared between the user and the stand-in, and shows as it was", async () => {
  const l2Book = book(
    [
      ["1999.0", "30.0", 4],
      ["1998.0", "2.0", 1],
    ],
    [["2001.0", "1.0", 1]],
  );
  const frontendOpenOrders = [order(7, "B", "5.0", "1999.0"), order(8, "B", "2.0", "1998.0")];
  const { levels, oids, gaps } = await forkWith({ l2Book, frontendOpenOrders });
  expect([levels, oids(WHALE), gaps]).toEqual([l2Book.levels, [8, 7], []]);
});

test("where a book has moved through a user's order, the order stays and the levels go", async () => {
  const l2Book = book(
    [["1980.0", "1.0", 1]],
    [
      ["1979.0", "1.0", 1],
      ["1990.0", "1.0", 1],
      ["1991.0", "1.0", 1],
    ],
  );
  const { levels, gaps } = await forkWith({
    l2Book,
    frontendOpenOrders: [order(7, "B", "5.0", "1990.0")],
  });
  expect(levels).toEqual(
    book(
      [
        ["1990.0", "5.0", 1],
        ["1980.0", "1.0", 1],
      ],
      [["1991.0", "1.0", 1]],
    ).levels,
  );
  expect(gaps).toEqual([expect.stringMatching(/^levels that cross .*: ETH$/)]);
});

test("orders that no longer fit are left out, each with its reason", async () => {
  const stop = { orderType: "Stop Market", isTrigger: true, triggerPx: "2100.0", reduceOnly: true };
  const orders = {
    [WHALE]: [
      order(1, "B", "1.0", "1995.0"),
      order(2, "A", "8.0", "2100.0", { reduceOnly: true }),
      order(3, "A", "8.0", "2200.0", { reduceOnly: true }),
      order(4, "B", "2.0", "30.0", { coin: "@3" }),
      order(5, "B", "2.0", "30.0", { coin: "@3" }),
      order(6, "B", "2.0", "0.5", { coin: "#10" }),
    ],
    [OTHER]: [order(7, "A", "1.0", "1994.0", { children: [order(8, "B", "1.0", "2100.0", stop)] })],
  };
  const { oids, gaps } = await forkWith({ frontendOpenOrders: ({ user }) => orders[user] }, [
    WHALE,
    OTHER,
  ]);
  expect([oids(WHALE), oids(OTHER)]).toEqual([[4, 2, 1], []]);
  expect(gaps).toEqual([
    "orders that reduce more than the position are left out: 3 in ETH",
    "orders that the balance does not cover are left out: 5 in @3",
    "orders of an unknown kind, or in markets that are not traded, are left out: 6 in #10",
    "orders that cross another named order are left out: 7 in ETH",
    "orders whose parent is gone are left out: 8 in ETH",
  ]);
});

test("the first holder's answer sets the mark, and a later one that it sinks is reported", async () => {
  const clearinghouseState = ({ user }) =>
    user === WHALE ? longAt(1990, "2400.0") : longAt(2010, "500.0");
  const { info, gaps } = await forkWith({ clearinghouseState }, [WHALE, OTHER]);
  const worth = (user) => info({ type: "clearinghouseState", user }).marginSummary.accountValue;
  expect([worth(WHALE), worth(OTHER)]).toEqual(["2400.0", "300.0"]);
  expect(gaps).toEqual([`below maintenance margin from the start: ${OTHER}`]);
});

test("a position in a market that was listed meanwhile counts at its value", async () => {
  const clearinghouseState = longAt(2000, "2500.0");
  clearinghouseState.assetPositions[0].position.coin = "NEW";
  const { info, gaps } = await forkWith({ clearinghouseState });
  expect(info({ type: "clearinghouseState", user: WHALE })).toMatchObject({
    withdrawable: "2500.0",
  });
  expect(gaps).toEqual([expect.stringMatching(/closed at their value: NEW of 0xa1/)]);
});

test("a level that no account could hold is left out", async () => {
  const l2Book = book(
    [],
    [
      ["2001.0", "0.0002", 5],
      ["999999999.0", "1000.0", 1],
    ],
  );
  const { levels, gaps } = await forkWith({ l2Book });
  expect(levels).toEqual(book([], [["2001.0", "0.0002", 2]]).levels);
  expect(gaps).toEqual([expect.stringMatching(/^levels that are too large/)]);
});

test("a portfolio-margin account keeps its debt, and the collateral's terms", async () => {
  const balances = [
    { coin: "USDC", token: 0, total: "-500.0", supplied: "0.0", borrowed: "3000.0" },
    { coin: "HYPE", token: 5, total: "1000.0", supplied: "0.0", borrowed: "0.0", ltv: "0.6" },
  ];
  const { info, gaps } = await forkWith({
    userAbstraction: "portfolioMargin",
    spotClearinghouseState: { balances },
    allBorrowLendReserveStates: [
      [0, { ltv: "0.0" }],
      [5, { ltv: "0.6" }],
    ],
  });
  expect(info({ type: "spotClearinghouseState", user: WHALE }).balances).toMatchObject(balances);
  expect(gaps).toEqual([]);
});

test("every kind of trigger is shown again as it was", async () => {
  const trigger = (oid, orderType, triggerPx, triggerCondition, extra) =>
    order(oid, "A", "1.0", "1700.0", {
      orderType,
      isTrigger: true,
      triggerPx,
      triggerCondition,
      reduceOnly: true,
      ...extra,
    });
  const frontendOpenOrders = [
    trigger(5, "Stop Limit", "0.0", "Triggered", { isTrigger: false, limitPx: "2050.0" }),
    trigger(
      4,
      "Trailing Stop Market",
      "2150.0",
      "Activation above 2200, retracement 50, best waiting",
    ),
    trigger(3, "Trailing Stop Market", "1980.0", "Activation immediate, retracement 1%, best 2000"),
    trigger(2, "Take Profit Limit", "2300.0", "Price above 2300"),
    trigger(1, "Stop Market", "1800.0", "Price below 1800", { sz: "0.0", isPositionTpsl: true }),
  ];
  const { info } = await forkWith({ frontendOpenOrders });
  expect(info({ type: "frontendOpenOrders", user: WHALE })).toMatchObject(frontendOpenOrders);
});
