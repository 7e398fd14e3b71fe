import { expect, test } from "vitest";
import { checkAftermath } from "../../test/checks/aftermath.ts";
import { ALICE, address, BOB, ETH, PURR_USDC, Scenario, SPOT } from "../../test/scenario.ts";
import { recordsOf, Twin } from "../../test/twin.ts";
import { seed } from "../index.ts";

const [LONG, SHORT, MAKER] = [..."123"].map(address);
const USD = 1_000_000;
// ETH has four size decimals and two price decimals.
const order = (oid, user, isBuy, px, lots, extra) => ({
  ...{ oid, user, asset: ETH, isBuy, px: px * 100, lots: lots * 10_000 },
  ...{ tif: "Gtc", timestamp: 5, ...extra },
});
const stop = (px) => ({
  reduceOnly: true,
  tif: "Ioc",
  trigger: { px: px * 100, isAbove: false, tpsl: "sl", isMarket: true, trail: null },
});

/** LONG has bought 10 ETH at 1,900 with $1,000, and the mark is 2,000. */
function seeded() {
  const ex = new Scenario(SPOT);
  const { state } = ex;
  const eth = state.perps.markets[ETH];
  seed.setCash(state, state.perps, LONG, -18_000 * USD);
  seed.putPosition(state, eth, LONG, { lots: 100_000, entryNtl: 19_000 * USD, leverage: 20 });
  const isolated = { isCross: false, isolatedCash: 30_000 * USD, fundingAllTime: -7 * USD };
  seed.putPosition(state, eth, SHORT, { lots: -100_000, entryNtl: 20_000 * USD, ...isolated });
  seed.setCash(state, state.perps, MAKER, 1_000_000 * USD);
  seed.putOrder(state, order(90, MAKER, true, 1830, 20));
  return { ex, state, eth };
}

test("a seeded position is shown as stated, and is liquidated when its mark is reached", () => {
  const { ex, state } = seeded();
  seed.finish(state);
  expect(ex.position(LONG)).toMatchObject({ szi: "10.0", entryPx: "1900.0" });
  expect(ex.position(SHORT)).toMatchObject({
    marginUsed: "10000.0",
    cumFunding: { allTime: "-7.0" },
  });
  expect(ex.view("assetCtxs")[ETH].openInterest).toBe("20.0");
  new Twin(ex).expectSameGraph();

  // Equity 10p - 18,000 meets maintenance 10p / 50 at 1,836.73.
  ex.setPrice(ETH, "1837");
  expect(ex.last.fills).toEqual([]);
  ex.setPrice(ETH, "1836");
  expect(ex.fillsOf(LONG)).toMatchObject([{ px: "1830.0", sz: "10.0", dir: "Close Long" }]);
  checkAftermath(ex);
});

test("orders keep their oids and their queue, and a child waits for its parent", () => {
  const { ex, state } = seeded();
  seed.putOrder(state, order(70, ALICE, true, 1990, 1));
  seed.putOrder(state, order(60, BOB, true, 1990, 1));
  seed.putOrder(state, order(71, ALICE, false, 1800, 1, { ...stop(1950), parent: 70 }));
  seed.finish(state);
  new Twin(ex).expectSameGraph();

  ex.setPrice(ETH, "1940");
  expect(ex.statuses).toEqual([]);
  expect(ex.order(MAKER, "sell", "1", "1990").filled.oid).toBe(91);
  expect(ex.open(BOB)).toEqual([[60, "1.0"]]);
  ex.setPrice(ETH, "1939");
  expect(ex.statuses).toContain("71 triggered 1.0");
  checkAftermath(ex);
});

test("a unified account trades on a seeded dex with its seeded balance", () => {
  const ex = new Scenario(SPOT);
  const { state } = ex;
  const dex = seed.addDex(state, { name: "xyz", collateral: 0, deployer: BOB });
  const gold = seed.addPerp(state, dex, {
    name: "xyz:AU",
    szDecimals: 0,
    marginTableId: 10,
    px: 1,
  });
  seed.setPrices(gold, { markPx: 100 * USD, oraclePx: 99 * USD });
  seed.setMode(state, LONG, "unifiedAccount");
  seed.setBalance(state, LONG, state.spot.usdc, 500n * 10n ** 8n);
  seed.putOrder(state, { ...order(1, LONG, true, 0, 0), asset: PURR_USDC, px: 1e7, lots: 1000 });
  seed.finish(state);
  new Twin(ex).expectSameGraph();

  expect(ex.balance(LONG, "USDC")).toMatchObject({ total: "500.0", hold: "100.0" });
  expect(ex.view("assetCtxs", dex)).toMatchObject([{ markPx: "100.0", oraclePx: "99.0" }]);
  expect(ex.order(LONG, "buy", "41", "100", "Gtc", { a: 110_000 })).toHaveProperty("error");
  ex.rest(LONG, "buy", "39", "100", "Gtc", { a: 110_000 });
  checkAftermath(ex);
});

test.each([
  [(s) => seed.putOrder(s, order(91, ALICE, false, 1830, 1)), /order 91 .* in ETH: it crosses/],
  [(s) => seed.putOrder(s, order(90, ALICE, true, 1800, 1)), /given twice/],
  [(s) => seed.putOrder(s, order(91, ALICE, true, 1800, 0)), /positive size/],
  [(s) => seed.putOrder(s, order(91, ALICE, false, 1, 1, { ...stop(5), parent: 90 })), /parent 90/],
  [(s) => seed.putOrder(s, order(91, ALICE, true, 1800, 1, { asset: 77 })), /no asset 77/],
  [(s) => seed.setCash(s, s.perps, ALICE, 6e15), /cash of 0xaaaa.*5.9 billion/],
  [(s) => seed.setBalance(s, ALICE, s.spot.usdc, -1n), /USDC of 0xaaaa/],
  [(s, eth) => seed.putPosition(s, eth, LONG, { lots: 1, entryNtl: 1 }), /ETH position.*twice/],
  [
    (s, eth) => seed.putPosition(s, eth, BOB, { lots: 1, entryNtl: 1, isolatedCash: 1 }),
    /isolated/,
  ],
  [(s, eth) => seed.setLeverage(s, eth, BOB, 0, true), /0 is no leverage/],
  [(_, eth) => seed.setPrices(eth, { markPx: 1e14 }), /worth too much/],
  [(s) => seed.addDex(s, { name: "xyz", collateral: 1, deployer: BOB }), /collateral 1/],
])("a bad fact is named and changes nothing: %#", (put, message) => {
  const { state, eth } = seeded();
  const before = recordsOf(state);
  expect(() => put(state, eth)).toThrow(message);
  expect(recordsOf(state)).toEqual(before);
});

test("the end refuses a position with no other side, and an order with no funds", () => {
  const { state, eth } = seeded();
  seed.putPosition(state, eth, BOB, { lots: 5000, entryNtl: 1000 * USD });
  expect(() => seed.finish(state)).toThrow("the positions in ETH: longs exceed shorts by 0.5");
  seed.putPosition(state, eth, ALICE, { lots: -5000, entryNtl: 1000 * USD });
  seed.putOrder(state, { ...order(1, BOB, false, 0, 0), asset: PURR_USDC, px: 1e7, lots: 3 });
  expect(() => seed.finish(state)).toThrow(/PURR of 0xbbbb.*need 3.0, and it has 0.0/);
});
