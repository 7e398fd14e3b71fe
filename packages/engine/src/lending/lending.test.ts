import { describe, expect, test } from "vitest";
import { ERIN, FRED, HOUR, HYPE, lendingScenario, USDC } from "../../test/lending-scenario.ts";
import { BOB, HYPE_USDC } from "../../test/scenario.ts";
import { LENDING_BACKSTOP } from "./liquidation.ts";

const DONE = { type: "default" };

/** Erin has supplied HYPE, and borrowed all that it allows: 20 USDC for each. */
function borrower(hype, options) {
  const ex = lendingScenario(options);
  ex.fund(ERIN, { HYPE: String(hype) });
  expect(ex.lend(ERIN, "supply", HYPE)).toEqual(DONE);
  expect(ex.lend(ERIN, "borrow", USDC)).toEqual(DONE);
  return ex;
}

/** The same, with the loan spent. */
function debtor(hype, options) {
  const ex = borrower(hype, options);
  ex.must(ERIN, { type: "spotSend", destination: BOB, token: "USDC", amount: String(hype * 20) });
  return ex;
}

const bid = (ex, size, px) => ex.rest(BOB, "buy", size, px, "Gtc", { a: HYPE_USDC });

test("a user borrows up to the loan-to-value ratio, repays, and gets the collateral back", () => {
  const ex = borrower(100);
  expect(ex.last.miscEvents[0].inner.LedgerUpdate.delta).toEqual({
    type: "borrowLend",
    token: "USDC",
    operation: "borrow",
    amount: "2000.0",
    interestAmount: "0.0",
  });
  expect(ex.view("borrowLendUserState", ERIN)).toMatchObject({
    health: "healthy",
    healthFactor: "1.5",
  });
  expect(ex.lend(ERIN, "borrow", USDC, "0.01")).toBe("Insufficient collateral for operation");
  expect(ex.lend(ERIN, "withdraw", HYPE, "0.01")).toBe("Insufficient collateral for operation");

  ex.lend(ERIN, "repay", USDC, "500");
  ex.lend(ERIN, "withdraw", HYPE);
  expect(ex.balance(ERIN, "HYPE").total).toBe("25.0");
  ex.lend(ERIN, "repay", USDC);
  ex.lend(ERIN, "withdraw", HYPE);
  expect([ex.balance(ERIN, "HYPE").total, ex.balance(ERIN, "USDC").total]).toEqual([
    "100.0",
    "0.0",
  ]);
  expect(ex.view("borrowLendUserState", ERIN).healthFactor).toBeNull();
});

test.each([
  ["supply", USDC, "2000.01", {}, "Insufficient balance"],
  ["supply", USDC, "11", { userSupplyCap: "10" }, "Exceeded cap for asset"],
  ["supply", USDC, "11", { supplyCap: "1000010" }, "Exceeded cap for asset"],
  ["supply", USDC, "0.000000001", {}, /^Amount must be positive/],
  ["supply", 1, "1", {}, "Token 1 has no borrow/lend reserve."],
  ["withdraw", USDC, "1", {}, "Insufficient balance"],
  ["borrow", HYPE, "1", {}, "Only supplying is enabled"],
  ["repay", USDC, "2000.01", {}, "Amount is more than is borrowed"],
])("%s of token %i, %s with %j is refused", (operation, token, amount, usdc, text) => {
  expect(borrower(100, { usdc }).lend(ERIN, operation, token, amount)).toMatch(text);
});

test("a unified account that borrows is told that its mode is the cause", () => {
  const ex = lendingScenario();
  ex.fund(ERIN, { HYPE: "100" });
  ex.lend(ERIN, "supply", HYPE);
  ex.mode(ERIN, "unifiedAccount");
  expect(ex.lend(ERIN, "borrow", USDC, "10")).toMatch(/^Only an account in the standard/);
});

test.each([
  [{ usdc: { userBorrowCap: "300" } }, "300.0", "Exceeded cap for asset"],
  [{ usdc: { borrowCap: "400" } }, "400.0", "Exceeded cap for asset"],
  [{ supplied: "500" }, "500.0", "Insufficient liquidity in the reserve"],
])("borrowing stops at %j", (options, borrowed, text) => {
  const ex = borrower(100, options);
  expect(ex.loan(ERIN, USDC).borrow.value).toBe(borrowed);
  expect(ex.lend(ERIN, "borrow", USDC, "1")).toBe(text);
});

// The documented curve: 0.05 + 4.75 * max(0, utilization - 0.8). Suppliers get nine tenths.
test.each([
  ["4000", "0.5", "0.05", "0.0225"],
  ["2500", "0.8", "0.05", "0.036"],
  ["2000", "1.0", "1.0", "0.9"],
])("2,000 borrowed of %s", (supplied, utilization, borrowYearlyRate, supplyYearlyRate) => {
  expect(borrower(100, { supplied }).reserve(USDC)).toMatchObject({
    utilization,
    borrowYearlyRate,
    supplyYearlyRate,
    totalBorrowed: "2000.0",
  });
});

test("interest compounds continuously, and a tenth of it stays in the reserve", () => {
  const ex = lendingScenario({ supplied: "0" });
  ex.advance(50 * 60_000);
  ex.fund(FRED, { USDC: "10000" });
  ex.fund(ERIN, { HYPE: "200", USDC: "100" });
  ex.lend(FRED, "supply", USDC);
  ex.lend(ERIN, "supply", HYPE);
  ex.lend(ERIN, "borrow", USDC, "2000");
  ex.advance(73 * 24 * HOUR);
  const interest = 2000 * Math.expm1(0.05 / 5);
  expect(Number(ex.loan(ERIN, USDC).borrow.value)).toBeCloseTo(2000 + interest, 4);
  expect(Number(ex.loan(FRED, USDC).supply.value)).toBeCloseTo(10_000 + 0.9 * interest, 4);
  expect(ex.loan(FRED, USDC).supply.basis).toBe("10000.0");

  ex.lend(ERIN, "repay", USDC);
  expect(Number(ex.last.miscEvents[0].inner.LedgerUpdate.delta.interestAmount)).toBeCloseTo(
    interest,
    4,
  );
  ex.lend(FRED, "withdraw", USDC);
  expect(Number(ex.reserve(USDC).balance)).toBeCloseTo(0.1 * interest, 4);
});

// At a loan-to-value ratio of 0.5 the threshold is 0.75: a debt of 20 a HYPE reaches a ratio of
// 0.95 at a price of 28.07, and 1 at 26.67.
describe("liquidation", () => {
  test("a falling price takes a debtor through each state of health", () => {
    const ex = debtor(100);
    const states = ["40", "28.08", "28.06", "26.66"].map(
      (px) => ex.setHypePx(px) && ex.health(ERIN),
    );
    expect(states).toEqual(["healthy", "atRisk", "marketLiquidatable", "backstopLiquidatable"]);
  });

  test("on the market, enough collateral is sold to repay a small debt whole", () => {
    const ex = debtor(100);
    bid(ex, "100", "28");
    ex.setHypePx("28.08");
    ex.advance(1000);
    expect(ex.last.fills).toEqual([]);
    ex.setHypePx("28");
    ex.advance(1000);
    // 2,000 and 6% over, at 28.
    expect(ex.fillsOf(ERIN)).toMatchObject([
      { sz: "75.72", px: "28.0", liquidation: { liquidatedUser: ERIN, method: "market" } },
    ]);
    expect(ex.last.orderStatuses[0].order.orderType).toBe("Borrow Liquidation");
    expect(ex.loan(ERIN, USDC).borrow.value).toBe("0.0");
    expect(ex.loan(ERIN, HYPE).supply.value).toBe("24.28");
    // 2120.16, less the debt, two seconds' interest of 0.00000635 and a fee of 0.07%.
    expect(ex.balance(ERIN, "USDC").total).toBe("118.67588165");
  });

  test("a debt over $100,000 goes a fifth at a time, but whole within 30 seconds of that", () => {
    const ex = debtor(10_000);
    bid(ex, "20000", "28");
    ex.setHypePx("28");
    ex.advance(1000);
    expect(ex.fillsOf(ERIN)).toMatchObject([{ sz: "1514.29" }]);
    expect(ex.health(ERIN)).toBe("atRisk");
    ex.setHypePx("26");
    ex.advance(1000);
    expect(ex.loan(ERIN, USDC).borrow.value).toBe("0.0");
  });

  test("no bid more than 5% under the price is taken", () => {
    const ex = debtor(100);
    bid(ex, "100", "26.599");
    ex.setHypePx("28");
    ex.advance(1000);
    expect([ex.last.fills, ex.health(ERIN)]).toEqual([[], "marketLiquidatable"]);
  });

  test("the backstop takes what the book cannot save, and sells when it can", () => {
    const ex = debtor(100);
    ex.setHypePx("25");
    ex.advance(1000);
    // A second's interest is 0.00000318.
    expect(ex.last.miscEvents[0].inner.LedgerUpdate.delta).toMatchObject({
      type: "liquidation",
      accountValue: "499.99999682",
      liquidatedPositions: [
        { coin: "USDC", szi: "-2000.00000318" },
        { coin: "HYPE", szi: "100.0" },
      ],
    });
    expect([ex.loan(ERIN, USDC).borrow.value, ex.loan(ERIN, HYPE).supply.value]).toEqual([
      "0.0",
      "0.0",
    ]);

    bid(ex, "100", "25");
    ex.advance(1000);
    expect(ex.fillsOf(LENDING_BACKSTOP)).toMatchObject([{ liquidation: { method: "backstop" } }]);
    expect(ex.reserve(USDC)).toMatchObject({ totalBorrowed: "0.0", balance: "1000000.00000636" });
  });

  test("a debt that the collateral does not cover falls on the suppliers", () => {
    const ex = lendingScenario({ supplied: "0" });
    ex.fund(FRED, { USDC: "4000" });
    ex.fund(ERIN, { HYPE: "100" });
    ex.lend(FRED, "supply", USDC);
    ex.lend(ERIN, "supply", HYPE);
    ex.lend(ERIN, "borrow", USDC);
    ex.must(ERIN, { type: "spotSend", destination: BOB, token: "USDC", amount: "2000" });
    ex.setHypePx("10");
    ex.advance(1000);
    bid(ex, "100", "10");
    ex.advance(1000);
    // 1,000 for the HYPE, less a fee of 0.7, repays 2,000.
    expect(ex.loan(FRED, USDC).supply.value).toBe("2999.3");
  });
});
