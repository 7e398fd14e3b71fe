import { expect, test } from "vitest";
import { ERIN, lendingScenario, TWO_LOANS, USDT_USDC } from "../../test/lending-scenario.ts";
import { BOB, CAROL, DAVE, ETH } from "../../test/scenario.ts";

/** Erin is long 50 ETH from 2,000, for a fee of 45, on 1,000 HYPE: 40,000, or 30,000 at the threshold. */
function longOnHype(options) {
  const ex = lendingScenario({ backstop: { user: DAVE, usd: "10000000" }, ...options });
  ex.fund(ERIN, { HYPE: "1000" });
  ex.mode(ERIN, "portfolioMargin");
  ex.trade(ERIN, "buy", "50", "2000");
  return ex;
}

test("a loss that jumps past a ratio of 0.95 is borrowed, and the position goes to the book", () => {
  const ex = longOnHype();
  ex.rest(BOB, "buy", "50", "1445");
  ex.setPrice(ETH, "1450");
  expect(ex.fillsOf(ERIN)).toMatchObject([{ px: "1445.0", liquidation: { method: "market" } }]);
  expect(ex.position(CAROL).szi).toBe("-50.0");
  // The loss of 27,750, and fees of 45 and 32.5125.
  expect(ex.balance(ERIN, "USDC").borrowed).toBe("27827.5125");
});

test("a loss past the threshold is borrowed up to the collateral's price, for the backstop", () => {
  const ex = longOnHype();
  ex.setPrice(ETH, "1201");
  expect(ex.fillsOf(ERIN)).toMatchObject([{ px: "1201.0", dir: "Liquidated Cross Long" }]);
  expect(ex.balance(ERIN, "USDC").borrowed).toBe("39995.0");
});

test("only a loss beyond that price is deleveraged", () => {
  const ex = longOnHype();
  ex.setPrice(ETH, "1200");
  expect(ex.fillsOf(ERIN)).toMatchObject([{ dir: "Auto-Deleveraging" }]);
});

test("an order that holds a loan of another token gives way before that", () => {
  const ex = longOnHype(TWO_LOANS);
  ex.rest(ERIN, "sell", "9000", "1", "Gtc", { a: USDT_USDC });
  ex.setPrice(ETH, "1300");
  expect(ex.fillsOf(ERIN)).toMatchObject([{ px: "1300.0", dir: "Liquidated Cross Long" }]);
  expect(ex.balance(ERIN, "USDT").borrowed).toBe("0.0");
});
