import { test } from "vitest";
import { expectRefused } from "../../test/records.ts";
import { DAVE, Scenario, SPOT, VALIDATOR } from "../../test/scenario.ts";

test.each([
  [{ tokens: [["NONE", "1"]] }, "Unknown token"],
  [{ tokens: [["PURR", "0.000001"]] }, "no more decimals"],
  [{ tokens: Array(2).fill(["PURR", "100000000000000"]) }, "past 2^64 - 1"],
  [{ volume: "0.001" }, "whole cents"],
  [{ usd: "4000000001" }, "largest supported value"],
])("funding with %j is refused as a whole", (fields, words) => {
  const action = { type: "DevnetFundAction", user: DAVE, usd: "1", ...fields };
  expectRefused(new Scenario({ ...SPOT }), VALIDATOR, action, words);
});
