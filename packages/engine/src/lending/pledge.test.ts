import { expect, test } from "vitest";
import {
  ERIN,
  HYPE,
  lendingScenario,
  TWO_LOANS,
  USDC,
  USDT,
  USDT_USDC,
} from "../../test/lending-scenario.ts";
import { BOB, CAROL, ETH, HYPE_USDC, PURR_USDC } from "../../test/scenario.ts";

const send = (ex, token, amount) =>
  ex.act(ERIN, { type: "spotSend", destination: BOB, token, amount });

/** Erin's 1,000 HYPE secure 20,000 at a price of 40, and 5,000 at 10. */
function withHype(mode, options) {
  const ex = lendingScenario(options);
  ex.fund(ERIN, { HYPE: "1000" });
  if (mode) ex.mode(ERIN, mode);
  else ex.lend(ERIN, "supply", HYPE);
  return ex;
}

function resuppliedLoanAfterCrash() {
  const ex = withHype();
  ex.lend(ERIN, "borrow", USDC);
  ex.lend(ERIN, "supply", USDC);
  ex.setHypePx("10");
  return ex;
}

test("a loan that was supplied again can be withdrawn only as far as collateral secures it", () => {
  const ex = resuppliedLoanAfterCrash();
  expect(ex.lend(ERIN, "withdraw", USDC, "5000.01")).toBe("Insufficient collateral for operation");
  ex.lend(ERIN, "withdraw", USDC);
  expect(ex.balance(ERIN, "USDC").total).toBe("5000.0");
});

test("on a switch to portfolio margin that supply repays the loan", () => {
  const ex = resuppliedLoanAfterCrash();
  ex.mode(ERIN, "portfolioMargin");
  expect(send(ex, "USDC", "1")).toBe("Insufficient balance for token transfer.");
  expect(ex.balance(ERIN, "USDC")).toMatchObject({ borrowed: "0.0", supplied: "0.0" });
});

test("a resting bid spends only the part of its loan that is still secured", () => {
  const ex = withHype("portfolioMargin");
  ex.rest(ERIN, "buy", "100000", "0.2", "Gtc", { a: PURR_USDC });
  ex.setHypePx("10");
  ex.fund(CAROL, { PURR: "100000" });
  ex.order(CAROL, "sell", "100000", "0.2", "Ioc", { a: PURR_USDC });
  expect(ex.fillsOf(ERIN)).toMatchObject([{ sz: "25000.0" }]);
  expect(ex.statuses).toContain("1 marginCanceled 75000.0");
  expect(ex.balance(ERIN, "USDC").borrowed).toBe("5000.0");
});

test("so does a resting ask of a borrowed token", () => {
  const ex = withHype("portfolioMargin", TWO_LOANS);
  ex.rest(ERIN, "sell", "20000", "1", "Gtc", { a: USDT_USDC });
  ex.setHypePx("10");
  ex.order(BOB, "buy", "20000", "1", "Ioc", { a: USDT_USDC });
  expect(ex.fillsOf(ERIN)).toMatchObject([{ sz: "5000.0" }]);
});

test("so does a resting perp order, whose margin would go into an isolated position", () => {
  const ex = withHype("portfolioMargin");
  ex.leverage(ERIN, 10, ETH, false);
  ex.rest(ERIN, "buy", "50", "2000");
  ex.setHypePx("10");
  ex.order(CAROL, "sell", "50", "2000", "Ioc");
  expect(ex.fillsOf(ERIN)).toMatchObject([{ sz: "25.0" }]);
});

test("borrowed margin that is no longer secured cannot be given away in a bad close", () => {
  const ex = withHype("portfolioMargin");
  ex.leverage(ERIN, 10);
  ex.trade(ERIN, "buy", "50", "2000");
  ex.setHypePx("10");
  ex.rest(BOB, "buy", "50", "1810");
  ex.order(ERIN, "sell", "50", "1810", "Ioc", { r: true });
  // Erin has 7,500 at the threshold, less a fee of 45. Closing all would cost 9,500 and 40.725.
  expect(ex.fillsOf(ERIN)).toMatchObject([{ sz: "39.0693" }]);
});

test("a debt is repaid once by the fills of one sale, and one in another token stays secured", () => {
  const ex = withHype(null, TWO_LOANS);
  ex.lend(ERIN, "borrow", USDT, "18000");
  ex.lend(ERIN, "borrow", USDC, "2000");
  send(ex, "USDT", "18000");
  send(ex, "USDC", "2000");
  ex.mode(ERIN, "portfolioMargin");
  for (let bid = 0; bid < 17; bid++) ex.rest(BOB, "buy", "60", "40", "Gtc", { a: HYPE_USDC });
  ex.order(ERIN, "sell", "1000", "40", "Ioc", { a: HYPE_USDC });
  expect(ex.balance(ERIN, "HYPE").total).toBe("900.0");
});

test("past the loan-to-value ratio, collateral sells only for its share of the whole debt", () => {
  const ex = withHype();
  ex.lend(ERIN, "borrow", USDC);
  send(ex, "USDC", "20000");
  ex.mode(ERIN, "portfolioMargin");
  ex.setHypePx("29");
  const sellAt = (px) => {
    ex.rest(BOB, "buy", "500", px, "Gtc", { a: HYPE_USDC });
    return ex.order(ERIN, "sell", "500", px, "Ioc", { a: HYPE_USDC });
  };
  // Each HYPE carries 20 of debt, and 2% is kept for fees.
  expect(sellAt("20.4")).toEqual({ error: "Insufficient spot balance asset=10001" });
  expect(ex.balance(ERIN, "HYPE").supplied).toBe("1000.0");
  expect(sellAt("20.5")).toMatchObject({ filled: { totalSz: "500.0" } });
});
