import { expect, test } from "vitest";
import { ALICE, BOB, ETH, Scenario, START, wire } from "../../test/scenario.ts";
import { allMids, l2Book } from "./index.ts";

function book(ex, aggregation = null) {
  const view = l2Book(ex.state.perps.markets[ETH], START, aggregation);
  return {
    ...view,
    levels: view.levels.map((side) => side.map(({ px, sz, n }) => `${px} ${sz} ${n}`)),
  };
}

test("levels are best first, and aggregation rounds bids down and asks up", () => {
  const ex = new Scenario();
  ex.orders(
    ALICE,
    ["1989.9", "1999.9", "1999.9", "1990"].map((px) => wire("buy", "1", px)),
  );
  ex.orders(
    BOB,
    ["2010", "2000.1"].map((px) => wire("sell", "0.5", px)),
  );

  expect(book(ex)).toEqual({
    coin: "ETH",
    time: START,
    levels: [
      ["1999.9 2.0 2", "1990.0 1.0 1", "1989.9 1.0 1"],
      ["2000.1 0.5 1", "2010.0 0.5 1"],
    ],
  });
  expect(book(ex, { nSigFigs: 3, mantissa: 1 })).toMatchObject({
    levels: [["1990.0 3.0 3", "1980.0 1.0 1"], ["2010.0 1.0 2"]],
    spread: "0.2",
  });
  expect(book(ex, { nSigFigs: 5, mantissa: 5 }).levels[1]).toEqual([
    "2000.5 0.5 1",
    "2010.0 0.5 1",
  ]);
});

test("a side shows 20 levels", () => {
  const ex = new Scenario();
  ex.orders(
    ALICE,
    Array.from({ length: 25 }, (_, at) => wire("buy", "1", String(1900 + at))),
  );
  expect(book(ex).levels[0]).toHaveLength(20);
  expect(book(ex).levels[0].at(-1)).toBe("1905.0 1.0 1");
});

test("the mid falls back to the last trade, and before that to the mark", () => {
  const ex = new Scenario();
  expect(allMids(ex.state)).toEqual({ BTC: "80000.0", ETH: "2000.0" });
  ex.trade(ALICE, "buy", "1", "2003");
  expect(allMids(ex.state).ETH).toBe("2003.0");
  ex.setPrice(ETH, "900");
  ex.orders(BOB, [wire("buy", "1", "900.01"), wire("sell", "1", "900.02")]);
  expect(allMids(ex.state).ETH).toBe("900.01");
});
