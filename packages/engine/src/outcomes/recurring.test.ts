import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { OutcomeScenario } from "../../test/outcome-scenario.ts";
import { BTC, START } from "../../test/scenario.ts";

const EXPIRY = START + 5 * 60_000;

/** The series opens at 80,000. Its last marks are one second before the expiry and three after. */
function expired(kind, before, after, meanwhile = () => {}) {
  const recurringOutcomes = [{ class: kind, underlying: "BTC", period: "15m" }];
  const ex = new OutcomeScenario({ recurringOutcomes });
  ex.setPrice(BTC, "80000");
  meanwhile(ex);
  ex.now = EXPIRY - 1000;
  ex.setPrice(BTC, before);
  ex.now = EXPIRY + 3000;
  ex.setPrice(BTC, after);
  return ex;
}

const fractions = (ex, ids) => ids.map((id) => ex.view("settledOutcome", id).settleFraction);

test.each([
  ["79990", "80030", "1.0", "80000"],
  ["79990", "80029.9", "0.0", "79999.9"],
  ["80010", "79970", "1.0", "80000"],
  ["80010", "79969.9", "0.0", "79999.9"],
])("marks of %s and %s settle a binary to %s", (before, after, settleFraction, px) => {
  const ex = expired("priceBinary", before, after);
  expect(ex.view("settledOutcome", 1)).toMatchObject({ settleFraction, details: `price:${px}` });
  const target = Math.floor(px);
  expect(ex.view("outcomeMeta").outcomes.map(({ description }) => description)).toEqual([
    `class:priceBinary|underlying:BTC|expiry:20260101-1230|targetPrice:${target}|period:15m`,
  ]);
});

test.each([
  ["78399.9", ["0.0", "1.0", "0.0", "0.0"]],
  ["78400", ["0.0", "0.0", "1.0", "0.0"]],
  ["81599.9", ["0.0", "0.0", "1.0", "0.0"]],
  ["81600", ["0.0", "0.0", "0.0", "1.0"]],
])("with thresholds of 78,400 and 81,600, a mark of %s settles to %j", (px, expected) => {
  expect(fractions(expired("priceBucket", px, px), [1, 2, 3, 4])).toEqual(expected);
});

test("if validators have settled the winning bucket to No, the fallback wins", () => {
  const ex = expired("priceBucket", "80000", "80000", (early) => early.settle(3, "0"));
  expect(fractions(ex, [1, 2, 3, 4])).toEqual(["1.0", "0.0", "0.0", "0.0"]);
});

realTest("at the recorded targets, the daily series are worded as mainnet's", () => {
  const { response } = realJson("api/info/outcomeMeta/mainnet-undated.json");
  const perps = [
    ["BTC", 5, "64869"],
    ["ETH", 4, "1913.4"],
    ["SOL", 2, "74.202"],
    ["HYPE", 2, "56.443"],
  ].map(([name, szDecimals, px]) => ({ name, szDecimals, px, marginTableId: 10 }));
  const daily = (kind, underlying) => ({
    class: kind,
    underlying,
    period: "1d",
    offsetMinutes: 360,
  });
  const binaries = perps.map(({ name }) => daily("priceBinary", name));
  const recurringOutcomes = [...binaries, daily("priceBucket", "BTC")];
  const ex = new OutcomeScenario({ perps, recurringOutcomes });
  ex.now = Date.UTC(2026, 7, 6, 6);
  ex.setPrice(BTC, "64869");

  const withoutIds = (meta) =>
    JSON.stringify(meta, (_, value) => (Number.isInteger(value) ? "id" : value));
  expect(withoutIds(ex.view("outcomeMeta"))).toBe(withoutIds(response));
});
