import { expect, test, vi } from "vitest";
import { tempFolder, writeFiles } from "../../storage/test/temp-folder.ts";
import { limit, run, startNode, wallet } from "./program.ts";

const HOUR = 3_600_000;
const [maker, trader] = [0, 30].map(wallet);
const user = trader.address;

/** On a fresh devnet, the trader is long 1 ETH from 2000 at 10x, with 200 of equity. */
async function leveragedLong(args = []) {
  const node = await startNode(args);
  const dev = async (body) =>
    expect((await node.post("/dev", body)).body).toMatchObject({ status: "ok" });
  const [book, exchange] = [node.client(maker), node.client(trader)];
  await dev({ type: "setOracle", coin: "ETH", px: "2000" });
  await dev({ type: "fund", user, usd: "200.9" });
  await book.order(limit("sell", "1", "2000"));
  await exchange.updateLeverage({ asset: 1, isCross: true, leverage: 10 });
  await exchange.order(limit("buy", "1", "2000", "Ioc"));
  return { node, dev, book, exchange, info: node.info };
}

test("a stop fires when the oracle moves", async () => {
  const { dev, book, exchange, info } = await leveragedLong();
  const stop = limit("sell", "1", "1800", null, {
    r: true,
    t: { trigger: { isMarket: true, triggerPx: "1900", tpsl: "sl" } },
  });
  const { oid } = (await exchange.order(stop)).response.data.statuses[0].resting;
  await book.order(limit("buy", "5", "1890"));
  expect(await info.frontendOpenOrders({ user })).toMatchObject([
    { oid, orderType: "Stop Market", triggerCondition: "Price below 1900" },
  ]);

  await dev({ type: "setOracle", coin: "ETH", px: "1895" });
  expect((await info.userFills({ user }))[0]).toMatchObject({
    oid,
    dir: "Close Long",
    px: "1890.0",
    closedPnl: "-110.0",
  });
  expect((await info.historicalOrders({ user })).slice(0, 3).map(({ status }) => status)).toEqual([
    "filled",
    "triggered",
    "open",
  ]);
  expect((await info.metaAndAssetCtxs())[1][1]).toMatchObject({
    markPx: "1895.0",
    oraclePx: "1895.0",
    dayNtlVlm: "3890.0",
  });
});

test("without the stop, the position is liquidated on the book", async () => {
  const { dev, book, info } = await leveragedLong();
  await book.order(limit("buy", "5", "1825"));
  await dev({ type: "setOracle", coin: "ETH", px: "1830" });
  expect((await info.userFills({ user }))[0]).toMatchObject({
    px: "1825.0",
    liquidation: { liquidatedUser: user.toLowerCase(), markPx: "1830.0", method: "market" },
  });
  expect((await info.clearinghouseState({ user })).assetPositions).toEqual([]);
});

test("with an empty book, the backstop takes it", async () => {
  const { dev, info } = await leveragedLong();
  await dev({ type: "setOracle", coin: "ETH", px: "1810" });
  expect((await info.userFills({ user }))[0]).toMatchObject({
    dir: "Liquidated Cross Long",
    px: "1800.0",
  });
  expect(
    (await info.userNonFundingLedgerUpdates({ user, startTime: 0 })).map(({ delta }) => delta.type),
  ).toEqual(["deposit", "liquidation"]);
});

test("each hour advanced pays funding, wall-clock nonces go on working, and it all replays", async () => {
  const dir = tempFolder();
  const { node, dev, exchange, info } = await leveragedLong(["--data-dir", dir]);
  const { time: startTime } = await info.clearinghouseState({ user });
  const paid = async (hours) =>
    info.userFunding({ user, startTime: startTime + 1, endTime: startTime + hours * HOUR });

  await dev({ type: "advanceTime", ms: HOUR });
  const delta = {
    type: "funding",
    coin: "ETH",
    usdc: "-0.025",
    szi: "1.0",
    fundingRate: "0.0000125",
    nSamples: null,
  };
  expect(await paid(1)).toMatchObject([{ delta }]);

  await dev({ type: "advanceTime", ms: 71 * HOUR });
  expect(await paid(72)).toHaveLength(72);
  expect(
    await info.fundingHistory({
      coin: "ETH",
      startTime: startTime + 1,
      endTime: startTime + 72 * HOUR,
    }),
  ).toHaveLength(72);
  await exchange.order(limit("sell", "1", "2100"), { expiresAfter: Date.now() + 60_000 });

  const before = await info.clearinghouseState({ user });
  const { height, appHash } = await node.health();
  await node.stop();
  // The node may have made another block before it stopped.
  expect((await run("replay", dir, "--to", String(height), "--json")).json).toMatchObject({
    appHash,
    mismatched: 0,
    unsupported: 0,
  });
  const resumed = await (await startNode(["--data-dir", dir])).info.clearinghouseState({ user });
  expect(resumed.assetPositions).toEqual(before.assetPositions);
  expect(resumed.time).toBeGreaterThanOrEqual(before.time);
});

test("the SDK's other perp actions and queries work", async () => {
  const { node, dev, book, exchange, info } = await leveragedLong();
  await dev({ type: "fund", user, usd: "50000" });
  const { oid } = (await book.order(limit("sell", "20", "2010"))).response.data.statuses[0].resting;
  await book.modify({ oid, order: limit("sell", "20", "2005").orders[0] });
  await book.batchModify({
    modifies: [{ oid: oid + 1, order: limit("sell", "20", "2001", "Alo").orders[0] }],
  });

  const { twapId } = (
    await exchange.twapOrder({ twap: { a: 1, b: true, s: "5.5", r: false, m: 5, t: false } })
  ).response.data.status.running;
  // The first slice needs no help: the devnet's own blocks bring it.
  await vi.waitFor(async () => expect(await info.userTwapSliceFills({ user })).toHaveLength(1), {
    timeout: 20_000,
  });
  await dev({ type: "advanceTime", ms: 6 * 60_000 });
  expect(await info.userTwapSliceFills({ user })).toMatchObject(
    Array(11).fill({ twapId, fill: { sz: "0.5" } }),
  );
  expect((await info.twapHistory({ user })).map(({ status }) => status.status)).toEqual([
    "finished",
    "activated",
  ]);
  await expect(exchange.twapCancel({ a: 1, t: twapId })).rejects.toThrow(/never placed/);

  await exchange.approveBuilderFee({ builder: maker.address, maxFeeRate: "0.01%" });
  await exchange.registerReferrer({ code: "TRADER" });
  await book.setReferrer({ code: "TRADER" });
  await book.scheduleCancel({});
  await exchange.order({ ...limit("buy", "1", "2001"), builder: { b: maker.address, f: 10 } });
  expect([
    await info.maxBuilderFee({ user, builder: maker.address }),
    await info.approvedBuilders({ user }),
  ]).toEqual([10, [maker.address.toLowerCase()]]);
  expect(await info.referral({ user: maker.address })).toMatchObject({
    builderRewards: "0.2001",
    referredBy: { code: "TRADER" },
  });
  expect((await info.userFees({ user: maker.address })).activeReferralDiscount).toBe("0.04");

  await book.order(limit("sell", "0.01", "100000", "Gtc", { a: 0 }));
  await exchange.updateLeverage({ asset: 0, isCross: false, leverage: 4 });
  await exchange.order(limit("buy", "0.01", "100000", "Ioc", { a: 0 }));
  await exchange.updateIsolatedMargin({ asset: 0, isBuy: true, ntli: 450_000 });
  await expect(exchange.topUpIsolatedOnlyMargin({ asset: 0, leverage: "1" })).rejects.toThrow(
    /not strict isolated/,
  );
  expect((await info.activeAssetData({ user, coin: "BTC" })).leverage).toMatchObject({
    type: "isolated",
    value: 4,
  });

  expect(await info.marginTable({ id: 3 })).toEqual({
    description: "",
    marginTiers: [{ lowerBound: "0.0", maxLeverage: 3 }],
  });
  expect((await info.maxMarketOrderNtls())[0]).toEqual([25, "30000000.0"]);
  expect((await info.predictedFundings())[0]).toMatchObject([
    "BTC",
    [["HlPerp", { fundingRate: "0.0000125" }]],
  ]);
  expect(await info.perpsAtOpenInterestCap()).toEqual([]);

  await dev({ type: "delist", coin: "BTC" });
  const [settlement] = await info.userFillsByTime({ user, startTime: 0, reversed: true });
  expect(settlement).toMatchObject({ coin: "BTC", dir: "Settlement" });
  const { height } = await node.health();
  expect((await node.post("/dev", { type: "mine" })).body.height).toBeGreaterThan(height);
});

test("in a market priced by medians, the devnet's validator votes the mark to the oracle", async () => {
  const perps = [{ name: "X", szDecimals: 2, marginTableId: 10, px: "100", pricing: "medians" }];
  const folder = writeFiles({ "genesis.json": JSON.stringify({ version: 1, perps }) });
  const node = await startNode(["--genesis", `${folder}/genesis.json`]);
  await node.client(maker).order(limit("buy", "1", "99", "Gtc", { a: 0 }));
  await node.post("/dev", { type: "setOracle", coin: "X", px: "120" });
  const markPx = async () => (await node.info.metaAndAssetCtxs())[1][0].markPx;
  await vi.waitFor(async () => expect(await markPx()).toBe("120.0"), {
    timeout: 30_000,
    interval: 200,
  });
});
