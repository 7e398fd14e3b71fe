import { erc20Abi, parseEther } from "viem";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { CREW, PERP_MAKER, SPOT_MAKER, TAKERS } from "../../src/bots/crew.ts";
import { evmClient, systemAddress, until } from "../evm/clients.ts";
import { limit, wallet } from "../program.ts";
import { DAY } from "../sdk/devnet.ts";
import { openMarket, surrounds } from "./market.ts";

const PERPS = "BTC ETH ATOM DYDX SOL AVAX BNB APE OP LTC ARB DOGE".split(" ");
const COINS = [...PERPS, "demo:GOLD", "demo:OIL", "PURR/USDC", "@1", "@2", "#10"];
const VAULT = "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303";
const user = wallet(0).address;
let [market, opened, alice] = [];

beforeAll(async () => {
  market = await openMarket();
  opened = (await market.dev({ type: "snapshot" })).id;
  alice = market.client(wallet(0));
});
afterEach(() => market.dev({ type: "revert", id: opened }));
afterAll(() => market.close());

const setOracle = (coin, px) => market.dev({ type: "setOracle", coin, px });
const statusOf = async (order) => (await alice.order(order)).response.data.statuses[0];

/** Three turns and three seconds, so that the HIP-3 deployer may publish too. */
async function movePrices(times = 1) {
  for (let move = 0; move < times; move++) {
    await market.dev({ type: "advanceTime", ms: 3000 });
    await market.play(3);
  }
}

async function expectQuotes(coins = COINS) {
  for (const coin of coins) {
    const [bid, ask] = await market.spread(coin);
    expect(ask / bid, coin).toBeGreaterThan(1);
    expect(ask / bid, coin).toBeLessThan(1.05);
  }
}

test("every market opens with quotes and a candle, and a first order is filled at once", async () => {
  await expectQuotes();
  for (const coin of COINS) {
    const candles = await market.info.candleSnapshot({ coin, interval: "1m", startTime: 0 });
    expect(candles, coin).toHaveLength(1);
  }
  expect(await statusOf(limit("buy", "1", "2990"))).toHaveProperty("resting");
  expect(await statusOf(limit("buy", "1", "3010", "Ioc"))).toMatchObject({
    filled: { totalSz: "1.0" },
  });
  const yes = limit("buy", "100", "0.51", "Ioc", { a: 100_000_010 });
  expect(await statusOf(yes)).toMatchObject({ filled: { totalSz: "100.0" } });
  expect(market.refusals()).toEqual([]);
});

test("prices move, the vault earns fees, and the test accounts keep what the genesis gave", async () => {
  await movePrices(10);
  const { BTC, ETH } = await market.oracles();
  const gold = (await market.oracles("demo"))["demo:GOLD"];
  for (const [coin, px, first] of [
    ["BTC", BTC, 100_000],
    ["ETH", ETH, 3000],
    ["demo:GOLD", gold, 4000],
  ]) {
    expect(px, coin).not.toBe(first);
    expect(px / first, coin).toBeCloseTo(1, 2);
    expect(surrounds(await market.spread(coin), px), coin).toBe(true);
  }
  const { marginSummary } = await market.info.clearinghouseState({ user: VAULT });
  expect(Number(marginSummary.accountValue)).toBeGreaterThan(10_000_000);

  for (let index = 0; index < 10; index++) {
    const own = { user: wallet(index).address };
    expect(await market.info.clearinghouseState(own)).toMatchObject({ withdrawable: "1000000.0" });
    const { balances } = await market.info.spotClearinghouseState(own);
    expect(balances.map(({ coin, total }) => `${total} ${coin}`)).toEqual([
      "1000000.0 USDC",
      "1000000.0 PURR",
      "10000.0 HYPE",
    ]);
  }
  expect(market.refusals()).toEqual([]);
});

test("the linked token is bought on Core, and goes to the EVM and back", async () => {
  const { index, tokenId, evmContract } = (await market.info.spotMeta()).tokens.at(-1);
  const [evm, gate] = [evmClient(`${market.url}/evm`), systemAddress(index)];
  const erc20 = { abi: erc20Abi, address: evmContract.address };
  await alice.order(limit("buy", "100", "2.6", "Ioc", { a: 10_002 }));
  await alice.spotSend({ destination: gate, token: `DEMO:${tokenId}`, amount: "50" });
  await until(async () => {
    await market.dev({ type: "mine" });
    expect(await evm.read(erc20, "balanceOf", [user])).toBe(parseEther("50"));
  });
  expect([await evm.read(erc20, "symbol"), await evm.read(erc20, "decimals")]).toEqual([
    "DEMO",
    18,
  ]);

  await evm.write(erc20, "transfer", [gate, parseEther("20")]);
  const { balances } = await market.info.spotClearinghouseState({ user });
  // 100 less the taker's fee of 0.07%, less the 30 that stay on the EVM.
  expect(balances.at(-1)).toMatchObject({ coin: "DEMO", total: "69.93" });
});

test("setOracle holds a price, with quotes around it by the time that it answers", async () => {
  const held = [
    ["ETH", "ETH", 2700.01],
    ["demo:GOLD", "demo:GOLD", 3000],
    ["HYPE", "@1", 30],
  ];
  for (const [name, coin, px] of held) {
    await setOracle(name, `${px}`);
    expect(surrounds(await market.spread(coin), px), coin).toBe(true);
  }
  await movePrices(4);
  expect(await market.oracles()).toMatchObject({ ETH: 2700.01 });
  const [, [gold, oil]] = await market.info.metaAndAssetCtxs({ dex: "demo" });
  expect(gold).toMatchObject({ oraclePx: "3000.0", markPx: "3000.0" });
  expect(await market.info.borrowLendReserveState({ token: 2 })).toMatchObject({
    oraclePx: "30.0",
  });
  for (const [, coin, px] of held) expect(surrounds(await market.spread(coin), px)).toBe(true);
  expect([(await market.oracles()).BTC === 100_000, oil.oraclePx === "70.0"]).toEqual([
    false,
    false,
  ]);
});

test("a released price moves on from where it was held, and a revert holds it again", async () => {
  const release = (coin) => market.post("/dev", { type: "releaseOracle", coin });
  await setOracle("ETH", "2000");
  const { id } = await market.dev({ type: "snapshot" });
  expect([(await release("BTC")).status, (await release("ETH")).status]).toEqual([400, 200]);
  await market.play(6);
  const { ETH } = await market.oracles();
  expect(ETH).not.toBe(2000);
  expect(ETH / 2000).toBeCloseTo(1, 2);

  await market.dev({ type: "revert", id });
  await market.play(6);
  expect((await market.oracles()).ETH).toBe(2000);
});

test("a crash fills a stop at the new price, and a bid that it passes at the bid's own", async () => {
  await alice.order(limit("buy", "1", "3010", "Ioc"));
  const t = { trigger: { isMarket: true, triggerPx: "2800", tpsl: "sl" } };
  await alice.order(limit("sell", "1", "2600", "Gtc", { r: true, t }));
  await market.client(wallet(1)).order(limit("buy", "1", "2900"));
  const refused = await market.post("/dev", { type: "setOracle", coin: "ETH", px: "2700.001" });
  expect([refused.status, await market.info.userFills({ user: wallet(1).address })]).toEqual([
    400,
    [],
  ]);

  await setOracle("ETH", "2700");
  const sale = (await market.info.userFills({ user })).find(({ side }) => side === "A");
  expect(Number(sale.px) / 2700).toBeCloseTo(1, 2);
  const passed = await market.info.userFills({ user: wallet(1).address });
  expect(passed).toMatchObject([{ px: "2900.0", sz: "1.0" }]);
});

test("after a revert prices take the same path, and only the earlier holds stand", async () => {
  await setOracle("SOL", "100");
  const { id } = await market.dev({ type: "snapshot" });
  await market.play(9);
  const first = await market.oracles();
  await setOracle("ETH", "2000");

  await market.dev({ type: "revert", id });
  await market.play(9);
  expect(await market.oracles()).toEqual(first);
  expect([first.SOL, first.ETH === 3000]).toEqual([100, false]);
});

test("they go on after days have passed, and leave markets that have closed", async () => {
  await market.dev({ type: "advanceTime", ms: 3 * DAY });
  await market.dev({ type: "delist", coin: "SOL" });
  await market.dev({ type: "delist", coin: "demo:OIL" });
  const settleOutcome = {
    outcome: 1,
    settleFraction: "1",
    details: "",
    nameAndDescription: ["Demo rain", "It rains tomorrow."],
    sideNames: ["Yes", "No"],
  };
  await market.dev({ type: "vote", action: { type: "validatorL1Vote", O: { settleOutcome } } });
  const before = market.refusals().length;
  await movePrices(4);

  expect(market.refusals().slice(before)).toEqual([]);
  expect((await market.oracles()).BTC).not.toBe(100_000);
  expect((await market.oracles("demo"))["demo:GOLD"]).not.toBe(4000);
  await expectQuotes(COINS.filter((coin) => !["SOL", "demo:OIL", "#10"].includes(coin)));
  expect(await market.spread("SOL")).toEqual([Number.NaN, Number.NaN]);
  expect((await market.info.outcomeMeta()).outcomes).toEqual([]);
});

test("makers are funded again when they run low, and follow a price however far it goes", async () => {
  // The maker sells 700 ETH at about 3000, and then loses $29 million of its 40.
  await alice.order(limit("buy", "700", "3100", "Ioc"));
  await setOracle("ETH", "45000");
  const { balances } = await market.info.spotClearinghouseState({ user: SPOT_MAKER.address });
  await setOracle("HYPE", "0.4");
  await market.play(4);

  expect(surrounds(await market.spread("ETH"), 45_000)).toBe(true);
  const { marginSummary } = await market.info.clearinghouseState({ user: PERP_MAKER.address });
  expect(Number(marginSummary.accountValue)).toBeGreaterThan(39_000_000);
  expect(surrounds(await market.spread("@1"), 0.4)).toBe(true);
  // At a hundredth of the price, the ladder takes more HYPE than the maker had.
  const [, asks] = (await market.info.l2Book({ coin: "@1" })).levels;
  const offered = asks.reduce((sum, { sz }) => sum + Number(sz), 0);
  expect(offered).toBeGreaterThan(Number(balances.find(({ coin }) => coin === "HYPE").total));
  await expectQuotes();
});

test("a refused job is logged once, rests, and comes back", async () => {
  const setSpotDisabled = (value) =>
    market.dev({ type: "vote", action: { type: "voteGlobal", setSpotDisabled: value } });
  await alice.order(limit("buy", "200000", "0.21", "Ioc", { a: 10_000 }));
  await setSpotDisabled(true);
  await market.play(10);
  expect(market.refusals().filter(({ job }) => job === "PURR/USDC quotes")).toHaveLength(1);
  await setSpotDisabled(false);
  await market.play(22);
  const [bid, ask] = await market.spread("PURR/USDC");
  expect(ask / bid).toBeLessThan(1.005);
});

test("orders and positions stay bounded", async () => {
  const before = market.refusals().length;
  await market.play(Number(process.env.HL_BOT_TURNS ?? 100));
  await expectQuotes();
  for (const { address } of CREW) {
    // Three orders in each of six bands, on both sides of 16 markets.
    expect((await market.info.openOrders({ user: address })).length).toBeLessThanOrEqual(576);
  }
  for (const { address } of TAKERS) {
    const { assetPositions } = await market.info.clearinghouseState({ user: address });
    const values = assetPositions.map(({ position }) => Number(position.positionValue));
    expect(Math.max(...values)).toBeLessThan(125_000);
  }
  expect(market.refusals().slice(before)).toEqual([]);
}, 0);
