import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { test } from "vitest";
import { ROOT } from "./program.ts";

/** Gives the lines that it prints. It must end by itself, with code 0. */
async function runExample(name, ...args) {
  const options = { cwd: ROOT, timeout: 110_000 };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [`examples/${name}`, ...args],
    options,
  );
  return stdout.trimEnd().split("\n");
}

const numbersIn = (line) => line.match(/-?\d+(?:\.\d+)?/g).map(Number);

// It mostly waits for the takers, so the others run beside it.
test.concurrent("the market maker is filled as a maker, and leaves no order", async ({
  expect,
}) => {
  const lines = await runExample("market-maker.js", "1");
  const [inventory, openOrders] = numbersIn(lines.pop());
  expect(lines.length).toBeGreaterThan(0);
  let bought = 0;
  for (const line of lines) {
    expect(line).toMatch(/^(bought|sold) \S+ ETH at \S+ as maker$/);
    const [size, px] = numbersIn(line);
    expect(px / 3000).toBeCloseTo(1, 1);
    bought += line.startsWith("bought") ? size : -size;
  }
  expect(inventory).toBeCloseTo(bought, 4);
  expect(openOrders).toBe(0);
});

test.concurrent("the drill is liquidated where the docs' formula says, and a stop saves more", async ({
  expect,
}) => {
  const [opened, unprotected, stopped] = await runExample("liquidation-drill.js");
  const [size, entryPx, liquidationPx] = numbersIn(opened);
  // The taker's fee is 0.045%, and maintenance is half the initial margin at ETH's 25x.
  const cash = 1000 - size * entryPx * 0.00045;
  expect(liquidationPx / ((entryPx - cash / size) / (1 - 0.02))).toBeCloseTo(1, 3);

  expect(unprotected).toMatch(/^unprotected: liquidated at a mark of 2880,/);
  expect(stopped).toMatch(/: stopped out at a mark of 2940,/);
  for (const line of [unprotected, stopped]) {
    const [mark, left] = numbersIn(line).slice(-2);
    const atMark = cash - size * (entryPx - mark) - size * mark * 0.00045;
    // The sale crosses at most 0.05% of spread, and an hour's funding may have fallen due.
    expect(Math.abs(left - atMark)).toBeLessThan(10);
  }
});

test.concurrent("the contract's first order is refused for margin, and its second opens a position", async ({
  expect,
}) => {
  expect(await runExample("core-writer.js")).toEqual([
    "buy 1 ETH: EVM success, Core refused Insufficient margin to place order. asset=1",
    "buy 1 ETH: EVM success, Core executed",
    "the contract reads its position as 1 ETH",
  ]);
});

test.concurrent("a chain with bots replays to its app hash, and a forged fill is found", async ({
  expect,
}) => {
  const [recorded, replayed, responses, forged] = await runExample("replay.js");
  expect(recorded).toMatch(/^recorded \d+ blocks, to the app hash 0x[0-9a-f]{64}$/);
  expect(replayed).toBe(recorded.replace("recorded", "replayed"));
  const [matched, actions, code] = numbersIn(responses);
  expect([matched, code]).toEqual([actions, 0]);
  expect(actions).toBeGreaterThan(50);
  expect(forged).toBe("after the forgery 1 response differs; exit code 1");
});

test("the manual lists every example", ({ expect }) => {
  const manual = readFileSync(`${ROOT}docs/devnet.md`, "utf8");
  for (const name of readdirSync(`${ROOT}examples`)) expect(manual).toContain(`examples/${name}`);
});
