import { expect, test } from "vitest";
import { measure } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { lthashBenchmark } from "./lthash.ts";

const workOf = (contender) => contender.prepare()()();

test.each([
  ["lthash", lthashBenchmark(50)],
  ["book", bookBenchmark(300, 5000)],
])("both sides of %s do the same work", (_name, { ours, baseline }) => {
  expect(workOf(ours)).toBe(workOf(baseline));
});

test("a benchmark whose sides did different work gives no figure", () => {
  const lopsided = { ...lthashBenchmark(3), baseline: lthashBenchmark(4).baseline };
  expect(() => measure("lopsided", lopsided, 1)).toThrow(/different work/);
});
