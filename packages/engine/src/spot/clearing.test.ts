import { expect, test } from "vitest";
import { ALICE, BOB, CAROL, exit, PURR_USDC, wire } from "../../test/scenario.ts";
import { SpotScenario } from "../../test/spot-scenario.ts";

const PURR = { a: PURR_USDC };
const NO_FUNDS = { error: "Insufficient spot balance asset=10000" };

function withPurr() {
  const ex = new SpotScenario();
  for (const user of [ALICE, CAROL]) ex.fund(user, { PURR: "100000" });
  return ex;
}

const holds = (ex, user) => ["USDC", "PURR"].map((coin) => ex.balance(user, coin).hold);
const mark = (ex) => ex.view("spotAssetCtxs")[0].markPx;

test("a bid holds its value and an ask its size, until they fill or are cancelled", () => {
  const ex = withPurr();
  const bid = ex.rest(ALICE, "buy", "1000", "0.19", "Gtc", PURR);
  ex.rest(ALICE, "sell", "500", "0.21", "Gtc", PURR);
  expect(holds(ex, ALICE)).toEqual(["190.0", "500.0"]);
  ex.order(BOB, "buy", "200", "0.21", "Ioc", PURR);
  expect(holds(ex, ALICE)).toEqual(["190.0", "300.0"]);
  ex.must(ALICE, { type: "cancel", cancels: [{ ...PURR, o: bid }] });
  expect(holds(ex, ALICE)).toEqual(["0.0", "300.0"]);
});

test("what is held can be neither offered again nor sent", () => {
  const ex = withPurr();
  ex.rest(ALICE, "sell", "99950", "0.3", "Gtc", PURR);
  expect(ex.order(ALICE, "sell", "51", "0.3", "Gtc", PURR)).toEqual(NO_FUNDS);
  expect(ex.statuses).toEqual(["2 insufficientSpotBalanceRejected 51.0"]);
  expect(ex.send(ALICE, BOB, "PURR", "50.00001")).toMatch(/Insufficient/);
  expect(ex.order(ALICE, "sell", "50", "0.3", "Gtc", PURR)).toHaveProperty("resting");
});

test("a buy needs its whole value at its limit, and pays the maker's price", () => {
  const ex = withPurr();
  ex.rest(CAROL, "sell", "100000", "0.2", "Gtc", PURR);
  expect(ex.order(BOB, "buy", "100000", "1.0001", "Ioc", PURR)).toEqual(NO_FUNDS);
  expect(ex.order(BOB, "buy", "100000", "1", "Ioc", PURR).filled.avgPx).toBe("0.2");
  expect(ex.balance(BOB, "USDC")).toMatchObject({ total: "80000.0", hold: "0.0" });
});

test("a self-trade frees the hold of the order that it removes", () => {
  const ex = withPurr();
  ex.rest(ALICE, "sell", "1000", "0.2", "Gtc", PURR);
  ex.rest(ALICE, "buy", "100", "0.2", "Gtc", PURR);
  expect(holds(ex, ALICE)).toEqual(["20.0", "0.0"]);
});

test.each([
  ["49", "0.2", {}, "Order must have minimum value of 10 USDC. asset=10000"],
  ["50.5", "0.2", {}, "Order has invalid size."],
  ["100", "0.200001", {}, "Price must be divisible by tick size. asset=10000"],
  ["100", "0.2", { r: true }, "Reduce-only is invalid for spot trading."],
  ["50000001", "0.2", {}, "Order value too large. Max is $10000000"],
])("a buy of %s at %s is refused", (sz, px, extra, error) => {
  expect(withPurr().order(BOB, "buy", sz, px, "Gtc", { ...PURR, ...extra })).toEqual({ error });
});

test("a modify can use what the old order held", () => {
  const ex = withPurr();
  const oid = ex.rest(ALICE, "buy", "500000", "0.2", "Gtc", PURR);
  ex.must(ALICE, { type: "modify", oid, order: wire("buy", "900000", "0.1", "Gtc", PURR) });
  expect(holds(ex, ALICE)).toEqual(["90000.0", "0.0"]);
});

test("the mark is the median of bid, ask and last trade, and a lone order cannot move it", () => {
  const ex = withPurr();
  ex.rest(BOB, "buy", "100", "0.3", "Gtc", PURR);
  expect(mark(ex)).toBe("0.2");
  ex.rest(CAROL, "sell", "100", "0.4", "Gtc", PURR);
  expect(mark(ex)).toBe("0.3");
  ex.order(ALICE, "buy", "50", "0.4", "Ioc", PURR);
  expect(mark(ex)).toBe("0.4");
});

test("a stop holds nothing, and fires in the block whose trade reaches it", () => {
  const ex = withPurr();
  ex.orders(ALICE, [exit("sell", "1000", "0.18", "sl", { ...PURR, r: false })]);
  expect(holds(ex, ALICE)).toEqual(["0.0", "0.0"]);
  ex.rest(BOB, "buy", "1100", "0.18", "Gtc", PURR);
  ex.order(CAROL, "sell", "100", "0.18", "Ioc", PURR);
  expect(ex.fillsOf(ALICE)).toMatchObject([{ sz: "1000.0", px: "0.18" }]);
  ex.expectSoundBooks();
});

test("a stop whose tokens have gone is refused when it fires", () => {
  const ex = withPurr();
  ex.orders(ALICE, [exit("sell", "100000", "0.18", "sl", { ...PURR, r: false })]);
  ex.send(ALICE, BOB, "PURR", "1");
  ex.rest(BOB, "buy", "1100", "0.18", "Gtc", PURR);
  ex.order(CAROL, "sell", "100", "0.18", "Ioc", PURR);
  expect(ex.statuses.at(-1)).toBe("1 insufficientSpotBalanceRejected 100000.0");
});

test("a TWAP buys in slices", () => {
  const ex = withPurr();
  ex.rest(CAROL, "sell", "5000", "0.2", "Gtc", PURR);
  const twap = { ...PURR, b: true, s: "1100", r: false, m: 5, t: false };
  ex.must(BOB, { type: "twapOrder", twap });
  const fills = ex.advance(302_000).flatMap((result) => result.fills);
  const own = fills.filter(([user]) => user === BOB).map(([, { sz, twapId }]) => [sz, twapId]);
  expect(own).toEqual(Array(11).fill(["100.0", 1]));
  expect(ex.total(BOB, "PURR")).toBe("1099.23");
});

test("one trader rests at most $80 million in a market, and a day's volume can pass 2^53 wei", () => {
  const ex = new SpotScenario();
  ex.fund(CAROL, { PURR: "1000000000" });
  ex.fund(BOB, { USDC: "200000000" });
  const offer = () => ex.order(CAROL, "sell", "50000000", "0.2", "Gtc", PURR);
  for (let round = 0; round < 2; round++) {
    for (let count = 0; count < 8; count++) offer();
    expect(offer().error).toMatch(/Too many open orders/);
    for (let count = 0; count < 8; count++) ex.order(BOB, "buy", "50000000", "0.2", "Ioc", PURR);
  }
  expect(ex.view("spotAssetCtxs")[0].dayNtlVlm).toBe("160000000.0");
  ex.expectSoundBooks();
});

test("a token with the most decimals trades to the wei", () => {
  const ex = new SpotScenario();
  ex.registerToken("FINE", 8, 18);
  const [token, maxSupply] = [3, "18446744073709551615"];
  ex.mustDeploy("userGenesis", {
    token,
    userAndWei: [[CAROL, maxSupply]],
    existingTokenAndWei: [],
  });
  ex.mustDeploy("genesis", { token, maxSupply });
  ex.mustDeploy("registerSpot", { tokens: [token, 0] });
  ex.mustDeploy("registerHyperliquidity", { spot: 2, startPx: "5", orderSz: "0", nOrders: 0 });
  ex.trade(BOB, "buy", "10", "5", { a: 10_002 });
  expect([ex.total(BOB, "FINE"), ex.total(CAROL, "USDC")]).toEqual(["9.993", "100049.98"]);
  ex.expectSoundBooks();
});
