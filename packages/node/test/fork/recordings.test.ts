// A recording is one answer of one day. Each is served with its markets as the nearest listing has them.
import { basename } from "node:path";
import { expect } from "vitest";
import { realFiles, realJson, realTest } from "../../../protocol/test/real-data.ts";
import { forkOf, serveInfo } from "./source.ts";

const USER = `0x${"ab".repeat(20)}`;
const recorded = (path) => realJson(`api/info/${path}.json`).response;
const FOLDERS = {};
function recordings(folder) {
  FOLDERS[folder] ??= realFiles(`api/${folder}`).map((file) => ({
    name: basename(file, ".json"),
    ...realJson(file),
  }));
  return FOLDERS[folder];
}
/** Made up, because no listing of this dex was recorded. */
const FLX = { universe: [{ name: "flx:CRCL", szDecimals: 2, maxLeverage: 3, onlyIsolated: true }] };

/** Each with the coin that it belongs to. A key that the recording does not have yet has a plus. */
function differences(ours, theirs, path = "") {
  if (typeof ours !== "object" || !ours || !theirs) {
    if (theirs === undefined && ours !== undefined) return [`+${path.split(" ").at(-1)}`];
    return ours === theirs ? [] : [path];
  }
  if (Array.isArray(ours) && ours.length !== theirs.length) return [`${path} (length)`];
  const owner = ours.szi ? ours.coin : ours.tokenId && ours.name;
  const keys = new Set([...Object.keys(ours), ...Object.keys(theirs)]);
  const inner = (key) => (Array.isArray(ours) ? path : owner ? `${owner} ${key}` : key);
  return [...new Set([...keys].flatMap((key) => differences(ours[key], theirs[key], inner(key))))];
}

/** `cases` are `[name, answers, request, recorded answer]`. Gives the count, and what differs. */
async function compare(cases) {
  const source = await serveInfo({});
  const found = {};
  for (const [name, answers, request, answer] of cases) {
    source.answers = answers;
    const books = request.coin ? [request.coin] : [];
    const dexes = request.dex ? [request.dex] : [];
    const { info } = await forkOf(source, { users: request.user ? [USER] : [], books, dexes });
    // A fork's time is its own.
    const fields = differences(info(request), answer).filter((key) => !/^\+?time$/.test(key));
    if (fields.length > 0) found[name] = fields;
  }
  return [cases.length, found];
}

function listingsNear(name, coins = []) {
  const all = recordings("info/meta").concat(
    recordings("info/metaAndAssetCtxs").map((one) => ({ ...one, response: one.response[0] })),
  );
  // Those of 2024 list SOL before ETH, as testnet does.
  const network = /^(?:testnet|unknown-2024)/.test(name) ? "testnet" : "mainnet";
  const dayOf = (text) => Date.parse(/\d{4}-\d\d-\d\d/.exec(text));
  const distance = (one) => Math.abs(dayOf(one.name) - dayOf(name));
  const lists = ({ universe }) =>
    coins.every((coin) => coin.includes(":") || universe.some((p) => p.name === coin));
  const [nearest] = all
    .filter((one) => one.name.startsWith(network) && !one.request.dex && lists(one.response))
    .sort((a, b) => distance(a) - distance(b));
  const universe = nearest.response.universe.filter((perp) => coins.includes(perp.name));
  return {
    meta: ({ dex = "" }) => ({ "": { ...nearest.response, universe }, flx: FLX })[dex] ?? null,
  };
}

realTest("meta comes back", async () => {
  const plain = recordings("info/meta").map(({ name, response }) => {
    return [name, { meta: response }, { type: "meta" }, response];
  });
  const withPrices = recordings("info/metaAndAssetCtxs").map(({ name, request, response }) => {
    const { dex = "" } = request;
    const answers = {
      ...listingsNear(name),
      perpDexs: recorded("perpDexs/mainnet-2026-06-01"),
      metaAndAssetCtxs: (asked) => ((asked.dex ?? "") === dex ? response : null),
    };
    return [`${name} with prices`, answers, { type: "meta", dex }, response[0]];
  });
  const newer = ["+marginMode", "+collateralToken"];
  expect(await compare([...plain, ...withPrices])).toEqual([
    10,
    {
      "mainnet-2023-07-17": ["+marginTableId", "+marginTables", "+collateralToken"],
      "mainnet-2025-08-22": newer,
      "mainnet-2025-08-22 with prices": newer,
      "testnet-2025-08-22": newer,
      "testnet-2025-08-23": newer,
    },
  ]);
});

realTest("spotMeta comes back", async () => {
  const meta = recorded("meta/mainnet-2023-07-17");
  const both = recorded("spotMetaAndAssetCtxs/mainnet-2025-08-22");
  const cases = recordings("info/spotMeta").map(({ name, response }) => {
    return [name, { meta, spotMeta: response }, { type: "spotMeta" }, response];
  });
  cases.push(["with prices", { meta, spotMetaAndAssetCtxs: both }, { type: "spotMeta" }, both[0]]);
  expect(await compare(cases)).toEqual([
    4,
    {
      "mainnet-2026-06-17": ["USDC evmContract"],
      "testnet-2025-08-23": ["USDC evmContract", "HYPE evmContract"],
    },
  ]);
});

realTest("l2Book comes back", async () => {
  const streamed = recordings("ws/l2Book").map((one) => ({ ...one, response: one.response.data }));
  const cases = [...recordings("info/l2Book"), ...streamed].map(({ name, response }) => {
    const request = { type: "l2Book", coin: response.coin };
    return [name, { ...listingsNear(name, [response.coin]), l2Book: response }, request, response];
  });
  expect(await compare(cases)).toEqual([13, {}]);
});

realTest("clearinghouseState comes back", async () => {
  const cases = recordings("info/clearinghouseState").map(({ name, request, response }) => {
    const coins = response.assetPositions.map(({ position }) => position.coin);
    const dex = coins.includes("flx:CRCL") ? "flx" : request.dex;
    const answers = {
      ...listingsNear(name, coins),
      perpDexs: recorded("perpDexs/mainnet-2026-06-01"),
      clearinghouseState: (asked) => (asked.dex === dex ? response : null),
      // The one account whose orders were recorded with it.
      frontendOpenOrders:
        dex === "flx" && coins.length > 0 ? recorded(`frontendOpenOrders/${name}`) : [],
    };
    return [name, answers, { type: "clearinghouseState", user: USER, dex }, response];
  });
  const [count, { "mainnet-2023-03-27": oldest, ...others }] = await compare(cases);
  const prices = (...coins) => coins.map((coin) => `${coin} liquidationPx`);
  const totals = ["totalNtlPos", "totalRawUsd", "totalMarginUsed", "crossMaintenanceMarginUsed"];
  // docs/fork.md gives the reason for each.
  expect([count, others]).toEqual([
    28,
    {
      "mainnet-2026-09-27": [...totals, "withdrawable", ...prices("AVAX", "DOGE")],
      "mainnet-2026-10-02": ["withdrawable", ...prices("BTC", "AAVE", "ZRO", "ENA", "WLFI")],
      "testnet-2026-08-03": prices("STABLE"),
      "unknown-2024-03-05": ["withdrawable", "SOL returnOnEquity", "ETH returnOnEquity"],
      "unknown-2024-10-10": ["withdrawable", "SOL returnOnEquity", "SOL liquidationPx"],
      "unknown-2024-10-20": ["withdrawable"],
    },
  ]);
  expect([...new Set(oldest.map((field) => field.split(" ").at(-1)))]).toEqual([
    ...["+crossMaintenanceMarginUsed", "withdrawable", "returnOnEquity", "liquidationPx"],
    ...["+maxLeverage", "+cumFunding", "maxTradeSzs"],
  ]);
});

realTest("spotClearinghouseState and open orders come back", async () => {
  const balances = recordings("info/spotClearinghouseState").map(({ name, response }) => {
    const { tokens, universe: pairs } = recorded(
      `spotMeta/${name.startsWith("testnet") ? "testnet-2025-08-23" : "mainnet-2026-06-17"}`,
    );
    // A pair for each quote token, which is what makes it one.
    const universe = [...new Map(pairs.map((pair) => [pair.tokens[1], pair])).values()];
    const needed = [
      ...response.balances.map(({ token }) => token),
      ...universe.flatMap((pair) => pair.tokens),
    ];
    const spotMeta = { universe, tokens: tokens.filter(({ index }) => needed.includes(index)) };
    const answers = { meta: { universe: [] }, spotMeta, spotClearinghouseState: response };
    return [name, answers, { type: "spotClearinghouseState", user: USER }, response];
  });
  const orders = ["frontendOpenOrders", "openOrders"].flatMap((type) =>
    recordings(`info/${type}`).map(({ name, response }) => {
      const answers = {
        ...listingsNear(
          name,
          response.map(({ coin }) => coin),
        ),
        [type]: response,
        perpDexs: recorded("perpDexs/mainnet-2025-12-13"),
      };
      const dex = response[0]?.coin === "flx:CRCL" ? "flx" : "";
      return [`${type} ${name}`, answers, { type, user: USER, dex }, response];
    }),
  );
  expect(await compare([...balances, ...orders])).toEqual([
    13,
    {
      "mainnet-2026-06-01": ["tokenToAvailableAfterMaintenance (length)"],
      "mainnet-2026-06-01-2": ["hold"],
      "testnet-2025-08-23": ["hold"],
      "frontendOpenOrders mainnet-2023-11-16": ["+cloid"],
      "openOrders mainnet-2023-03-27": ["+origSz"],
    },
  ]);
});

realTest("prices and HIP-3 dexes come back", async () => {
  const [main, xyz] = ["", "-xyz"].map((dex) =>
    recorded(`metaAndAssetCtxs/mainnet-2026-02-06${dex}`),
  );
  const spot = recorded("spotMetaAndAssetCtxs/mainnet-2025-08-22");
  const perpDexs = recorded("perpDexs/mainnet-2025-12-13");
  const perpDexLimits = recorded("perpDexLimits/mainnet-2025-12-13-xyz");
  const metaAndAssetCtxs = ({ dex = "" }) => ({ "": main, xyz })[dex] ?? null;
  const source = await serveInfo({
    metaAndAssetCtxs,
    spotMetaAndAssetCtxs: spot,
    perpDexs,
    perpDexLimits,
  });
  const { info } = await forkOf(source, { books: [] });

  const prices = (ctxs) => ctxs.map(({ markPx, oraclePx }) => [markPx, oraclePx]);
  expect(prices(info({ type: "assetCtxs" }))).toEqual(prices(main[1]));
  expect(prices(info({ type: "assetCtxs", dex: "xyz" }))).toEqual(prices(xyz[1]));
  const pairs = spot[0].universe.map(({ name }) => spot[1].find(({ coin }) => coin === name));
  expect(prices(info({ type: "spotAssetCtxs" }))).toEqual(prices(pairs));
  expect(info({ type: "perpDexLimits", dex: "xyz" })).toEqual(perpDexLimits);
  expect(differences(info({ type: "perpDexs" })[1], perpDexs[1])).toEqual([
    "+assetToFundingInterestRate",
  ]);
});
