// Unmodified ccxt, with its default options, on a devnet that has spot, a HIP-3 dex and an outcome.
import ccxt from "ccxt";
import { toHex } from "viem";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { launchNode, wallet } from "../program.ts";
import { DAY, Devnet, MINUTE } from "../sdk/devnet.ts";
import { deployDex } from "../sdk/hip3.ts";
import { ETH, newOutcome, order, PURR_USDC, SOL } from "./busy-chain.ts";

const stops = [];
let [net, maker] = [];

beforeAll(async () => {
  net = new Devnet(await launchNode((stop) => stops.push(stop), []));
  maker = await net.user({ usd: "1000000", tokens: { PURR: "10000" } });
  await deployDex(net);
  await newOutcome(net, "Rain");
});

afterAll(async () => {
  for (const stop of stops) await stop();
});

/** The client of one of the funded accounts. */
async function connect(Exchange, account) {
  const { url } = net.node;
  const signer = wallet(account);
  const privateKey = toHex(signer.getHdKey().privateKey);
  const exchange = new Exchange({ walletAddress: signer.address, privateKey });
  // It signs for Testnet in this mode, which also resets the URLs.
  exchange.setSandboxMode(true);
  const api = { public: url, private: url, ws: { public: `${url.replace("http", "ws")}/ws` } };
  exchange.urls = { api, test: api };
  // Its own pacing, for mainnet's limits, would only make the test slow.
  exchange.enableRateLimit = false;
  // Without this it refuses a socket that has no TLS.
  await exchange.loadHttpProxyAgent();
  onTestFinished(() => exchange.close());
  await exchange.loadMarkets();
  return exchange;
}

test("it loads perps, spot pairs and HIP-3 markets", async () => {
  const { markets } = await connect(ccxt.hyperliquid, 0);
  expect(markets).toMatchObject({
    "BTC/USDC:USDC": {
      baseId: "0",
      precision: { amount: 0.00001 },
      limits: { leverage: { max: 40 } },
    },
    "MATIC/USDC:USDC": { active: false },
    "PURR/USDC": { spot: true, baseId: "10000" },
    "HYPE/USDC": { spot: true, id: "@1" },
    "D1-GOLD/USDC:USDC": { baseId: "110000", precision: { amount: 0.01 } },
  });
});

test("it trades, cancels, and reads its trades, position and candles", async () => {
  const [exchange, symbol] = [await connect(ccxt.hyperliquid, 1), "ETH/USDC:USDC"];
  await order(maker, ETH, "sell", "1", "3000");
  await order(maker, ETH, "sell", "1", "3010");
  await order(maker, PURR_USDC, "sell", "100", "0.2");
  const bought = await exchange.createOrder(symbol, "market", "buy", 1.5, 3000);
  expect(bought).toMatchObject({ filled: 1.5 });
  expect(await exchange.createOrder("PURR/USDC", "limit", "buy", 100, 0.2)).toMatchObject({
    filled: 100,
  });

  const { id } = await exchange.createOrder(symbol, "limit", "buy", 1, 2900);
  expect(await exchange.fetchOpenOrders(symbol)).toMatchObject([{ id, price: 2900, remaining: 1 }]);
  await exchange.cancelOrder(id, symbol);
  expect(await exchange.fetchOrder(id, symbol)).toMatchObject({ status: "canceled" });

  // The taker pays 0.045%.
  const taken = { order: bought.id, side: "buy", takerOrMaker: "taker" };
  const trades = await exchange.fetchMyTrades(symbol);
  expect(trades.toSorted((a, b) => a.price - b.price)).toMatchObject([
    { ...taken, price: 3000, amount: 1, fee: { cost: 1.35, currency: "USDC" } },
    { ...taken, price: 3010, amount: 0.5, fee: { cost: 0.67725 } },
  ]);
  expect(await exchange.fetchPositions([symbol])).toMatchObject([{ contracts: 1.5, side: "long" }]);
  const { timestamp } = trades[0];
  for (const [interval, length] of [
    ["1m", MINUTE],
    ["1d", DAY],
  ]) {
    expect(await exchange.fetchOHLCV(symbol, interval)).toEqual([
      [timestamp - (timestamp % length), 3000, 3010, 3000, 3010, 1.5],
    ]);
  }
});

/** Calls a `watch` method over and over, as a bot does, and keeps a copy of each result. */
function follow(watch) {
  const seen = [];
  const loop = async () => {
    for (;;) seen.push(JSON.parse(JSON.stringify(await watch())));
  };
  // It ends when the client is closed.
  loop().catch((error) => seen.push({ error: error.message }));
  return seen;
}

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

test("ccxt.pro watches the book, trades, its orders and its fills, and orders over the socket", async () => {
  const [exchange, symbol] = [await connect(ccxt.pro.hyperliquid, 2), "SOL/USDC:USDC"];
  await order(maker, SOL, "sell", "10", "151");
  const [trades, orders, fills, books] = [
    "watchTrades",
    "watchOrders",
    "watchMyTrades",
    "watchOrderBook",
  ].map((method) => follow(() => exchange[method](symbol)));
  await eventually(() => expect(books.at(-1)).toMatchObject({ bids: [], asks: [[151, 10]] }));

  const { id } = await exchange.createOrderWs(symbol, "limit", "buy", 4, 150);
  await eventually(() => expect(books.at(-1).bids).toEqual([[150, 4]]));
  await eventually(() => expect(orders).toMatchObject([[{ id, status: "open", amount: 4 }]]));

  await order(maker, SOL, "sell", "4", "150", "Ioc");
  await eventually(() => {
    expect(orders.at(-1)).toMatchObject([{ id, status: "closed" }]);
    expect(fills).toMatchObject([[{ order: id, side: "buy", price: 150, amount: 4 }]]);
    expect(trades).toMatchObject([[{ side: "sell", price: 150, amount: 4 }]]);
    expect(books.at(-1).bids).toEqual([]);
  });
  await expect(exchange.createOrderWs(symbol, "limit", "buy", 0.01, 150)).rejects.toThrow(
    "minimum value",
  );
});
