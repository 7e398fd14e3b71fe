import { expect, onTestFinished, test } from "vitest";
import { replayBenchmark } from "./replay.ts";

const workOf = async (contender) => (await (await contender.prepare())())();

// Our side also throws unless it reaches the recorded responses and app hash.
test("a replay of the workload finds the signers that bare recovery finds", async () => {
  const { ours, baseline, close } = replayBenchmark(3, true);
  onTestFinished(close);
  const work = await workOf(ours);
  expect(work).toMatch(/^\d{4} signers/);
  expect(await workOf(baseline)).toBe(work);
});
