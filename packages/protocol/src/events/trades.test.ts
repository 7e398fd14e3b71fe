import { expect, test } from "vitest";
import { realFiles, realLines, realTest } from "../../test/real-data.ts";
import { tradesOf } from "./trades.ts";

/** Joins fills by trade id, wherever in the block they are. */
function tradesByIds(fills) {
  const traded = fills.filter(([, { dir }]) => dir !== "Spot Dust Conversion");
  return traded
    .filter(([, { crossed }]) => crossed)
    .map(([, { coin, side, px, sz, time, hash, tid }]) => {
      const userOn = (own) => traded.find(([, fill]) => fill.tid === tid && fill.side === own)[0];
      return { coin, side, px, sz, time, hash, tid, users: [userOn("B"), userOn("A")] };
    });
}

realTest("mainnet's fills give one trade for each taker's fill, and none for dust", () => {
  const blocks = realFiles("node/fills").flatMap(realLines);
  let count = 0;
  for (const { events } of blocks.map((line) => JSON.parse(line))) {
    const trades = tradesOf(events);
    expect(trades).toEqual(tradesByIds(events));
    count += trades.length;
  }
  // The files have 7,372 fills that are not dust conversions.
  expect(count).toBe(7372 / 2);
});

const leg = (user, side, dir, extra) => [
  user,
  { coin: "ETH", px: "1.0", tid: 7, side, dir, crossed: side === "B", ...extra },
];

test("a takeover is no trade", () => {
  const dir = "Liquidated Cross Long";
  expect(tradesOf([leg("0xa", "B", dir), leg("0xb", "A", dir)])).toEqual([]);
});

test("two buyers of an outcome's two sides make a trade in each side's market", () => {
  const yes = leg("0xa", "B", "Buy", { coin: "#10", px: "0.6" });
  const no = leg("0xb", "B", "Buy", { coin: "#11", px: "0.4", crossed: false });
  expect(tradesOf([yes, no])).toMatchObject([
    { coin: "#10", px: "0.6", side: "B", users: ["0xa", "0xb"] },
    { coin: "#11", px: "0.4", side: "A", users: ["0xb", "0xa"] },
  ]);
});
