import { expect, test } from "vitest";
import { COIN, DexScenario, ONE } from "../../test/dex-scenario.ts";
import { ALICE, BOB, ETH, Scenario, VALIDATOR } from "../../test/scenario.ts";

const inDex = (ex) => ex.view("clearinghouseState", ALICE, ex.dex);
const setTable = (ex, id) => ex.operate("setMarginTableIds", [[COIN, id]]);

test("a resting order follows a new margin table at once, and opens at its leverage", () => {
  const ex = new DexScenario().open();
  ex.rest(ALICE, "buy", "150", "100", "Gtc", ONE);
  expect(inDex(ex).withdrawable).toBe("8500.0");
  setTable(ex, 3);
  expect(inDex(ex).withdrawable).toBe("5000.0");
  ex.order(BOB, "sell", "10", "100", "Ioc", ONE);
  expect(inDex(ex).assetPositions[0].position.leverage.value).toBe(3);
});

test("an open position keeps its terms until it closes, and then its orders follow", () => {
  const ex = new DexScenario().open();
  ex.trade(ALICE, "buy", "10", "100", ONE);
  ex.rest(ALICE, "buy", "10", "90", "Gtc", ONE);
  ex.rest(ALICE, "sell", "10", "100", "Gtc", ONE);
  setTable(ex, 3);
  expect(inDex(ex).assetPositions[0].position.leverage.value).toBe(10);
  ex.order(BOB, "buy", "10", "100", "Ioc", ONE);
  ex.order(BOB, "sell", "10", "90", "Ioc", ONE);
  expect(inDex(ex).assetPositions[0].position.leverage.value).toBe(3);
});

test("a refused action does not tie its user to the default leverage of that time", () => {
  const ex = new DexScenario().open();
  expect(ex.leverage(ALICE, 40, ONE.a)).toBe("Invalid leverage value");
  setTable(ex, 15);
  ex.trade(ALICE, "buy", "10", "100", ONE);
  expect(inDex(ex).assetPositions[0].position.leverage.value).toBe(15);
});

test("a resting order opens an isolated position once cross margin has been voted off", () => {
  const ex = new Scenario();
  ex.rest(ALICE, "buy", "1", "2000");
  ex.must(VALIDATOR, { type: "voteGlobal", setMarginMode: { coin: "ETH", marginMode: "noCross" } });
  ex.order(BOB, "sell", "1", "2000", "Ioc", { a: ETH });
  expect(ex.position(ALICE).leverage.type).toBe("isolated");
});
