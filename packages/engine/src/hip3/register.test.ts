import { describe, expect, test } from "vitest";
import { COIN, DexScenario, listing, newDex, ONE } from "../../test/dex-scenario.ts";
import { ALICE, BOB, CAROL, DAVE, VALIDATOR } from "../../test/scenario.ts";
import { DAY, HOUR, NEW_TOKEN } from "../../test/spot-scenario.ts";
import { meta, perpDexStatus } from "../views/index.ts";

const OK = { type: "default" };
const halt = (ex, isHalted) => ex.operate("haltTrading", { coin: COIN, isHalted });
const unstake = (ex) =>
  ex.act(DAVE, { type: "tokenDelegate", validator: VALIDATOR, wei: 1, isUndelegate: true });

test("a dex needs 500,000 staked HYPE and a free name, and a deployer has one", () => {
  const ex = new DexScenario().open();
  const second = { ...newDex({ coin: "de:X" }), dex: "de" };
  expect(ex.operate("registerAsset2", second)).toMatch(/already deployed/);
  expect(ex.operate("registerAsset2", newDex(), BOB)).toMatch(/in use/);
  ex.stake(BOB, 499_999);
  expect(ex.operate("registerAsset2", second, BOB)).toMatch(/500000/);
  expect(ex.view("perpDexs")).toHaveLength(2);
  ex.stake(BOB, 1);
  expect(ex.operate("registerAsset2", second, BOB)).toEqual(OK);
  ex.list("TWO");
  const ids = ex.state.dexes.all.slice(1).map((dex) => dex.markets.map(({ asset }) => asset));
  expect(ids).toEqual([[110_000, 110_001], [120_000]]);
});

test.each([
  [{ ...newDex(), dex: "a" }, /2 to 4/],
  [{ ...newDex(), dex: "abcde" }, /2 to 4/],
  [{ ...newDex(), dex: "spot" }, /2 to 4/],
  [newDex({}, 1), /quote token/],
  [newDex({ coin: "ONE" }), /named abc:/],
  [newDex({ coin: "abc:A:B" }), /named abc:/],
  [newDex({ szDecimals: 7 }), /szDecimals/],
  [newDex({ oraclePx: "0" }), /price/i],
  [newDex({ oraclePx: "9".repeat(40) }), /price/i],
  [newDex({ marginTableId: 0 }), /margin table 0/],
  [newDex({ marginTableId: 51 }), /margin table 51/],
  [{ ...newDex(), schema: null }, /Invalid perp deployer/],
])("bad request %# leaves no dex and binds no stake", (request, error) => {
  const ex = new DexScenario();
  expect(ex.operate("registerAsset2", request)).toMatch(error);
  expect(ex.view("perpDexs")).toEqual([null]);
  ex.jump(2 * DAY);
  expect(unstake(ex)).toEqual(OK);
});

test("the older variant's onlyIsolated means strictly isolated", () => {
  const ex = new DexScenario().open();
  const { marginMode, ...terms } = listing("TWO");
  const assetRequest = { ...terms, onlyIsolated: true };
  ex.operate("registerAsset", { maxGas: null, assetRequest, dex: "abc", schema: null });
  expect(meta(ex.dex).universe[1]).toMatchObject({ name: "abc:TWO", marginMode: "strictIsolated" });
});

test("three assets are free, the next is auctioned, and seven more can skip the wait", () => {
  const ex = new DexScenario().open();
  expect([ex.list("B"), ex.list("C"), ex.list("C")]).toEqual([OK, OK, "Name is already in use."]);
  expect(ex.list("D")).toMatch(/gas of 500.0/);
  ex.fund(DAVE, { HYPE: "5000" });
  expect(ex.list("D", 1)).toMatch(/maxGas/);
  expect(ex.list("D")).toEqual(OK);
  expect(ex.list("E")).toMatch(/auction completed/);
  for (const ticker of "EFGHIJK") expect(ex.list(ticker, 0)).toEqual(OK);
  expect(ex.list("L", 0)).toMatch(/reserve deployments/);
  expect([ex.total(DAVE, "HYPE"), ex.dex.markets.length]).toEqual(["1000.0", 11]);
});

test("a dex margins in its own collateral, apart from the main dex", () => {
  const ex = new DexScenario();
  ex.launchQuoteToken();
  ex.open({}, NEW_TOKEN);
  ex.trade(ALICE, "buy", "10", "100", ONE);
  expect(ex.fillsOf(ALICE)).toMatchObject([{ coin: COIN, fee: "0.9", feeToken: "NEW" }]);
  expect(ex.order(BOB, "buy", "1001", "100", "Gtc", ONE).error).toMatch(/Insufficient margin/);
  expect(ex.account(ALICE).withdrawable).toBe("1000000.0");
  expect(perpDexStatus(ex.dex)).toEqual({ totalNetDeposit: "30000.0" });
  ex.expectSoundBooks();
});

describe("halting", () => {
  function traded() {
    const ex = new DexScenario().open();
    ex.trade(ALICE, "buy", "10", "100", ONE);
    ex.rest(BOB, "buy", "1", "90", "Gtc", ONE);
    ex.forcePrice("110");
    return ex;
  }

  test("it cancels orders and settles at the mark, free of fees", () => {
    const ex = traded();
    halt(ex, true);
    expect(ex.statuses).toEqual(["3 delistedCanceled 1.0"]);
    expect(ex.fillsOf(ALICE)).toMatchObject([{ px: "110.0", closedPnl: "100.0", fee: "0.0" }]);
    expect(ex.order(BOB, "buy", "1", "90", "Gtc", ONE).error).toMatch(/halted/);
    expect(halt(ex, true)).toMatch(/change nothing/);
    ex.expectSoundBooks();
  });

  test("a recycled asset starts at its new price, whatever the old contract last traded at", () => {
    const ex = traded();
    halt(ex, true);
    ex.setOracle("500", ["500"]);
    expect(halt(ex, false)).toEqual(OK);
    ex.jump(10_000);
    expect(ex.prices).toEqual(["500.0", "500.0"]);
    ex.trade(ALICE, "buy", "1", "500", ONE);
  });

  test("the stake is free once every asset is settled and 183 days have passed", () => {
    const ex = new DexScenario().open();
    halt(ex, true);
    ex.jump(183 * DAY - HOUR);
    expect(unstake(ex)).toMatch(/committed/);
    halt(ex, false);
    ex.jump(HOUR);
    expect(unstake(ex)).toMatch(/committed/);
    halt(ex, true);
    expect(unstake(ex)).toEqual(OK);
    expect(halt(ex, false)).toMatch(/500000/);
  });

  test("a disabled dex is settled for good, and its collateral can leave", () => {
    const ex = traded();
    expect(ex.operate("disableDex", "abc", BOB)).toMatch(/Invalid perp deployer/);
    expect(ex.operate("disableDex", "abc")).toEqual(OK);
    expect([halt(ex, false), ex.list("TWO")]).toEqual(Array(2).fill("Perp DEX is disabled."));
    const route = { destination: ALICE, sourceDex: "abc", destinationDex: "spot", token: "USDC" };
    ex.must(ALICE, { type: "sendAsset", ...route, amount: "10099.1", fromSubAccount: "" });
    expect(ex.cash(ALICE)).toBe(0);
  });
});

describe("the backstop liquidator", () => {
  const LIQUIDATOR = `0x40${"0".repeat(37)}1`;
  const move = (ex, user, usd, isDeposit, dex = "abc") =>
    ex.act(user, { type: "hip3LiquidatorTransfer", dex, ntl: usd * 1e6, isDeposit });

  test("it takes thousands, and gives back only one's own principal", () => {
    const ex = new DexScenario().open();
    expect(move(ex, BOB, 1500, true)).toMatch(/multiple of 1000/);
    expect(move(ex, BOB, 11_000, true)).toMatch(/Insufficient/);
    expect(move(ex, BOB, 1000, true, "")).toMatch(/Invalid perp DEX/);
    move(ex, BOB, 3000, true);
    expect(move(ex, ALICE, 1000, false)).toMatch(/principal/);
    move(ex, BOB, 1000, false);
    expect([ex.cash(BOB), ex.cash(LIQUIDATOR)]).toEqual([8000, 2000]);
  });

  test.each([
    ["normal", LIQUIDATOR],
    ["noCross", CAROL],
  ])("a failed position in a %s asset passes to %s", (marginMode, receiver) => {
    const ex = new DexScenario().open({ marginMode });
    move(ex, BOB, 10_000, true);
    ex.trade(ALICE, "buy", "900", "100", ONE);
    ex.forcePrice(marginMode === "normal" ? "90" : "89");
    expect(ex.last.fills.map(([user]) => user).sort()).toEqual([receiver, ALICE].sort());
    ex.expectSoundBooks();
  });
});

test("when validators forbid cross margin, a cross order can only reduce", () => {
  const ex = new DexScenario().open();
  ex.trade(ALICE, "buy", "10", "100", ONE);
  ex.vote("voteGlobal", { setHip3NoCross: true });
  ex.order(ALICE, "buy", "1", "99", "Gtc", ONE);
  expect(ex.statuses).toEqual(["3 hip3CrossMarginReduceOnly 1.0"]);
  expect(ex.order(ALICE, "sell", "10", "101", "Gtc", ONE)).toHaveProperty("resting");
  ex.leverage(BOB, 5, ONE.a, false);
  expect(ex.order(BOB, "buy", "1", "99", "Gtc", ONE)).toHaveProperty("resting");
});

test("a deployer cannot lift the validators' halt by halting and resuming", () => {
  const ex = new DexScenario().open();
  ex.must(VALIDATOR, { type: "voteGlobal", haltPerpTrading: { coin: COIN, isHalted: true } });
  expect([halt(ex, true), halt(ex, false)]).toEqual([OK, OK]);
  expect(ex.order(ALICE, "buy", "1", "100", "Gtc", ONE).error).toMatch("halted");
});
