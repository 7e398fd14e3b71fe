import { expect, test } from "vitest";
import { ALICE, BOB, ETH, exit, Scenario, wire } from "../../test/scenario.ts";

const CLOID = `0x${"1".repeat(32)}`;
const modify = (ex, oid, order, a) => ex.act(ALICE, { type: "modify", oid, order, a });

function withBook() {
  const ex = new Scenario();
  ex.rest(BOB, "sell", "1", "2000");
  ex.rest(ALICE, "buy", "1", "1990", "Gtc", { c: CLOID });
  return ex;
}

test("the new order opens before the old is cancelled, but the old leaves the book first", () => {
  const ex = withBook();
  expect(modify(ex, 2, wire("buy", "2", "1995"))).toEqual({ type: "default" });
  expect(ex.statuses).toEqual(["3 open 2.0", "2 canceled 1.0"]);
  expect(ex.diffs).toEqual(["2 remove", "3 new 2.0"]);
  expect(ex.last.orderStatuses[0].order.tif).toBe("Alo");
});

test.each([
  [9, wire("buy", "1", "1995"), "Cannot modify canceled or filled order"],
  [1, wire("sell", "1", "2005"), "Cannot modify canceled or filled order"],
  [2, wire("buy", "1", "2000"), "Attempted to modify to invalid new order"],
  [2, wire("buy", "1", "1995", "Ioc"), "Attempted to modify to invalid new order"],
  [2, exit("buy", "1", "2100"), "Attempted to modify to invalid new order"],
  [2, wire("buy", "1", "1995.55"), "Price must be divisible by tick size. asset=1"],
])("without always-place, case %# is refused and the target stays", (oid, order, error) => {
  const ex = withBook();
  expect(modify(ex, oid, order)).toBe(error);
  expect([ex.statuses, ex.open(ALICE)]).toEqual([[], [[2, "1.0"]]]);
});

test("if the new order is rejected, the old one is gone all the same", () => {
  const ex = withBook();
  expect(modify(ex, 2, wire("buy", "1", "2000", "Alo"))).toBe(
    "Error placing new order during modify: Post only order would have immediately matched, bbo was 0@2000.",
  );
  expect(ex.open(ALICE)).toEqual([]);
});

test("with always-place it may trade, and needs no target", () => {
  const ex = withBook();
  modify(ex, 2, wire("buy", "0.5", "2000"), true);
  expect(ex.statuses).toEqual(["3 open 0.5", "2 canceled 1.0", "3 filled 0.0"]);
  modify(ex, 2, wire("buy", "1", "1980"), true);
  expect(ex.statuses).toEqual(["4 open 1.0"]);
});

test("two modifies of one cloid chain", () => {
  const ex = withBook();
  const modifies = ["1991", "1992"].map((px) => ({
    oid: CLOID,
    order: wire("buy", "1", px, "Alo", { c: CLOID }),
  }));
  const missing = { oid: 77, order: wire("buy", "1", "1900") };
  expect(
    ex.must(ALICE, { type: "batchModify", modifies: [...modifies, missing] }).data.statuses,
  ).toEqual([
    { resting: { oid: 3, cloid: CLOID } },
    { resting: { oid: 4, cloid: CLOID } },
    { error: "Cannot modify canceled or filled order" },
  ]);
  expect(ex.open(ALICE)).toEqual([[4, "1.0"]]);
});

test("the old order's margin is free for the new one", () => {
  const ex = new Scenario({ funds: { [ALICE]: "100" } });
  ex.rest(ALICE, "buy", "1", "1990");
  expect(modify(ex, 1, wire("buy", "1", "1999"))).toEqual({ type: "default" });
});

test("a post-only modify runs before a taker that is listed first", () => {
  const ex = withBook();
  const [taker] = ex.block([
    [BOB, { type: "order", orders: [wire("sell", "1", "1990", "Ioc")], grouping: "na" }],
    [ALICE, { type: "modify", oid: 2, order: wire("buy", "1", "1980", "Alo") }],
  ]);
  expect(taker.res.response.data.statuses[0].error).toBe(
    `Order could not immediately match against any resting orders. asset=${ETH}`,
  );
});
