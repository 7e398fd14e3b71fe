import { HOUR } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { checkAftermath } from "../../test/checks/aftermath.ts";
import {
  ALICE,
  address,
  BOB,
  DAVE,
  ETH,
  PURR_USDC,
  Scenario,
  SPOT,
  VALIDATOR,
} from "../../test/scenario.ts";
import { Twin } from "../../test/twin.ts";
import { views } from "../index.ts";
import { marketNamed } from "../markets.ts";

const AGENT = address(7);
const level = (px, sz, n) => ({ px, sz, n });
const bid = { user: ALICE, coin: "ETH", side: "B", limitPx: "1900", sz: "1", oid: 500 };
const stop = { triggerPx: "1500", tpsl: "sl", isMarket: true };
const long = { coin: "ETH", szi: "10", entryNtl: "19000", leverage: 10 };
const gold = { name: "xyz:GOLD", szDecimals: 2, marginTableId: 20, px: "4000", oraclePx: "4001" };
const changed = {
  growthMode: "enabled",
  lastGrowthModeChangeTime: "2025-11-23T17:37:10.033011662",
};
const xyz = { name: "xyz", deployer: BOB, perps: [{ ...gold, ...changed }] };
const ethBook = {
  coin: "ETH",
  levels: [[level("1999", "30", 7), level("1990", "5", 1)], [level("2001", "2", 2)]],
};

function forked({ alice, ...sections } = {}) {
  const isolated = { coin: "xyz:GOLD", szi: "-1", isolatedUsd: "400", leverage: 10 };
  const account = {
    ...{ user: ALICE, usd: "3000", dexUsd: { xyz: "50" }, positions: [long, isolated] },
    ...{ tokens: { PURR: "100" }, tokenCosts: { PURR: "12.5" }, agents: [{ address: AGENT }] },
  };
  const link = { address: DAVE, evm_extra_wei_decimals: 13 };
  return new Scenario({
    ...SPOT,
    version: 4,
    tokens: SPOT.tokens.with(1, {
      ...SPOT.tokens[1],
      evmContract: link,
      deployerTradingFeeShare: "0.5",
    }),
    eth: { oraclePx: "2002" },
    dexes: [xyz],
    accounts: [
      { ...account, ...alice },
      { user: BOB, usd: "0", mode: "unifiedAccount", tokens: { USDC: "900" } },
    ],
    books: [ethBook, { coin: "PURR/USDC", levels: [[], [level("0.21", "1000", 3)]] }],
    orders: [bid, { ...bid, side: "A", oid: 501, reduceOnly: true, trigger: stop, parent: 500 }],
    ...sections,
  });
}

const bookOf = (ex, coin) =>
  views.l2Book(marketNamed(ex.state, coin), 0, null).levels.map((side) => side.map(Object.values));

test("a genesis of version 4 gives its positions, balances, orders and books", () => {
  const ex = forked();
  const dex = ex.state.dexes.named("xyz");
  expect(ex.account(ALICE).marginSummary).toMatchObject({
    accountValue: "4000.0",
    totalRawUsd: "-16000.0",
  });
  expect(ex.view("clearinghouseState", ALICE, dex)).toMatchObject({
    withdrawable: "50.0",
    assetPositions: [{ position: { marginUsed: "400.0", leverage: { rawUsd: "4400.0" } } }],
  });
  expect(ex.view("assetCtxs")[ETH]).toMatchObject({
    oraclePx: "2002.0",
    markPx: "2000.0",
    openInterest: "20.0",
  });
  expect(views.meta(dex).universe).toMatchObject([changed]);
  expect(ex.balance(ALICE, "PURR")).toMatchObject({ total: "100.0", entryNtl: "12.5" });
  expect(ex.view("userOrders", ALICE)).toMatchObject([
    { oid: 501, triggerCondition: "Price below 1500" },
    { oid: 500, children: [{ oid: 501 }] },
  ]);
  expect(bookOf(ex, "ETH")).toEqual([
    [
      ["1999.0", "30.0", 7],
      ["1990.0", "5.0", 1],
      ["1900.0", "1.0", 1],
    ],
    [["2001.0", "2.0", 2]],
  ]);
});

test("its snapshots hold all of it, and trading on it conserves every token", () => {
  const ex = forked();
  const twin = new Twin(ex);
  twin.expectSameGraph();
  twin.expectSameViews();

  expect(ex.order(AGENT, "sell", "4", "1999").filled).toMatchObject({ totalSz: "4.0" });
  expect(ex.order(BOB, "buy", "1000", "0.21", "Ioc", { a: PURR_USDC })).toHaveProperty("filled");
  ex.advance(HOUR);
  expect(ex.position(ALICE)).toMatchObject({ szi: "6.0" });
  expect(ex.position(ALICE).cumFunding.allTime).not.toBe("0.0");
  checkAftermath(ex);
});

test("the stand-in's book moves in proportion, and trades with the orders that it passes", () => {
  const ex = forked();
  ex.must(VALIDATOR, { type: "DevnetMoveBookAction", asset: ETH, px: "1600" });
  expect(ex.fillsOf(ALICE)).toMatchObject([{ px: "1900.0", sz: "1.0", dir: "Open Long" }]);
  expect(bookOf(ex, "ETH")).toEqual([
    [
      ["1599.2", "30.0", 7],
      ["1592.0", "5.0", 1],
    ],
    [["1600.8", "1.0", 1]],
  ]);

  // Under water at once, so it is closed against the stand-in at the mark before.
  ex.setPrice(ETH, "1600");
  expect(ex.fillsOf(ALICE)).toMatchObject([{ dir: "Auto-Deleveraging", sz: "11.0" }]);
  ex.must(VALIDATOR, { type: "DevnetMoveBookAction", asset: ETH, px: "0.01" });
  expect(bookOf(ex, "ETH")).toEqual([[["0.01", "35.0", 8]], [["0.02", "1.0", 1]]]);
  checkAftermath(ex);
});

test("a time may be written with a space, and with a Z", () => {
  const perps = [{ ...gold, lastGrowthModeChangeTime: "2025-11-23 17:37:10Z" }];
  const dex = forked({ dexes: [{ ...xyz, perps }] }).state.dexes.named("xyz");
  expect(views.meta(dex).universe[0].lastGrowthModeChangeTime).toBe("2025-11-23T17:37:10");
});

const caps = { supplyCap: "100000", userSupplyCap: "100000" };
const reserves = [
  { token: "USDC", ...caps, borrowCap: "100000", userBorrowCap: "100000", supplied: "5000" },
  { token: "HYPE", ...caps, ltv: "0.5" },
];

test("its loans are in the reserves' books", () => {
  const ex = forked({ reserves, alice: { supplied: { HYPE: "100" }, borrowed: { USDC: "1000" } } });
  // 100 HYPE at 40, of which three quarters count before liquidation.
  expect(ex.view("borrowLendUserState", ALICE)).toMatchObject({
    tokenToState: [
      [0, { borrow: { value: "1000.0" } }],
      [2, { supply: { value: "100.0" } }],
    ],
    healthFactor: "3.0",
  });
  new Twin(ex).expectSameGraph();
  checkAftermath(ex);
});

const books = (...levels) => ({ books: [{ coin: "ETH", levels }] });
const holding = (position) => ({ alice: { positions: [{ ...long, ...position }] } });

test.each([
  [{ version: 3 }, /^dexes: this needs version 4/],
  [holding({ coin: "SOL" }), /^accounts\.0: positions\.0: no perp is named SOL/],
  [holding({ szi: "0.00001" }), /positions\.0: szi: 0.00001 has more than 4 decimals/],
  [holding({ szi: "9000000" }), /5\.9 billion/],
  [holding({ marginTableId: 77 }), /no margin table 77/],
  [{ alice: { positions: [long, long] } }, /positions\.1\.coin: ETH is listed twice/],
  [{ alice: { dexUsd: { abc: "1" } } }, /no HIP-3 dex is named "abc"/],
  [{ alice: { dexUsd: { xyz: "-1" } } }, /dexUsd\.xyz: -1 is negative/],
  [{ alice: { agents: [{ address: BOB }] } }, /0xbbbb.* is a user/],
  [{ alice: { supplied: { PURR: "1" } } }, /^accounts\.0\.supplied: .*has no reserve/],
  [{ reserves, alice: { borrowed: { USDC: "5001" } } }, /reserve does not have so much/],
  [{ dexes: [xyz, xyz] }, /^dexes\.1: dex xyz: the name is not free/],
  [{ dexes: [{ ...xyz, name: "abc" }] }, /^dexes\.0: perps\.0: .*does not fit the dex "abc"/],
  [{ eth: { oraclePx: "0" } }, /^perps\.1: .*no price/],
  [books([level("2", "1", 1)], [level("2", "1", 1)]), /^books\.0: levels\.1\.0: .*crosses/],
  [books([level("2", "0.0001", 2)], []), /too little for 2 orders/],
  [books(Array(101).fill(level("2", "1", 10_000)), []), /at most 1000000 orders/],
  [{ orders: [{ ...bid, timestamp: 1_700_000_000 }] }, /timestamp: expected milliseconds/],
  [{ orders: [bid, bid] }, /^orders\.1\.oid: 500 is listed twice/],
  [{ orders: [{ ...bid, user: DAVE }] }, /^orders\.0\.user: accounts does not list/],
  [{ orders: [{ ...bid, limitPx: "2001" }] }, /^orders\.0: .*crosses the book/],
  [{ orders: [{ ...bid, trigger: stop, parent: 9 }] }, /its parent 9/],
  [{ orders: [{ ...bid, coin: "PURR/USDC", limitPx: "0.1" }] }, /USDC of 0xaaaa.*need 0.1/],
])("a fault is named with its place: %#", (sections, message) => {
  expect(() => forked(sections)).toThrow(message);
});
