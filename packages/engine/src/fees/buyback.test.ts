import { expect, test } from "vitest";
import { ALICE, CAROL, HYPE_USDC } from "../../test/scenario.ts";
import { FUND, SpotScenario } from "../../test/spot-scenario.ts";

function offered(px) {
  const ex = new SpotScenario();
  ex.fund(FUND, { usd: "304", USDC: "100" });
  ex.fund(CAROL, { HYPE: "100" });
  ex.rest(CAROL, "sell", "100", px, "Gtc", { a: HYPE_USDC });
  return ex;
}

test("at midnight the fund spends its perp and spot USDC on HYPE, and burns it", () => {
  const ex = offered("40.4");
  const { hype } = ex.state.spot;
  const before = hype.supply;
  ex.midnight();
  expect(ex.fillsOf(FUND)).toMatchObject([{ sz: "10.0", px: "40.4" }]);
  expect(before - hype.supply).toBe(1_000_000_000n);
  expect([ex.total(FUND, "HYPE"), ex.account(FUND).withdrawable]).toEqual(["0.0", "0.0"]);
  ex.expectSoundBooks();
});

test("it pays no more than 1% over HYPE's price", () => {
  const ex = offered("40.401");
  ex.midnight();
  expect([ex.last.fills, ex.account(FUND).withdrawable]).toEqual([[], "304.0"]);
});

test("it does not trade while spot is disabled", () => {
  const ex = offered("40");
  ex.vote("voteGlobal", { setSpotDisabled: true });
  ex.midnight();
  expect(ex.last.fills).toEqual([]);
});

test("HYPE that reaches the fund is burned even on a day with nothing to buy", () => {
  const ex = new SpotScenario();
  ex.fund(ALICE, { HYPE: "3" });
  const before = ex.state.spot.hype.supply;
  ex.send(ALICE, FUND, "HYPE", "3");
  ex.midnight();
  expect(before - ex.state.spot.hype.supply).toBe(300_000_000n);
});
