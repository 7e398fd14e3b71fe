import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { PERP_MAKER } from "../../src/bots/crew.ts";
import { forkOf } from "../fork/source.ts";
import { wallet } from "../program.ts";
import { Devnet, HOUR } from "../sdk/devnet.ts";
import { plainToken } from "../sdk/tokens.ts";
import { openMarket, surrounds } from "./market.ts";

async function open(options) {
  const market = await openMarket(options);
  onTestFinished(market.close);
  return market;
}

async function products({ info }) {
  return {
    tokens: (await info.spotMeta()).tokens.map(({ name }) => name),
    dexes: (await info.perpDexs()).map((dex) => dex?.name),
    outcomes: (await info.outcomeMeta()).outcomes.length,
  };
}

const LAUNCHED = {
  tokens: ["USDC", "PURR", "HYPE", "DEMO"],
  dexes: [undefined, "demo"],
  outcomes: 1,
};

test("after a restart they go on, with their seed, their products and the held prices", async () => {
  const dir = tempFolder();
  const first = await open({ dir, seed: 7 });
  await first.dev({ type: "setOracle", coin: "ETH", px: "2500" });
  await first.dev({ type: "setOracle", coin: "SOL", px: "100" });
  await first.dev({ type: "releaseOracle", coin: "SOL" });
  await first.play(6);
  const before = await first.oracles();
  await first.close();
  expect(readFileSync(`${dir}/bots.json`, "utf8")).toBe('{"version":1,"seed":7,"held":["ETH"]}\n');

  const quiet = await open({ dir, bots: false });
  expect(quiet.listing).toBeNull();
  await quiet.dev({ type: "setOracle", coin: "ETH", px: "2400" });
  await quiet.close();

  const second = await open({ dir });
  await second.play(6);
  const { ETH, BTC } = await second.oracles();
  expect([ETH, BTC === before.BTC]).toEqual([2400, false]);
  expect(surrounds(await second.spread("ETH"), 2400)).toBe(true);
  expect([await products(second), second.refusals()]).toEqual([LAUNCHED, []]);
  expect(second.listing).toContainEqual(["Seed", "7"]);
  await second.close();

  writeFileSync(`${dir}/bots.json`, '{"version":2}');
  await expect(open({ dir })).rejects.toThrow(/bots\.json has format version 2.*Upgrade/);
  writeFileSync(`${dir}/bots.json`, '{"version":1,"seed":"x","held":[]}');
  await expect(open({ dir })).rejects.toThrow(/bots\.json: seed/);
});

test("a seed gives the same prices and trades each time, and another seed others", async () => {
  const play = async (seed) => {
    const market = await open({ seed });
    await market.play(12);
    const fills = await market.info.userFills({ user: PERP_MAKER.address });
    const trades = fills.map(({ coin, side, px, sz }) => `${coin} ${side} ${px} ${sz}`).sort();
    return { prices: await market.oracles(), trades };
  };
  const [first, again, other] = [await play(5), await play(5), await play(6)];
  expect(again).toEqual(first);
  expect(other.prices.BTC).not.toBe(first.prices.BTC);
  expect(other.trades).not.toEqual(first.trades);
});

test("a chain that was made without bots gets them only when asked", async () => {
  const dir = tempFolder();
  const made = await open({ dir, bots: false });
  const deployer = Object.assign(made.client(wallet(0)), { user: wallet(0).address });
  const { name } = await plainToken(new Devnet(made), deployer);
  await made.close();

  const resumed = await open({ dir });
  expect([resumed.listing, existsSync(`${dir}/bots.json`)]).toEqual([null, false]);
  await resumed.close();

  // A user has won the auction, so their token waits for the next.
  const asked = await open({ dir, bots: true });
  await asked.dev({ type: "advanceTime", ms: 31 * HOUR });
  await asked.play(1);
  expect((await products(asked)).tokens).toEqual(["USDC", "PURR", "HYPE", name, "DEMO"]);
  expect(await asked.spread("@2")).toEqual([Number.NaN, Number.NaN]);
  expect(surrounds(await asked.spread("@3"), 2.5)).toBe(true);
});

test("a genesis of the user's gets none, unless asked: then within its address limits", async () => {
  const genesisFile = {
    version: 4,
    addressRateLimits: true,
    perps: [
      { name: "AAA", szDecimals: 2, marginTableId: 10, px: "12" },
      { name: "BBB", szDecimals: 2, marginTableId: 10, px: "5" },
    ],
    books: [{ coin: "BBB", levels: [[{ px: "4", sz: "10" }], [{ px: "6", sz: "10" }]] }],
  };
  expect((await open({ genesisFile })).listing).toBeNull();

  const market = await open({ genesisFile, bots: true });
  await market.play(6);
  expect(surrounds(await market.spread("AAA"), (await market.oracles()).AAA)).toBe(true);
  expect([await market.spread("BBB"), (await market.oracles()).BBB]).toEqual([[4, 6], 5]);
  const { nRequestsCap } = await market.info.userRateLimit({ user: PERP_MAKER.address });
  // A year of a hundred requests a second.
  expect(nRequestsCap).toBeGreaterThan(365 * 86_400 * 100);
  expect([await products(market), market.refusals()]).toEqual([LAUNCHED, []]);

  const foreign = { version: 3, validators: [wallet(0).address] };
  await expect(open({ genesisFile: foreign, bots: true })).rejects.toThrow(
    "Bots need the validator",
  );
});

test("on a fork of a devnet that had them, they take up its products and make none twice", async () => {
  const { written } = await forkOf(await open(), { books: [] });
  const market = await open({ genesisFile: written, bots: true });
  await market.dev({ type: "advanceTime", ms: 3000 });
  await market.play(3);
  expect([await products(market), market.refusals()]).toEqual([LAUNCHED, []]);
  expect(surrounds(await market.spread("@2"), 2.5, 0.01)).toBe(true);
  expect((await market.oracles("demo"))["demo:GOLD"]).not.toBe(4000);
});
