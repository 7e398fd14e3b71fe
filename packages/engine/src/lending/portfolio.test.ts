import { expect, test } from "vitest";
import { ERIN, FRED, HOUR, HYPE, lendingScenario, USDC } from "../../test/lending-scenario.ts";
import { BOB, BTC, CAROL, ETH, HYPE_USDC, PURR_USDC } from "../../test/scenario.ts";

const spotState = (ex) => ex.view("spotClearinghouseState", ERIN);

function portfolio(tokens, options) {
  const ex = lendingScenario(options);
  ex.fund(ERIN, tokens);
  expect(ex.mode(ERIN, "portfolioMargin")).toEqual({ type: "default" });
  return ex;
}

test("a recorded account has mainnet's ratio", () => {
  const ex = portfolio(
    { HYPE: "2875.03331199" },
    { ltv: "0.65", hypePx: "79.256", btc: { px: "0.1" } },
  );
  const { lending, spot, accounts, perps } = ex.state;
  const reserve = lending.reserves.get(spot.usdc);
  lending.record(accounts.profile(ERIN), reserve, "borrow", 3_917_354_451_563n);
  // At 40x and one micro a lot, this size needs the recorded maintenance margin of 3245.064959.
  const lots = 80 * 3_245_064_959;
  ex.hold(ERIN, BTC, { lots, cash: 10_797_906_098 - lots });
  expect(perps.account(ERIN).totals.maintenance).toBe(3_245_064_959);
  expect(spotState(ex).portfolioMarginRatio).toBe("0.1823212891");
});

test("the mode needs $5 million of volume", () => {
  expect(lendingScenario().mode(BOB, "portfolioMargin")).toBe(
    "Cannot enable portfolio margin until enough volume traded. Required: $5000000. Traded: $0.",
  );
});

test("a spot buy borrows what it lacks, up to the loan-to-value ratio, and a cancel repays it", () => {
  const ex = portfolio({ HYPE: "100", USDC: "500" });
  const buy = (size) => ex.order(ERIN, "buy", size, "0.2", "Gtc", { a: PURR_USDC });
  expect(buy("12501")).toEqual({ error: "Insufficient spot balance asset=10000" });
  const { oid } = buy("12500").resting;
  expect(ex.balance(ERIN, "USDC")).toMatchObject({
    total: "500.0",
    hold: "2500.0",
    borrowed: "2000.0",
  });

  ex.must(ERIN, { type: "cancel", cancels: [{ a: PURR_USDC, o: oid }] });
  expect(ex.balance(ERIN, "USDC")).toMatchObject({
    total: "500.0",
    borrowed: "0.0",
    supplied: "500.0",
  });
});

test("idle USDC earns interest, can still be sent, and returns to spot when the mode ends", () => {
  const ex = portfolio({ USDC: "10000" }, { supplied: "0" });
  ex.fund(CAROL, { HYPE: "1000" });
  ex.lend(CAROL, "supply", HYPE);
  ex.lend(CAROL, "borrow", USDC, "5000");
  ex.advance(24 * HOUR);
  expect(Number(ex.balance(ERIN, "USDC").total)).toBeGreaterThan(10_000.5);
  const send = (amount) =>
    ex.act(ERIN, { type: "spotSend", destination: BOB, token: "USDC", amount });
  expect(send("5001")).toBe("Insufficient balance for token transfer.");
  expect(send("1000")).toEqual({ type: "default" });
  ex.mode(ERIN, "disabled");
  expect(ex.balance(ERIN, "USDC").total).toBe("4000.0");
});

test("a transfer never borrows, and leaves the collateral that a debt needs", () => {
  const ex = portfolio({ HYPE: "100" });
  const send = (token, amount) =>
    ex.act(ERIN, { type: "spotSend", destination: BOB, token, amount });
  expect(send("USDC", "1")).toBe("Insufficient balance for token transfer.");
  ex.rest(ERIN, "buy", "5000", "0.2", "Gtc", { a: PURR_USDC });
  expect(send("HYPE", "50.01")).toBe("Insufficient balance for token transfer.");
  expect(send("HYPE", "50")).toEqual({ type: "default" });
  expect(ex.mode(ERIN, "unifiedAccount")).toBe("Abstraction transition not allowed");
  expect(ex.lend(ERIN, "repay", USDC)).toBe("Action disabled when portfolio margin is active");
});

test("pledged collateral can be sold only at a price that repays its share of the debt", () => {
  const ex = portfolio({ HYPE: "100" });
  ex.rest(ERIN, "buy", "10000", "0.2", "Gtc", { a: PURR_USDC });
  const sellAt = (px) => {
    ex.rest(BOB, "buy", "50", px, "Gtc", { a: HYPE_USDC });
    return ex.order(ERIN, "sell", "50", px, "Ioc", { a: HYPE_USDC });
  };
  expect(sellAt("4")).toEqual({ error: "Insufficient spot balance asset=10001" });
  expect(sellAt("40")).toMatchObject({ filled: { totalSz: "50.0" } });
  expect(ex.balance(ERIN, "USDC").borrowed).toBe("1.4");
});

// The documentation's carry trade, with HYPE and ETH standing for its spot and perp.
test("a short that its spot hedges pays interest on its margin only, and survives a rise of half", () => {
  const ex = portfolio({ HYPE: "2500" });
  ex.leverage(ERIN, 10);
  ex.trade(ERIN, "sell", "50", "2000");
  expect(ex.balance(ERIN, "USDC").borrowed).toBe("10045.0");

  ex.setHypePx("60");
  ex.setPrice(ETH, "3000");
  expect(ex.position(ERIN).szi).toBe("-50.0");
  // The loss of 50,000, the fee, and a tenth of 150,000 as margin.
  expect(ex.balance(ERIN, "USDC")).toMatchObject({ total: "-50045.0", borrowed: "65045.0" });
});

test("a perp's loss is borrowed past the loan-to-value ratio, until at 0.95 the collateral is sold", () => {
  const ex = portfolio({ HYPE: "1000" });
  ex.trade(ERIN, "buy", "50", "2000");
  ex.setPrice(ETH, "1500");
  expect(ex.position(ERIN).szi).toBe("50.0");
  expect(Number(spotState(ex).portfolioMarginRatio)).toBeCloseTo(
    (1500 + 1500 + 25_045) / 31_500,
    6,
  );

  ex.rest(BOB, "buy", "1000", "37", "Gtc", { a: HYPE_USDC });
  ex.setHypePx("37");
  ex.advance(1000);
  expect(ex.fillsOf(ERIN)).toMatchObject([{ coin: "@1", liquidation: { method: "market" } }]);
  expect(Number(spotState(ex).portfolioMarginRatio)).toBeLessThan(0.95);
});

test("a switch that would make the account liquidatable is refused", () => {
  const switchWith = (debt) => {
    const ex = lendingScenario({ usdc: { userBorrowCap: "1000" } });
    ex.fund(ERIN, { HYPE: "1000" });
    ex.lend(ERIN, "supply", HYPE);
    ex.lend(ERIN, "borrow", USDC, debt);
    ex.must(ERIN, { type: "spotSend", destination: BOB, token: "USDC", amount: debt });
    return [ex.mode(ERIN, "portfolioMargin"), spotState(ex).portfolioMarginRatio];
  };
  // In this mode the collateral counts for no more than the cap of 1,000.
  expect(switchWith("950")).toEqual([{ type: "default" }, "0.95"]);
  expect(switchWith("951")).toEqual([expect.stringMatching(/ratio above 0.95/), undefined]);
});

/** Erin's 100,000 are all that the reserve has, and Fred has collateral for twice as much. */
function soleSupplier() {
  const ex = portfolio({ USDC: "100000" }, { supplied: "0" });
  ex.fund(FRED, { HYPE: "10000" });
  ex.lend(FRED, "supply", HYPE);
  return ex;
}

test("a supply that backs a position is not lent out, and pays its loss", () => {
  const ex = soleSupplier();
  ex.trade(ERIN, "buy", "25", "2000");
  ex.lend(FRED, "borrow", USDC);
  // Less the notional of 50,000, the tenth of it that is in the dex, and the fee of 22.5.
  expect(ex.loan(FRED, USDC).borrow.value).toBe("44977.5");
  expect(ex.reserve(USDC).borrowYearlyRate).toBe("1.0");

  ex.rest(BOB, "buy", "25", "1000");
  ex.setPrice(ETH, "1000");
  expect(ex.position(ERIN).szi).toBe("25.0");
  ex.order(ERIN, "sell", "25", "1000", "Ioc");
  ex.lend(FRED, "borrow", USDC);
  expect(ex.reserve(USDC).balance).toBe("0.0");
});

test("the ratio shown leaves out a supply that was lent before the position was opened", () => {
  const ex = soleSupplier();
  ex.lend(FRED, "borrow", USDC, "97000");
  ex.trade(ERIN, "buy", "25", "2000");
  expect(Number(spotState(ex).portfolioMarginRatio)).toBeCloseTo(1000 / (3000 - 22.5), 9);
});
