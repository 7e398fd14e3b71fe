import { expect, test } from "vitest";
import { measure } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { evmBenchmark } from "./evm.ts";
import { executeBenchmark } from "./execute/execute.ts";
import { lthashBenchmark } from "./lthash.ts";

const workOf = async (contender) => (await (await contender.prepare())())();

test.each([
  ["lthash", lthashBenchmark(50)],
  ["book", bookBenchmark(300, 5000)],
  ["evm", evmBenchmark(2, 6)],
])("both sides of %s do the same work", async (_name, { ours, baseline }) => {
  expect(await workOf(ours)).toBe(await workOf(baseline));
});

test("the engine and the library match the workload's orders alike", async () => {
  const idle = { accounts: 10, positions: 0, levels: 100 };
  const { ours, baseline } = executeBenchmark("trading", idle, 3000);
  const work = await workOf(ours);
  expect(work).toMatch(/^\{"tradedLots":[1-9]\d+,"crossing":[1-9]\d+,"canceled":[1-9]\d+\}/);
  expect(await workOf(baseline)).toBe(work);
});

test("a benchmark whose sides did different work gives no figure", async () => {
  const lopsided = { ...lthashBenchmark(3), baseline: lthashBenchmark(4).baseline };
  await expect(measure("lopsided", lopsided, 1)).rejects.toThrow(/different work/);
});
