import { expect, test } from "vitest";
import { realTest } from "../../../protocol/test/real-data.ts";
import { ORDINARY_BLOCKS, recordedSpotFills } from "../../test/recorded-spot.ts";
import { ALICE, BOB, CAROL, DAVE } from "../../test/scenario.ts";
import { NEW_ASSET, NEW_PAIR, SpotScenario, STRATEGY } from "../../test/spot-scenario.ts";

const NEW = { a: NEW_ASSET };
const LADDER = { startPx: "1", orderSz: "100", nOrders: 4, nSeededLevels: 2 };

function launched(terms = {}) {
  const ex = new SpotScenario();
  ex.launchToken({ spare: 400, ...LADDER, ...terms });
  return { ex, book: () => ex.levels(ex.state.spot.pairs.get(NEW_PAIR)) };
}

test("seeded rungs are bids that the deployer pays for, and their tokens are not created", () => {
  const { ex, book } = launched();
  expect(book()).toEqual([
    ["100@1.003", "100@1"],
    ["100@1.006", "100@1.009"],
  ]);
  expect(ex.total(DAVE, "USDC")).toBe("99799.7");
  expect(ex.view("spotAssetCtxs")[2]).toMatchObject({
    totalSupply: "2000200.0",
    circulatingSupply: "2000000.0",
  });
  ex.expectSoundBooks();
});

test.each([
  ["0.001234", ["0.001234", "0.001238", "0.001242"]],
  ["99.95", ["99.95", "100.25", "100.55"]],
  ["0.000001", ["0.000001", "0.000002", "0.000003"]],
])("from %s each rung is the nearest price to 0.3% more, and at least a tick", (startPx, pxs) => {
  const { ex } = launched({ startPx, nOrders: 3, nSeededLevels: 0 });
  expect(
    ex
      .view("openOrders", STRATEGY)
      .map(({ limitPx }) => limitPx)
      .sort(),
  ).toEqual(pxs.sort());
});

test("three seconds after an update, a sold rung is a bid, and no fee was charged", () => {
  const { ex, book } = launched();
  ex.order(CAROL, "buy", "130", "1.01", "Ioc", NEW);
  expect(ex.fillsOf(STRATEGY).map(({ fee }) => fee)).toEqual(["0.0", "0.0"]);
  ex.jump(2999);
  expect(book()).toEqual([["100@1.003", "100@1"], ["70@1.009"]]);
  ex.jump(1);
  expect(book()).toEqual([["100@1.006", "100@1.003", "100@1"], ["70@1.009"]]);
  ex.expectSoundBooks();
});

test("what a bid bought is offered again, with one partial order", () => {
  const { ex, book } = launched();
  ex.order(ALICE, "sell", "140", "1", "Ioc", NEW);
  ex.jump(3000);
  expect(book()).toEqual([[], ["40@1", "100@1.003", "100@1.006", "100@1.009"]]);
  ex.expectSoundBooks();
});

test("a rung that would cross waits until the order in its way has gone", () => {
  const { ex, book } = launched();
  ex.order(CAROL, "buy", "100", "1.006", "Ioc", NEW);
  const o = ex.rest(BOB, "sell", "50", "1.005", "Gtc", NEW);
  ex.jump(3000);
  expect([book()[0][0], ex.last.orderStatuses]).toEqual(["100@1.003", []]);
  ex.must(BOB, { type: "cancel", cancels: [{ ...NEW, o }] });
  ex.jump(3000);
  expect(book()[0][0]).toBe("100@1.006");
});

test("a gift of more tokens than the ladder holds makes every rung a full ask", () => {
  const { ex, book } = launched();
  ex.send(ALICE, STRATEGY, "NEW", "5000");
  ex.jump(3000);
  expect(book()).toEqual([[], ["100@1", "100@1.003", "100@1.006", "100@1.009"]]);
});

test.each([
  [{ nSeededLevels: 5 }, /at least nSeededLevels/],
  [{ nOrders: 4001 }, /at most 4000/],
  [{ nOrders: 7 }, /too few tokens/],
  [{ startPx: "1.00001" }, /invalid/],
  [{ orderSz: "0" }, /invalid/],
  [{ orderSz: "0.001" }, /invalid/],
  [{ startPx: "1000" }, /Insufficient/],
  [{ startPx: "100000000", orderSz: "0.01", nOrders: 4000 }, /worth more/],
  [{ spot: 0 }, /deployer/],
])("%j is refused, and the step can be taken again, once", (terms, error) => {
  const ex = new SpotScenario();
  ex.createToken({ spare: 400 });
  const step = { spot: NEW_PAIR, ...LADDER };
  expect(ex.deploy("registerHyperliquidity", { ...step, ...terms })).toMatch(error);
  expect([ex.total(DAVE, "USDC"), ex.total(STRATEGY, "NEW")]).toEqual(["100000.0", "400.0"]);
  ex.mustDeploy("registerHyperliquidity", step);
  expect(ex.deploy("registerHyperliquidity", step)).toMatch(/is deployed/);
});

realTest("the prices that a recorded strategy traded at are rungs of one ladder", () => {
  const own = recordedSpotFills(ORDINARY_BLOCKS).filter(
    ([user, { coin }]) => user === STRATEGY && coin === "@223",
  );
  const pxs = [...new Set(own.map(([, { px }]) => px))].sort();
  const { ex } = launched({ startPx: pxs[0], orderSz: "1", nOrders: 50, nSeededLevels: 0 });
  const rungs = ex.view("openOrders", STRATEGY).map(({ limitPx }) => limitPx);
  expect(rungs.sort().slice(0, pxs.length)).toEqual(pxs);
  expect(pxs).toHaveLength(8);
});
