import { expect, test } from "vitest";
import { ALICE, BOB, DAVE, ETH, Scenario, START } from "../../test/scenario.ts";

const twap = (ex, s, { user = ALICE, details, ...fields } = {}) =>
  ex.must(user, {
    type: "twapOrder",
    twap: { a: ETH, b: true, s, r: false, m: 5, t: false, ...fields },
    details,
  }).data.status;
const slicesOf = (results) =>
  results
    .flatMap(({ fills }) => fills)
    .filter(([, fill]) => fill.twapId !== null)
    .map(([, fill]) => fill);
const statusesOf = (results) =>
  results.flatMap(({ twapStatuses }) => twapStatuses).map(({ status }) => status);

function liquid(options) {
  const ex = new Scenario(options);
  ex.rest(BOB, "sell", "100", "2001");
  return ex;
}

test("five minutes give 11 slices, from one second on, with no status and no hash", () => {
  const ex = liquid();
  expect(twap(ex, "1")).toEqual({ running: { twapId: 1 } });
  const results = ex.advance(400_000);
  const slices = slicesOf(results);

  expect(slices.map(({ time }) => time - START)).toEqual(
    Array.from({ length: 11 }, (_, k) => 1000 + 30_000 * k),
  );
  expect(slices.map(({ sz }) => sz)).toEqual([...Array(10).fill("0.0909"), "0.091"]);
  expect(slices[0]).toMatchObject({ twapId: 1, hash: `0x${"0".repeat(64)}`, crossed: true });
  expect(results.flatMap(({ orderStatuses }) => orderStatuses)).toEqual([]);
  expect(results.flatMap(({ twapStatuses }) => twapStatuses)).toMatchObject([
    { status: "finished", state: { executedSz: "1.0", executedNtl: "2001.0" } },
  ]);
});

test("a slice runs only in the first block of a second", () => {
  const ex = liquid();
  ex.now += 300;
  twap(ex, "1");
  const fillsAt = (offset) => {
    ex.now = START + offset;
    ex.block();
    return ex.last.fills.length;
  };
  expect([1100, 1500, 2050].map(fillsAt)).toEqual([0, 0, 2]);
});

test("it falls behind where the book is over 3% away, and catches up by at most three slices", () => {
  const ex = new Scenario();
  ex.rest(BOB, "sell", "100", "2060.1");
  twap(ex, "1.1");
  expect(slicesOf(ex.advance(125_000))).toEqual([]);
  ex.rest(BOB, "sell", "100", "2060");
  expect(slicesOf(ex.advance(120_000)).map(({ sz }) => sz)).toEqual(["0.3", "0.3", "0.2", "0.1"]);
});

test("randomizing moves the target by the block time's remainder", () => {
  const ex = liquid();
  twap(ex, "1.1", { t: true });
  ex.now = START + 1035;
  ex.block();
  // 1035 % 40 - 20 is 15%.
  expect(ex.fillsOf(ALICE)[0].sz).toBe("0.115");
});

test("a slice that lacks margin ends it, with no asset in the error", () => {
  const ex = liquid({ funds: { [DAVE]: "25" } });
  twap(ex, "1.1", { user: DAVE });
  const results = ex.advance(400_000);
  expect([slicesOf(results).length, statusesOf(results)]).toEqual([
    2,
    [{ error: "Insufficient margin to place order." }],
  ]);
});

test("only its owner cancels it, once", () => {
  const ex = liquid();
  twap(ex, "1");
  const cancel = (user) => ex.must(user, { type: "twapCancel", a: ETH, t: 1 }).data.status;
  const missing = { error: "TWAP was never placed, already canceled, or filled." };
  expect([cancel(BOB), cancel(ALICE), cancel(ALICE)]).toEqual([missing, "success", missing]);
  expect(slicesOf(ex.advance(60_000))).toEqual([]);
});

test("a trigger starts it without the extra second, and a stop price ends it", () => {
  const ex = liquid();
  twap(ex, "1", { details: { t: { p: "1990", a: false }, s: "2020" } });
  expect([statusesOf([ex.last]), slicesOf(ex.advance(60_000))]).toEqual([
    ["waitingForTrigger"],
    [],
  ]);
  ex.setPrice(ETH, "1990");
  expect(slicesOf(ex.advance(30_000)).map(({ time }) => time - START)).toEqual([61_000, 90_000]);
  ex.setPrice(ETH, "2020");
  expect(statusesOf([ex.last])).toEqual(["stopped"]);
});

test.each([
  ["1", { m: 4 }, "Invalid TWAP duration: 4 min(s)"],
  ["1", { m: 1441 }, "Invalid TWAP duration: 1441 min(s)"],
  ["0.02", {}, "TWAP order value too small. Min is $50, which is $10 per minute."],
  ["1", { r: true }, "Reduce-only TWAP order would increase position."],
])("%s with %j is refused", (size, fields, error) => {
  expect(twap(liquid(), size, fields)).toEqual({ error });
});
