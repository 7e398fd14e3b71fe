import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { cash, expectRefused, OK } from "../../test/records.ts";
import { ALICE, BOB, ETH, Scenario, START, wire } from "../../test/scenario.ts";

const NOOP = { type: "noop" };
const LIMITED = "Too many cumulative requests";
const cancels = (count) => ({ type: "cancel", cancels: Array(count).fill({ a: ETH, o: 1 }) });
const reserve = (weight, destination) => ({ type: "reserveRequestWeight", weight, destination });
const used = (ex, user = ALICE) => ex.view("userRateLimit", user).nRequestsUsed;

function having(requests, volume = "0", addressRateLimits = true) {
  const ex = new Scenario({ addressRateLimits, stakes: { [ALICE]: { volume } } });
  ex.must(ALICE, NOOP);
  ex.state.accounts.profile(ALICE).requests.used = requests;
  return ex;
}

test("past 10,000 requests and one a dollar traded, there is one every ten seconds", () => {
  const ex = having(14_294, "4295.52");
  ex.must(ALICE, NOOP);
  expect(ex.act(ALICE, NOOP)).toBe(
    "Too many cumulative requests sent (14295 > 14294) for cumulative volume traded $4295.52. Place taker orders to free up 1 request per USDC traded.",
  );
  ex.now += 9999;
  expect(ex.act(ALICE, NOOP)).toMatch(LIMITED);
  ex.now += 1;
  expect([ex.act(ALICE, NOOP), ex.act(ALICE, NOOP)]).toEqual([OK, expect.stringMatching(LIMITED)]);
});

test("a chain that has not asked for the limit only counts", () => {
  const ex = having(10_000, "0", false);
  ex.must(ALICE, NOOP);
  expect(used(ex)).toBe(10_001);
});

test.each([
  ["0", 20_000],
  ["200000", 310_000],
])("with a volume of %s cancels go on to %d", (volume, limit) => {
  const ex = having(limit - 2, volume);
  expect(ex.act(ALICE, cancels(3))).toMatch(LIMITED);
  ex.must(ALICE, cancels(2));
});

test("a batch counts each order, and an expired action counts five times, once", () => {
  const ex = having(0);
  ex.orders(ALICE, Array(3).fill(wire("buy", "1", "1900")));
  const stale = { expiresAfter: START - 1, nonce: START + 100 };
  for (let count = 0; count < 2; count++) ex.act(ALICE, NOOP, stale);
  expect(used(ex)).toBe(8);
});

test("a sub-account has its own count", () => {
  const ex = having(109_999, "100000");
  const vaultAddress = ex.must(ALICE, { type: "createSubAccount", name: "a" }).data;
  expect(ex.act(ALICE, NOOP)).toMatch(LIMITED);
  expect(ex.act(ALICE, NOOP, { vaultAddress })).toEqual(OK);
});

test("requests cost 0.0005 USDC, also for a user who is limited or for another", () => {
  const ex = having(10_000);
  ex.must(ALICE, reserve(1000));
  ex.must(ALICE, reserve(1000, BOB));
  expect([cash(ex, ALICE), used(ex)]).toEqual(["999999.0", 9002]);
  expect(ex.view("userRateLimit", BOB).nRequestsSurplus).toBe(1000);
});

test("a reservation that pays nothing is no way round the limit", () => {
  const ex = having(10_000);
  for (const weight of [0, 1e15]) expectRefused(ex, ALICE, reserve(weight), LIMITED);
});

test("a reservation too large to count exactly is refused", () => {
  const ex = having(0);
  ex.fund(ALICE, { USDC: "100000000000" });
  ex.must(ALICE, { type: "agentSetAbstraction", abstraction: "u" });
  expectRefused(ex, ALICE, reserve(1e14), "largest supported value");
});

test("a unified account has 50,000 actions a day", () => {
  const ex = having(0);
  ex.must(ALICE, { type: "agentSetAbstraction", abstraction: "u" });
  ex.state.accounts.profile(ALICE).requests.actionsToday = 49_999;
  ex.must(ALICE, NOOP);
  expect(ex.act(ALICE, NOOP)).toMatch("50000 actions a day");
  ex.now += 86_400_000;
  ex.must(ALICE, NOOP);
});

realTest("the recorded volume gives the recorded cap", () => {
  const { response } = realJson("api/info/userRateLimit/mainnet-2025-08-22.json");
  const ex = having(response.nRequestsUsed);
  ex.fund(ALICE, { volume: Number(response.cumVlm).toFixed(2) });
  const { nRequestsSurplus: _added, ...answer } = ex.view("userRateLimit", ALICE);
  expect(JSON.stringify(answer)).toBe(JSON.stringify(response));
});
