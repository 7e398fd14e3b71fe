import { expect, test } from "vitest";
import { ERIN, HOUR, HYPE, lendingScenario, USDC } from "../../test/lending-scenario.ts";
import { ALICE, BOB, ETH, Scenario } from "../../test/scenario.ts";

const DAY = 24 * HOUR;

test("in one block, funding is paid before lending is liquidated, and staking rewards after both", () => {
  const ex = lendingScenario();
  ex.trade(ALICE, "buy", "1", "2000");
  ex.fund(ERIN, { HYPE: "100" });
  ex.lend(ERIN, "supply", HYPE);
  ex.lend(ERIN, "borrow", USDC);
  ex.must(ERIN, { type: "spotSend", destination: BOB, token: "USDC", amount: "2000" });
  ex.advance(DAY - (ex.now % DAY) - 1);
  ex.setHypePx("25");
  ex.advance(1);
  const kinds = ex.last.miscEvents.map(
    ({ inner }) => inner.LedgerUpdate?.delta.type ?? Object.keys(inner)[0],
  );
  expect(kinds).toEqual(["Funding", "liquidation", "ValidatorRewards"]);
});

test("an hour's first premium is sampled after the hour before has been paid", () => {
  const ex = new Scenario();
  ex.advance(50 * 60_000 - 1);
  ex.rest(BOB, "buy", "50", "2020");
  ex.advance(1);
  expect(ex.last.fundingRates[ETH].premium).toBe("0.0");
  expect(ex.state.perps.markets[ETH].premiums).toEqual({ sum: 0.01, count: 1 });
});

test("a minute forgets the positions that hold nothing, but not a chosen leverage or a TWAP's", () => {
  const ex = lendingScenario();
  for (const user of [ALICE, BOB]) ex.order(user, "buy", "1", "2000", "Ioc");
  ex.leverage(BOB, 3);
  ex.fund(ERIN, { usd: "1000" });
  ex.must(ERIN, { type: "twapOrder", twap: { a: ETH, b: true, s: "1", r: false, m: 5, t: false } });
  const kept = () => [ALICE, BOB, ERIN].map((user) => ex.state.perps.account(user).positions.size);
  ex.advance(59_000);
  expect(kept()).toEqual([1, 1, 1]);
  ex.advance(1000);
  expect(kept()).toEqual([0, 1, 1]);
});

test("hardfork 1 runs none of the later steps, and a chain takes them up with hardfork 2", () => {
  const ex = lendingScenario({ stakes: { [ALICE]: { delegatedHype: "1000" } } });
  ex.hardfork = 1;
  ex.advance(2 * DAY);
  expect(ex.view("delegatorSummary", ALICE).delegated).toBe("1000.0");
  ex.hardfork = 2;
  ex.advance(DAY);
  expect(Number(ex.view("delegatorSummary", ALICE).delegated)).toBeGreaterThan(1000);
});
