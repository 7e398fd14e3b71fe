import { expect, test } from "vitest";
import { realTest } from "../../../protocol/test/real-data.ts";
import { MIDNIGHT_BLOCKS, mainnetSpot, recordedSpotFills } from "../../test/recorded-spot.ts";
import { ALICE, BOB, CAROL, DAVE, PURR_USDC } from "../../test/scenario.ts";
import { NEW_ASSET, NEW_TOKEN, SpotScenario } from "../../test/spot-scenario.ts";
import { balancesOf } from "./stored-balances.ts";

const PURR = { a: PURR_USDC };
const holder = (at) => `0x${(at + 1).toString(16).padStart(40, "0")}`;

function dusty(amounts, { bid = "0.2", ask = "0.22" } = {}) {
  const ex = new SpotScenario();
  ex.fund(CAROL, { PURR: "1000" });
  ex.state.spot.pairs.get(0).markPx = 0;
  ex.rest(CAROL, "buy", "1000", bid, "Gtc", PURR);
  if (ask) ex.rest(CAROL, "sell", "1000", ask, "Gtc", PURR);
  for (const [at, amount] of amounts.entries()) ex.fund(holder(at), { PURR: amount });
  return ex;
}

const totals = (ex, coin, count) =>
  Array.from({ length: count }, (_, at) => ex.total(holder(at), coin));

test("whole lots are sold, the proceeds are shared by size, and the largest gets the rest", () => {
  const ex = dusty(["0.7", "0.9", "0.5", "1.5"]);
  ex.midnight();
  // Two lots at 0.2, less 0.07%, are 0.39972: 7, 9 and 5 parts of 21.
  expect(totals(ex, "USDC", 4)).toEqual(["0.13324", "0.17130858", "0.09517142", "0.0"]);
  expect(totals(ex, "PURR", 4)).toEqual(["0.0", "0.0", "0.0", "1.5"]);
  ex.expectSoundBooks();
});

test("less than a lot in all is burned, with no order and no fill", () => {
  const ex = dusty(["0.3", "0.4"]);
  ex.midnight();
  expect(ex.view("spotAssetCtxs")[0].totalSupply).toBe("1000.0");
  expect([ex.last.fills, ex.state.nextOid]).toEqual([[], 3]);
  ex.expectSoundBooks();
});

test("a one-sided book converts nothing", () => {
  const ex = dusty(["0.7", "0.9"], { ask: null });
  ex.midnight();
  expect(totals(ex, "PURR", 2)).toEqual(["0.7", "0.9"]);
});

test("a balance worth over a dollar at the mid stays", () => {
  const ex = dusty(["0.5", "0.50001"], { bid: "1.9", ask: "2.1" });
  ex.midnight();
  expect(totals(ex, "PURR", 2)).toEqual(["0.0", "0.50001"]);
});

test("a user can opt out, and back in", () => {
  const ex = dusty(["0.7"]);
  const left = [true, false].map((optOut) => {
    ex.must(holder(0), { type: "spotUser", toggleSpotDusting: { optOut } });
    ex.midnight();
    return ex.total(holder(0), "PURR");
  });
  expect(left).toEqual(["0.7", "0.0"]);
});

test.each([
  ["the first PURR", 10_000, true],
  ["the first PURR", 10_001, false],
  ["a later token of that name", 3000, true],
  ["a later token of that name", 3001, false],
])("%s with $%i of dust is converted: %s", (which, count, isConverted) => {
  const ex = new SpotScenario();
  ex.launchToken({ name: "PURR" });
  const market = ex.state.spot.pairs.get(which === "the first PURR" ? 0 : 2);
  const lotsPerToken = 10 ** market.szDecimals;
  ex.fund(ALICE, { PURR: "100" });
  market.markPx = 0;
  ex.rest(ALICE, "buy", "100", String(1.5 * lotsPerToken), "Gtc", { a: market.asset });
  ex.rest(ALICE, "sell", "100", String(2.5 * lotsPerToken), "Gtc", { a: market.asset });
  const { base } = market;
  for (let at = 0; at < count; at++) {
    ex.state.accounts
      .profile(holder(at))
      .balance(base)
      .credit(base.lotWei / 2n, 0n);
  }
  ex.midnight();
  const left = balancesOf(ex.state.accounts, base, base.dust).filter(({ profile }) =>
    profile.user.startsWith("0x00"),
  );
  expect(left).toHaveLength(isConverted ? 0 : count);
});

test("dust of a quote token that an order still holds is left alone", () => {
  const ex = new SpotScenario();
  ex.launchQuoteToken();
  ex.fund(DAVE, { HYPE: "500" });
  ex.mustDeploy("registerSpot", { tokens: [1, NEW_TOKEN] });
  ex.rest(ALICE, "buy", "100", "0.99", "Gtc", { a: NEW_ASSET });
  ex.rest(ALICE, "sell", "100", "1.01", "Gtc", { a: NEW_ASSET });
  ex.send(ALICE, CAROL, "NEW", "20.005");
  ex.fund(BOB, { PURR: "4000" });
  ex.state.spot.pairs.get(3).markPx = 0;
  ex.rest(CAROL, "buy", "4001", "0.005", "Gtc", { a: NEW_ASSET + 1 });
  ex.order(BOB, "sell", "4000", "0.005", "Ioc", { a: NEW_ASSET + 1 });
  ex.midnight();
  expect(ex.balance(CAROL, "NEW")).toMatchObject({ total: "0.005", hold: "0.005" });
});

realTest("a recorded midnight gives the same fills, in the same order", () => {
  const ex = mainnetSpot();
  const all = recordedSpotFills(MIDNIGHT_BLOCKS);
  const collector = `0x${"e".repeat(40)}`;
  const isConversion = ([user, { dir }]) => user === collector || dir === "Spot Dust Conversion";
  const recorded = all.filter(isConversion);
  for (const [user, { coin, px, sz }] of recorded) {
    const { base, asset: a } = ex.state.spot.pairNamed(coin);
    const label = `${base.name}:${base.terms.tokenId}`;
    if (user !== collector) {
      ex.fund(user, { [label]: sz });
      continue;
    }
    const size = String(Math.ceil(20 / px));
    const ask = Number((px * 1.1).toPrecision(2)).toFixed(8);
    ex.fund(CAROL, { [label]: String(2 * size), USDC: "100000" });
    ex.rest(CAROL, "buy", size, px, "Gtc", { a });
    ex.rest(CAROL, "sell", size, ask, "Gtc", { a });
  }
  ex.midnight();

  // What the collector's tokens cost is not recorded, so neither is its closed PnL compared.
  const shown = (fills) =>
    fills.map(([user, { time, hash, tid, closedPnl, oid, ...fill }]) => {
      return { user, ...fill, oid: oid - fills[0][1].oid };
    });
  expect(shown(ex.last.fills.filter(isConversion))).toEqual(shown(recorded));
  expect(recorded).toHaveLength(1318);
  ex.expectSoundBooks();
});
