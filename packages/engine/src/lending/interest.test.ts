import { expect, test } from "vitest";
import { ERIN, FRED, HOUR, HYPE, lendingScenario, USDC } from "../../test/lending-scenario.ts";
import { BOB, CAROL, HYPE_USDC } from "../../test/scenario.ts";

/** At 5% a year, compounded continuously. */
const interestOn = (usd, seconds) => usd * Math.expm1((0.05 * seconds) / (365 * 86_400));

const paymentOf = (ex, user) => ex.last.interestPayments.find((paid) => paid.user === user);

/** On the hour, with Bob as the only supplier. */
function market(supplied, hype) {
  const ex = lendingScenario({ supplied: "0" });
  ex.advance(50 * 60_000);
  ex.lend(BOB, "supply", USDC, supplied);
  for (const user of [ERIN, FRED]) {
    ex.fund(user, { HYPE: hype });
    ex.lend(user, "supply", HYPE);
  }
  return ex;
}

test("each user pays and earns for the time held, and the hour's report says so", () => {
  const ex = market("2000000", "100000");
  ex.fund(ERIN, { USDC: "10" });
  ex.lend(ERIN, "borrow", USDC, "1000000");
  ex.advance(HOUR - 1000);
  ex.lend(ERIN, "repay", USDC);
  ex.lend(FRED, "borrow", USDC, "1000000");
  ex.fund(CAROL, { USDC: "18000000" });
  ex.lend(CAROL, "supply", USDC);
  ex.advance(1000);

  const [long, short] = [interestOn(1e6, 3599), interestOn(1e6, 1)];
  expect(Number(ex.balance(ERIN, "USDC").total)).toBeCloseTo(10 - long, 7);
  expect(Number(paymentOf(ex, ERIN).borrow)).toBeCloseTo(long, 7);
  expect(Number(paymentOf(ex, FRED).borrow)).toBeCloseTo(short, 7);
  expect(Number(paymentOf(ex, CAROL).supply)).toBeCloseTo(0.9 * 0.9 * short, 7);
  expect(Number(paymentOf(ex, BOB).supply)).toBeCloseTo(0.9 * (long + 0.1 * short), 7);

  ex.advance(HOUR);
  expect(paymentOf(ex, ERIN)).toBeUndefined();
  expect(Number(paymentOf(ex, FRED).borrow)).toBeCloseTo(interestOn(1e6 + short, 3600), 7);
});

test("a small debt grows as fast in many short blocks as in one long one", () => {
  const ex = market("1000", "1");
  ex.lend(ERIN, "borrow", USDC, "1");
  for (let block = 0; block < 1000; block++) ex.advance(70);
  // 70 seconds' interest on one dollar is 11.1 wei.
  expect(ex.loan(ERIN, USDC).borrow.value).toBe("1.00000012");
});

test("a supplier's loss is not reported as interest", () => {
  const ex = market("4000", "100");
  ex.lend(ERIN, "borrow", USDC);
  ex.must(ERIN, { type: "spotSend", destination: CAROL, token: "USDC", amount: "2000" });
  ex.rest(BOB, "buy", "100", "10", "Gtc", { a: HYPE_USDC });
  ex.setHypePx("10");
  ex.advance(1000);
  ex.advance(1000);
  ex.advance(HOUR - 2000);
  expect(ex.loan(BOB, USDC).supply.value).toBe("2999.3");
  // 2,000 were owed for a second, and the 1,000.7 that the HYPE left for another.
  expect(Number(paymentOf(ex, BOB).supply)).toBeCloseTo(0.9 * interestOn(3000.7, 1), 7);
});
