// For each subscription: its parameters, what it opens with, something to do, and the update that
// this must bring. One without `first` has nothing to open with. They run in this order.
import { expect } from "vitest";
import { HOUR, MINUTE, restingOid } from "../sdk/devnet.ts";
import {
  ATOM,
  BTC,
  CLOID,
  ETH,
  leveragedLong,
  newOutcome,
  order,
  PURR_USDC,
  settle,
  trade,
} from "./busy-chain.ts";

const like = (fields) => expect.objectContaining(fields);
const having = (...items) => expect.arrayContaining(items);
const some = (fields) => having(like(fields));

export function subscriptionCases(net, { hero, maker, dex, gold, vaultAddress }) {
  const { user } = hero;
  const setOracle = (coin, px) => () => net.dev({ type: "setOracle", coin, px });
  const fund = (funds) => () => net.dev({ type: "fund", user, ...funds });
  const buyAtom = (sz) => () => trade(hero, maker, ATOM, "buy", sz, "2");
  const bid = (px) => () => order(hero, ETH, "buy", "1", px);
  const twap = (a, s) => hero.twapOrder({ twap: { a, b: true, s, r: false, m: 30, t: false } });
  const holding = (coin, szi) => like({ assetPositions: some({ position: like({ coin, szi }) }) });
  const snapshot = (lists) => ({ isSnapshot: true, user, ...lists });

  return {
    l2Book: {
      params: { coin: "ETH", nSigFigs: 3, fast: true },
      first: {
        fast: true,
        spread: "10.0",
        levels: [some({ px: "2980.0", n: 1 }), some({ px: "2990.0" })],
      },
      act: bid("2981"),
      update: {
        spread: "9.0",
        levels: [some({ px: "2980.0", sz: "11.0", n: 2 }), some({ px: "2990.0" })],
      },
    },
    bbo: {
      params: { coin: "ETH" },
      first: { bbo: [{ px: "2981.0" }, { px: "2990.0", sz: "10.0", n: 1 }] },
      act: bid("2982"),
      update: { bbo: [{ px: "2982.0", sz: "1.0", n: 1 }, { px: "2990.0" }] },
    },
    allMids: {
      first: { mids: { ETH: "2986.0", "PURR/USDC": "0.2" } },
      act: bid("2984"),
      update: { mids: { ETH: "2987.0" } },
    },
    trades: {
      params: { coin: "ETH" },
      first: [{ sz: "2.0", side: "B" }, { sz: "1.0" }, { px: "2985.0", side: "A" }],
      act: () => order(hero, ETH, "buy", "0.5", "2990", "Ioc"),
      update: [{ px: "2990.0", sz: "0.5", side: "B", users: [user, maker.user] }],
    },
    candle: {
      params: { coin: "ETH", interval: "1M" },
      first: { s: "ETH", i: "1M", c: "2990.0" },
      act: () => order(maker, ETH, "sell", "0.5", "2984", "Ioc"),
      update: { c: "2984.0", l: "2984.0" },
    },
    activeAssetCtx: {
      params: { coin: "DOGE" },
      first: { ctx: { markPx: "0.1" } },
      act: setOracle("DOGE", "0.11"),
      update: { ctx: { markPx: "0.11", oraclePx: "0.11" } },
    },
    activeSpotAssetCtx: {
      params: { coin: "PURR/USDC" },
      first: { ctx: { midPx: "0.2", dayBaseVlm: "1000.0" } },
      act: () => order(hero, PURR_USDC, "buy", "100", "0.21", "Ioc"),
      update: { ctx: { dayBaseVlm: "1100.0", dayNtlVlm: "221.0" } },
    },
    spotAssetCtxs: {
      first: some({ coin: "PURR/USDC", midPx: "0.2" }),
      act: () => order(hero, PURR_USDC, "buy", "100", "0.2"),
      update: some({ coin: "PURR/USDC", midPx: "0.205" }),
    },
    assetCtxs: {
      params: { dex },
      first: { dex, ctxs: [{ oraclePx: "100.0", openInterest: "10000.0" }] },
      act: setOracle(gold, "100.5"),
      update: { ctxs: [{ oraclePx: "100.5" }] },
    },
    allDexsAssetCtxs: {
      first: {
        ctxs: [
          ["", some({ oraclePx: "0.11" })],
          [dex, [{ oraclePx: "100.5" }]],
          ["oil", [{ oraclePx: "70.0" }]],
        ],
      },
      act: setOracle("DOGE", "0.13"),
      update: { ctxs: having(["", some({ oraclePx: "0.13" })]) },
    },
    fastAssetCtxs: {
      first: { DOGE: { markPx: "0.13", midPx: null }, ETH: { midPx: "2987.0" } },
      act: setOracle("DOGE", "0.14"),
      update: like({ DOGE: { markPx: "0.14" } }),
    },
    outcomeMetaUpdates: {
      act: async () => settle(net, await newOutcome(net, "Hail")),
      update: { updates: [{ outcomeCreated: { name: "Hail" } }] },
      later: { updates: [{ outcomeSettled: { outcome: expect.any(Number) } }] },
    },
    userFills: {
      params: { user },
      first: snapshot({ fills: some({ coin: "SOL", dir: "Open Short" }) }),
      act: buyAtom("10"),
      update: { fills: [{ coin: "ATOM", sz: "10.0", startPosition: "0.0" }] },
    },
    clearinghouseState: {
      params: { user },
      first: { dex: "", clearinghouseState: holding("ATOM", "10.0") },
      act: buyAtom("20"),
      update: { clearinghouseState: holding("ATOM", "30.0") },
    },
    allDexsClearinghouseState: {
      params: { user },
      first: {
        clearinghouseStates: [
          ["", holding("ATOM", "30.0")],
          [dex, holding(gold, "5000.0")],
          ["oil", { assetPositions: [] }],
        ],
      },
      act: buyAtom("30"),
      update: { clearinghouseStates: having(["", holding("ATOM", "60.0")]) },
    },
    userEvents: {
      params: { user },
      act: () => trade(hero, maker, ATOM, "buy", "40", "2", { c: CLOID }),
      update: { fills: [{ coin: "ATOM", sz: "40.0", startPosition: "60.0", cloid: CLOID }] },
    },
    notification: {
      params: { user: maker.user },
      act: buyAtom("50"),
      update: { notification: "Sold 50.0 ATOM at 2.0" },
    },
    openOrders: {
      params: { user },
      first: { dex: "", orders: some({ isPositionTpsl: true }) },
      act: bid("2701"),
      update: { orders: some({ limitPx: "2701.0" }) },
    },
    orderUpdates: {
      params: { user },
      act: async () => hero.cancel({ cancels: [{ a: ETH, o: restingOid(await bid("2702")()) }] }),
      update: [{ order: { limitPx: "2702.0" }, status: "open" }],
      later: [{ order: { limitPx: "2702.0" }, status: "canceled" }],
    },
    userHistoricalOrders: {
      params: { user },
      first: snapshot({ orderHistory: some({ status: "triggered" }) }),
      act: bid("2703"),
      update: { orderHistory: [{ order: { limitPx: "2703.0", tif: "Gtc" }, status: "open" }] },
    },
    activeAssetData: {
      params: { user, coin: "DOGE" },
      first: { leverage: { type: "cross" }, markPx: "0.14" },
      act: () => hero.updateLeverage({ asset: 12, isCross: false, leverage: 3 }),
      update: { leverage: { type: "isolated", value: 3 } },
    },
    spotState: {
      params: { user: maker.user, ignorePortfolioMargin: true },
      first: { spotState: { balances: some({ coin: "HYPE", total: "5000.0" }) } },
      act: () => net.dev({ type: "fund", user: maker.user, tokens: { HYPE: "1" } }),
      update: { spotState: { balances: some({ coin: "HYPE", total: "5001.0" }) } },
    },
    webData3: {
      params: { user },
      first: {
        userState: { user, isVault: false },
        perpDexStates: [
          { totalVaultEquity: "1000.0", leadingVaults: [{ address: vaultAddress }] },
          { perpsAtOpenInterestCap: [gold] },
          { totalVaultEquity: "0.0" },
        ],
      },
      act: () => hero.spotUser({ toggleSpotDusting: { optOut: true } }),
      update: { userState: { optOutOfSpotDusting: true } },
    },
    userNonFundingLedgerUpdates: {
      params: { user },
      first: snapshot({ nonFundingLedgerUpdates: some({ delta: like({ type: "vaultCreate" }) }) }),
      act: fund({ usd: "7" }),
      update: { nonFundingLedgerUpdates: [{ delta: { type: "deposit", usdc: "7.0" } }] },
    },
    twapStates: {
      params: { user },
      first: { states: [[expect.any(Number), { coin: "BTC", minutes: 120 }]] },
      act: () => twap(BTC, "0.02"),
      update: { states: having([expect.any(Number), like({ sz: "0.02", minutes: 30 })]) },
    },
    userTwapHistory: {
      params: { user },
      first: snapshot({ history: some({ status: { status: "finished" } }) }),
      act: () => twap(BTC, "0.03"),
      update: { history: [{ state: { sz: "0.03" }, status: { status: "activated" } }] },
    },
    userTwapSliceFills: {
      params: { user },
      first: snapshot({ twapSliceFills: some({ twapId: 1, fill: like({ coin: "BTC" }) }) }),
      act: () => net.advance(MINUTE),
      update: { twapSliceFills: some({ twapId: 4, fill: like({ px: "100000.0", twapId: 4 }) }) },
    },
    userFundings: {
      params: { user },
      first: snapshot({ fundings: some({ coin: "SOL", szi: "-10.0" }) }),
      act: () => net.advanceToNext(HOUR),
      update: { fundings: some({ coin: "ATOM", szi: "150.0" }) },
    },
  };
}

/** The other kinds of message on the channel `user`, all to one user. */
export async function causeUserEvents(net, { maker }, subscribe) {
  const client = await leveragedLong(net, maker, 7, "1", "600");
  const messages = await subscribe({ user: client.user });
  await client.twapOrder({ twap: { a: BTC, b: true, s: "0.002", r: false, m: 5, t: false } });
  await net.advance(HOUR);
  await order(client, 7, "sell", "1", "700", "Gtc", { r: true });
  await net.dev({ type: "setOracle", coin: "BNB", px: "545" });
  return { user: client.user, messages };
}
