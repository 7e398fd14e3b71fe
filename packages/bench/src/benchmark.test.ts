import { expect, test } from "vitest";
import { measure } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { evmBenchmark } from "./evm.ts";
import { lthashBenchmark } from "./lthash.ts";

const workOf = async (contender) => (await (await contender.prepare())())();

test.each([
  ["lthash", lthashBenchmark(50)],
  ["book", bookBenchmark(300, 5000)],
  ["evm", evmBenchmark(2, 6)],
])("both sides of %s do the same work", async (_name, { ours, baseline }) => {
  expect(await workOf(ours)).toBe(await workOf(baseline));
});

test("a benchmark whose sides did different work gives no figure", async () => {
  const lopsided = { ...lthashBenchmark(3), baseline: lthashBenchmark(4).baseline };
  await expect(measure("lopsided", lopsided, 1)).rejects.toThrow(/different work/);
});
