import { describe, expect, test } from "vitest";
import { ERIN, lendingScenario } from "../../test/lending-scenario.ts";
import { ALICE, BOB, BTC, CAROL, ETH, PURR_USDC, VALIDATOR } from "../../test/scenario.ts";

const ABC = 110_000;
const cashIn = (ex, dex) => ex.state.dexes.named(dex).peek(ERIN).cash;

/** Alice runs a dex on USDC with one asset at 100, and Carol has funds in it. */
function withDex(mode, funds) {
  const ex = lendingScenario();
  const assetRequest = {
    coin: "abc:X",
    szDecimals: 2,
    oraclePx: "100",
    marginTableId: 10,
    marginMode: "normal",
  };
  const schema = { fullName: "", collateralToken: 0 };
  ex.stake(ALICE, 500_000);
  ex.must(ALICE, { type: "perpDeploy", registerAsset2: { assetRequest, dex: "abc", schema } });
  const route = { destination: CAROL, sourceDex: "", destinationDex: "abc" };
  ex.must(CAROL, { type: "sendAsset", ...route, token: "USDC", amount: "100000" });
  ex.fund(ERIN, funds);
  ex.must(
    ERIN,
    mode
      ? { type: "agentSetAbstraction", abstraction: mode }
      : { type: "agentEnableDexAbstraction" },
  );
  ex.setAbcPx = (px) => ex.must(VALIDATOR, { type: "DevnetSetPriceAction", asset: ABC, px });
  return ex;
}

describe("a unified account", () => {
  test("keeps in the dex what mainnet was seen to keep for its resting orders", () => {
    const ex = withDex("u", { USDC: "1000" });
    ex.leverage(ERIN, 5);
    // The recorded bids were worth 995 at 5x, and 5059.9195 at 20x.
    ex.rest(ERIN, "buy", "0.5", "1990");
    ex.rest(ERIN, "buy", "0.07015", "72130", "Gtc", { a: BTC });
    expect(ex.state.perps.peek(ERIN).totals.held).toBe(451_995_975);
    expect(cashIn(ex, "")).toBe(456_515_934);
  });

  test("has one balance for spot and every dex, and shows it in spot", () => {
    const ex = withDex("u", { usd: "600", USDC: "400" });
    expect(ex.balance(ERIN, "USDC")).toMatchObject({ total: "1000.0", hold: "0.0" });
    ex.leverage(ERIN, 10);
    ex.rest(ERIN, "buy", "2", "2000");
    ex.rest(ERIN, "buy", "30", "100", "Gtc", { a: ABC });
    ex.rest(ERIN, "buy", "1000", "0.2", "Gtc", { a: PURR_USDC });
    expect(ex.balance(ERIN, "USDC")).toMatchObject({ total: "1000.0", hold: "900.0" });

    expect(ex.order(ERIN, "buy", "10.01", "100", "Gtc", { a: ABC }).error).toMatch(
      /^Insufficient margin/,
    );
    expect(ex.order(ERIN, "buy", "501", "0.2", "Gtc", { a: PURR_USDC }).error).toMatch(
      /^Insufficient spot/,
    );
    expect(ex.act(ERIN, { type: "usdSend", destination: BOB, amount: "101" })).toMatch(
      /^Insufficient/,
    );
    ex.must(ERIN, { type: "usdSend", destination: BOB, amount: "90" });
    expect(ex.act(ERIN, { type: "usdClassTransfer", amount: "1", toPerp: true })).toBe(
      "Action disabled when unified account is active",
    );
  });

  test("counts its spot balance in the liquidation price, and is liquidated only there", () => {
    const ex = withDex("u", { USDC: "1009" });
    ex.rest(ERIN, "buy", "100", "0.1", "Gtc", { a: PURR_USDC });
    ex.trade(ERIN, "buy", "5", "2000");
    // 1004.5 is left after the fee: 2000 - (1004.5 - 200) / 5 / 0.98.
    expect(ex.position(ERIN).liquidationPx).toBe("1835.8163265306");
    ex.rest(BOB, "buy", "5", "1830");
    ex.setPrice(ETH, "1835.82");
    expect([ex.position(ERIN).szi, ex.statuses]).toEqual(["5.0", ["1 marginCanceled 100.0"]]);
    ex.setPrice(ETH, "1835.81");
    expect(ex.position(ERIN)).toBeUndefined();
  });

  test("covers a loss in one dex with a gain in another", () => {
    const ex = withDex("u", { USDC: "2100" });
    ex.trade(ERIN, "buy", "5", "2000");
    ex.trade(ERIN, "sell", "100", "100", { a: ABC });
    ex.setPrice(ETH, "3000");
    ex.setAbcPx("150");
    expect(
      ex.view("clearinghouseState", ERIN, ex.state.dexes.named("abc")).assetPositions,
    ).toHaveLength(1);
    // Only the two fees are gone: 4.5, and twice that on the dex.
    expect(ex.balance(ERIN, "USDC").total).toBe("2086.5");
  });

  test("gives up its margin in one dex before it is deleveraged in another", () => {
    const ex = withDex("u", { USDC: "1000" });
    ex.trade(ERIN, "buy", "50", "100", { a: ABC });
    ex.trade(ERIN, "buy", "2", "2000");
    ex.rest(BOB, "buy", "2", "1550");
    // The loss of 900 needs part of the other dex's maintenance margin of 250.
    ex.setPrice(ETH, "1550");
    expect(ex.fillsOf(ERIN).map(({ dir }) => dir)).not.toContain("Auto-Deleveraging");
    expect(ex.position(CAROL).unrealizedPnl).toBe("900.0");
  });

  test("opens and tops up an isolated position from spot, and gets it back on the close", () => {
    const ex = withDex("u", { USDC: "1000" });
    ex.leverage(ERIN, 10, ETH, false);
    ex.trade(ERIN, "buy", "1", "2000");
    ex.must(ERIN, { type: "updateIsolatedMargin", asset: ETH, isBuy: true, ntli: 800e6 });
    expect(ex.position(ERIN).marginUsed).toBe("999.1");
    expect(
      ex.act(ERIN, { type: "updateIsolatedMargin", asset: ETH, isBuy: true, ntli: 1 }),
    ).toMatch(/sufficient margin/);
    ex.trade(ERIN, "sell", "1", "2000");
    expect([cashIn(ex, ""), ex.balance(ERIN, "USDC").total]).toEqual([0, "998.2"]);
  });

  test("earns no builder fees", () => {
    const ex = withDex("u", { usd: "1000" });
    expect(ex.act(BOB, { type: "approveBuilderFee", builder: ERIN, maxFeeRate: "0.01%" })).toMatch(
      /^Builder must be in the standard/,
    );
  });
});

test("with dex abstraction, a USDC dex draws on the main dex and returns what it frees", () => {
  const ex = withDex(null, { usd: "1000", USDC: "5000" });
  expect(ex.order(ERIN, "buy", "100.01", "100", "Gtc", { a: ABC }).error).toMatch(
    /^Insufficient margin/,
  );
  const oid = ex.rest(ERIN, "buy", "50", "100", "Gtc", { a: ABC });
  expect([cashIn(ex, ""), cashIn(ex, "abc")]).toEqual([495e6, 505e6]);
  ex.must(ERIN, { type: "cancel", cancels: [{ a: ABC, o: oid }] });
  expect([cashIn(ex, ""), cashIn(ex, "abc")]).toEqual([1000e6, 0]);
});

test("in the standard mode each dex stands alone, and an agent cannot change a mode that is set", () => {
  const ex = withDex("i", { usd: "1000", USDC: "5000" });
  expect(ex.order(ERIN, "buy", "1", "100", "Gtc", { a: ABC }).error).toMatch(
    /^Insufficient margin/,
  );
  expect(ex.act(ERIN, { type: "agentSetAbstraction", abstraction: "u" })).toBe(
    "Abstraction transition not allowed",
  );
});
