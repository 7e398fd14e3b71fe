// With no book, each hour pays the interest rate alone: 1 USD on a BTC, and 0.025 on an ETH.
import { HOUR } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { COIN, DexScenario, ONE } from "../../../test/dex-scenario.ts";
import { ALICE, BOB, BTC, CAROL, DAVE, ETH, Scenario } from "../../../test/scenario.ts";

/** A list for each dex. */
function nextPayments(ex) {
  const events = ex.advance(HOUR).flatMap(({ miscEvents }) => miscEvents);
  return events
    .filter(({ inner }) => inner.Funding)
    .map(({ inner }) => [...inner.Funding.deltas].map((d) => [d.coin, d.user, d.funding_amount]));
}

test("payments are listed by dex and market, oldest position first, without those that have closed", () => {
  const ex = new DexScenario().open();
  ex.trade(BOB, "buy", "2", "2000");
  ex.trade(ALICE, "buy", "4", "2000");
  ex.trade(BOB, "sell", "2", "2000");
  ex.trade(BOB, "buy", "1", "2000");
  ex.leverage(ALICE, 10, BTC, false);
  ex.trade(ALICE, "sell", "1", "80000", { a: BTC, maker: BOB });
  ex.trade(CAROL, "buy", "8", "100", { ...ONE, maker: ALICE });

  expect(nextPayments(ex)).toEqual([
    [
      ["BTC", BOB, "-1.0"],
      ["BTC", ALICE, "1.0"],
      ["ETH", CAROL, "0.125"],
      ["ETH", ALICE, "-0.1"],
      ["ETH", BOB, "-0.025"],
    ],
    [
      [COIN, CAROL, "-0.01"],
      [COIN, ALICE, "0.01"],
    ],
  ]);
});

test("an account's last room goes to its lowest asset, and its orders and isolated cash count", () => {
  const ex = new Scenario({ funds: { [DAVE]: "1000000" } });
  ex.rest(DAVE, "buy", "0.02", "50000", "Gtc", { a: BTC });
  ex.hold(ALICE, BTC, { lots: 100_000 });
  ex.hold(ALICE, ETH, { lots: 100_000 });
  ex.hold(DAVE, ETH, { lots: -100_000, isCross: false, isolatedCash: 30_000e6 });
  // Of $5.9 billion, 1.10 is left beside the two positions, that cash and the order.
  const cash = 5.9e15 - (80_000e6 + 20_000e6 + 30_000e6 + 1000e6) - 1.1e6;
  ex.hold(DAVE, BTC, { lots: -100_000, cash });

  expect(nextPayments(ex)).toEqual([
    [
      ["BTC", ALICE, "-1.0"],
      ["BTC", DAVE, "1.0"],
      ["ETH", ALICE, "-0.25"],
      ["ETH", DAVE, "0.1"],
    ],
  ]);
  expect(ex.state.perps.withheld).toBe(150_000n);
});
