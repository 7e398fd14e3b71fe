import { describe, expect, test } from "vitest";
import { ERIN, HOUR, HYPE, lendingScenario, USDC } from "../../../engine/test/lending-scenario.ts";
import { Scenario } from "../../../engine/test/scenario.ts";
import { BUYER, trade } from "../../../storage/test/made-up-events.ts";
import { indexedChain } from "../../test/indexed-chain.ts";

const MINUTE = 60_000;
const T0 = Date.UTC(2026, 0, 1);
const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** One block a size, a second apart. Trade ids count from 1. */
async function chainOfFills(sizes, termsOf = () => ({})) {
  const chain = await indexedChain(new Scenario());
  let tid = 0;
  for (const [at, size] of sizes.entries()) {
    const time = T0 + 1000 * at;
    chain.inject(time, { fills: upTo(size).flatMap(() => trade(time, ++tid, termsOf(tid))) });
  }
  const fills = (terms) => chain.ask({ type: "userFillsByTime", user: BUYER, ...terms });
  return { ...chain, fills };
}

/** Asks for pages until one brings nothing new, and gives the ids in the order first seen. */
async function pageThrough(pageAfter) {
  const seen = new Set();
  for (let time = null, before = -1; seen.size > before; ) {
    before = seen.size;
    const page = await pageAfter(time);
    for (const { tid } of page) seen.add(tid);
    time = page.at(-1)?.time ?? time;
  }
  return [...seen];
}

describe.each([
  ["30 to a block", Array(400).fill(30)],
  ["with more than a page in one millisecond", [1999, 4500, 1, 2000, 2001, 1499]],
])("12,000 fills, %s", (_, sizes) => {
  test("are all reached by paging, in either direction", async () => {
    const { fills } = await chainOfFills(sizes);
    // The documented way: the last time returned is the next start.
    expect(await pageThrough((time) => fills({ startTime: time ?? 0 }))).toEqual(upTo(12_000));
    expect(await pageThrough((time) => fills({ startTime: time + 1 }))).toEqual(upTo(12_000));
    expect(await pageThrough((endTime) => fills({ endTime, reversed: true }))).toEqual(
      upTo(12_000).reverse(),
    );
  });
});

test("a page has 2,000 fills, and a range includes both of its ends", async () => {
  const { ask, fills } = await chainOfFills(Array(30).fill(100));
  const tids = (list) => list.map(({ tid }) => tid);
  expect(tids(await fills({ startTime: 0 }))).toEqual(upTo(2000));
  expect(tids(await fills({ startTime: T0, endTime: T0 + 1000 }))).toEqual(upTo(200));
  expect(await fills({ startTime: T0 + 1, endTime: T0 + 999 })).toEqual([]);
  expect(await fills({ startTime: T0 + 1000, endTime: T0 })).toEqual([]);
  expect(tids(await ask({ type: "userFills", user: BUYER }))).toEqual(
    upTo(3000).slice(1000).reverse(),
  );
});

test("fills are joined before they are counted, so no order is cut at the end of a page", async () => {
  // 2,100 orders of three fills each.
  const { ask, fills } = await chainOfFills(Array(21).fill(300), (tid) => ({
    oid: Math.ceil(tid / 3),
  }));
  const sizes = (list) => list.map(({ oid, sz }) => [oid, sz]);
  const whole = upTo(2100).map((oid) => [oid, "3.0"]);
  expect(sizes(await fills({ startTime: 0, aggregateByTime: true }))).toEqual(whole.slice(0, 2000));
  expect(sizes(await ask({ type: "userFills", user: BUYER, aggregateByTime: true }))).toEqual(
    whole.slice(100).reverse(),
  );
});

test("6,000 candles are all reached, at once or by ranges", async () => {
  const { ask, inject } = await indexedChain(new Scenario());
  const starts = upTo(6000).map((minute) => T0 + minute * MINUTE);
  for (const start of starts) inject(start + 5, { fills: trade(start + 5, start) });
  const candles = async (range) => {
    const req = { coin: "ETH", interval: "1m", ...range };
    return (await ask({ type: "candleSnapshot", req })).map(({ t }) => t);
  };

  expect(await candles({ startTime: 0 })).toEqual(starts);
  const paged = [];
  for (const startTime of starts.filter((_, at) => at % 500 === 0)) {
    paged.push(...(await candles({ startTime, endTime: startTime + 500 * MINUTE - 1 })));
  }
  expect(paged).toEqual(starts);
  expect(await candles({ startTime: starts[7] + 30_000, endTime: starts[8] })).toEqual(
    starts.slice(7, 9),
  );
});

test("userBorrowLendInterest shows each hour's interest, by the documented rates", async () => {
  const ex = lendingScenario({ supplied: "0" });
  const { ask } = await indexedChain(ex);
  const lender = `0x${"b".repeat(40)}`;
  ex.advance(HOUR - (ex.now % HOUR));
  const start = ex.now;
  ex.fund(ERIN, { HYPE: "10000" });
  ex.lend(lender, "supply", USDC, "1000000");
  ex.lend(ERIN, "supply", HYPE, "10000");
  ex.lend(ERIN, "borrow", USDC, "87600");
  ex.advance(2 * HOUR);
  const interest = (user, startTime) => ask({ type: "userBorrowLendInterest", user, startTime });

  // Below 80% utilization the rate is 5% a year, which on 87,600 is 0.5 an hour. Suppliers get 90%.
  const paid = await interest(ERIN, 0);
  expect(paid).toMatchObject(
    [1, 2].map((hour) => ({ time: start + hour * HOUR, token: "USDC", supply: "0.0" })),
  );
  for (const { borrow } of paid) expect(Number(borrow)).toBeCloseTo(0.5, 4);
  const [earned, ...later] = await interest(lender, start + HOUR + 1);
  expect([earned.time, earned.borrow, later]).toEqual([start + 2 * HOUR, "0.0", []]);
  expect(Number(earned.supply)).toBeCloseTo(0.45, 4);
});
