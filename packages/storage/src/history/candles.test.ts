import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { realFiles, realJson, realTest } from "../../../protocol/test/real-data.ts";
import { trade } from "../../test/made-up-events.ts";
import { tempFolder } from "../../test/temp-folder.ts";
import { INTERVALS } from "./candles.ts";
import { History } from "./history.ts";

const NAMES = "1m 3m 5m 15m 30m 1h 2h 4h 8h 12h 1d 3d 1w 1M".split(" ");
const MINUTES = { m: 1, h: 60, d: 1440, w: 7 * 1440, M: 30 * 1440 };
const lengthOf = (name) => Number.parseInt(name, 10) * MINUTES[name.at(-1)] * 60_000;

/** Hundredths, as the API prints them. */
const print = (cents) => (cents / 100).toFixed(2).replace(/0$/, "");

/** Works in whole hundredths, from all of the trades at once. */
function naiveCandles(trades, coin, name) {
  const length = lengthOf(name);
  const startOf = ({ time }) => Math.floor(time / length) * length;
  const own = trades.filter((each) => each.coin === coin);
  return [...new Set(own.map(startOf))].map((t) => {
    const inside = own.filter((each) => startOf(each) === t);
    const pxs = inside.map(({ px }) => px);
    const [o, c, h, l] = [pxs[0], pxs.at(-1), Math.max(...pxs), Math.min(...pxs)].map(print);
    const v = print(inside.reduce((sum, { sz }) => sum + sz, 0));
    return { t, T: t + length - 1, s: coin, i: name, o, c, h, l, v, n: inside.length };
  });
}

test("candles of all 14 intervals equal those worked out from all trades at once", async () => {
  // One coin's name begins with the other's, and prices cross from three digits to four.
  const coins = ["PURR", "PURR/USDC"];
  const terms = fc.record({
    coin: fc.constantFrom(...coins),
    px: fc.integer({ min: 90_000, max: 110_000 }),
    sz: fc.integer({ min: 1, max: 5000 }),
  });
  const pause = fc.constantFrom(0, 1, 999, 59_000, 60_000, 420_000, 3_600_000, 86_400_000);
  const block = fc.tuple(pause, fc.array(terms, { maxLength: 4 }));
  const history = await History.open(tempFolder());
  onTestFinished(() => history.close());

  const trades = [];
  let time = Date.UTC(2026, 0, 1);
  for (const [at, [ms, own]] of fc.sample(block, { seed: 5, numRuns: 600 }).entries()) {
    time += ms;
    const fills = own.flatMap(({ coin, px, sz }) => {
      trades.push({ coin, px, sz, time });
      return trade(time, trades.length, { coin, px: print(px), sz: print(sz) });
    });
    await history.add({ height: at + 1, time, events: { fills } });
  }

  expect(Object.keys(INTERVALS)).toEqual(NAMES);
  for (const coin of coins) {
    for (const name of NAMES) {
      const expected = naiveCandles(trades, coin, name);
      expect(expected.length).toBeGreaterThan(1);
      expect(await history.reader.candles(coin, name, {}, 10_000)).toEqual(expected);
      expect(await history.reader.lastCandle(coin, name)).toEqual(expected.at(-1));
    }
  }
});

realTest("recorded candles begin and end where ours would", () => {
  const candles = realFiles("api/info/candleSnapshot").flatMap((file) => realJson(file).response);
  expect(candles.length).toBeGreaterThan(50);
  for (const { t, T, i } of candles)
    expect([t % INTERVALS[i], T + 1 - t]).toEqual([0, INTERVALS[i]]);
});
