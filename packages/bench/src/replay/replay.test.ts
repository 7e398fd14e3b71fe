import { expect, test } from "vitest";
import { measureReplay } from "./replay.ts";

// It throws unless both sides find the same signers, and the replay reaches the recorded app hash.
test("a replay of the workload finds the signers that bare recovery finds", async () => {
  const { ours, besides } = await measureReplay(1, 2);
  expect(ours).toBeGreaterThan(0);
  expect(besides.withoutResponses.ours).toBeGreaterThan(0);
});
