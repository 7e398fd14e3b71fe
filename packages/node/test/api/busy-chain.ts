// Brings a devnet to where every request has something to show.
import { getContractAddress } from "viem";
import { builtInGenesis } from "../../src/devnet/default-genesis.ts";
import { limit } from "../program.ts";
import { DAY, HOUR, HYPE_WEI, MICROS, MINUTE, PURR, restingOid, USDC } from "../sdk/devnet.ts";
import { deployDex } from "../sdk/hip3.ts";

export const [BTC, ETH, ATOM, SOL, AVAX, LTC, PURR_USDC] = [0, 1, 2, 5, 6, 10, 10_000];
export const CLOID = `0x${"c1".repeat(16)}`;

/** The built-in one, with a market that is isolated only and that one trade brings to its cap. */
const builtIn = builtInGenesis(2);
const capped = { name: "CAP", szDecimals: 0, marginTableId: 3, px: "1", marginMode: "noCross" };
export const GENESIS = {
  ...builtIn,
  perps: [...builtIn.perps, { ...capped, maxOpenInterest: "200" }],
};

const RICH = { usd: "1000000", tokens: { USDC: "100000", PURR: "100000", HYPE: "5000" } };

export const order = (client, a, side, s, p, tif = "Gtc", extra = {}) =>
  client.order(limit(side, s, p, tif, { a, ...extra }));

export async function trade(taker, maker, a, side, s, p, extra) {
  await order(maker, a, side === "buy" ? "sell" : "buy", s, p);
  await order(taker, a, side, s, p, "Ioc", extra);
}

export async function newOutcome(net, name) {
  const terms = { quoteToken: 0, nameAndDescription: [name, "For a test."] };
  await net.vote({ type: "validatorL1Vote", O: { registerTokensAndStandaloneOutcome: terms } });
  return (await net.info.outcomeMeta()).outcomes.at(-1).outcome;
}

export function settle(net, outcome) {
  const settleOutcome = { outcome, settleFraction: "1", details: "It did." };
  return net.vote({ type: "validatorL1Vote", O: { settleOutcome } });
}

/** An isolated long worth 600, at 10x. */
export async function leveragedLong(net, maker, asset, sz, px) {
  const client = await net.user();
  await client.updateLeverage({ asset, isCross: false, leverage: 10 });
  await trade(client, maker, asset, "buy", sz, px);
  return client;
}

/** `hero` has used every product, mostly with `maker` on the other side. */
export async function makeBusy(net) {
  const [hero, maker] = [await net.user({ ...RICH, volume: "6000000" }), await net.user(RICH)];
  const cast = { hero, maker };
  const play = async (...steps) => {
    for (const step of steps) Object.assign(cast, await step(net, cast));
  };
  // What takes days goes first, while there are no positions to pay funding each hour.
  await play(
    stake,
    deployTokens,
    listDex,
    listSecondDex,
    openAccounts,
    lend,
    tradePerps,
    tradeSpot,
  );
  await net.advance(HOUR);
  await play(tradeOutcomes, runVault, transfer, liquidate, leaveOrders);
  return cast;
}

async function stake(net, { hero }) {
  const validator = await net.genesisValidator();
  await hero.cDeposit({ wei: 1000 * HYPE_WEI });
  await hero.tokenDelegate({ validator, wei: 900 * HYPE_WEI, isUndelegate: false });
  await hero.cWithdraw({ wei: 10 * HYPE_WEI });
}

/** One is linked to a contract. The other is left unfinished, for `spotDeployState` to show. */
async function deployTokens(net, { hero }) {
  async function begin(name) {
    await net.resetAuctions();
    const spec = { name, szDecimals: 2, weiDecimals: 8 };
    await hero.spotDeploy({ registerToken2: { spec, maxGas: 500 * HYPE_WEI, fullName: "A test" } });
    const { index: token, tokenId } = (await net.info.spotMeta()).tokens.at(-1);
    const shares = { userAndWei: [[hero.user, "900"]], existingTokenAndWei: [[1, "100"]] };
    await hero.spotDeploy({ userGenesis: { token, ...shares } });
    await hero.spotDeploy({ genesis: { token, maxSupply: "1000", noHyperliquidity: true } });
    await hero.spotDeploy({ registerSpot: { tokens: [token, 0] } });
    return { token, tokenId, spot: (await net.info.spotMeta()).universe.at(-1).index };
  }
  const { token, tokenId, spot } = await begin("DONE");
  await hero.spotDeploy({
    registerHyperliquidity: { spot, startPx: "1", orderSz: "0", nOrders: 0 },
  });
  const address = getContractAddress({ from: hero.user, nonce: 7n });
  await hero.spotDeploy({ requestEvmContract: { token, address, evmExtraWeiDecimals: 0 } });
  await hero.finalizeEvmContract({ token, input: { create: { nonce: 7 } } });
  await begin("BEGUN");
  return { tokenId };
}

/** It differs from the first in which of its roles are filled. */
async function listSecondDex(net, { maker }) {
  const asset = { szDecimals: 1, oraclePx: "70", marginTableId: 5, marginMode: "strictIsolated" };
  await (await net.staker(500_000)).perpDeploy({
    registerAsset2: {
      maxGas: null,
      assetRequest: { coin: "oil:WTI", ...asset },
      dex: "oil",
      schema: { fullName: "Oil", collateralToken: 0, oracleUpdater: maker.user },
    },
  });
}

async function listDex(net, { hero }) {
  const { deployer, dex, coin, asset, trader } = await deployDex(net);
  const words = { category: "metal", description: "Gold", displayName: "XAU", keywords: ["au"] };
  for (const setting of [
    { setPerpAnnotation: { coin, ...words } },
    { setFundingMultipliers: [[coin, "0.5"]] },
    { setFundingInterestRates: [[coin, "0.0002"]] },
    { setFeeRecipient: { dex, feeRecipient: deployer.user } },
    {
      setSubDeployers: {
        dex,
        subDeployers: [{ variant: "setOracle", user: hero.user, allowed: true }],
      },
    },
    { setGrowthModes: [[coin, true]] },
    { setOpenInterestCaps: [[coin, 1_000_000 * MICROS]] },
  ]) {
    await deployer.perpDeploy(setting);
  }

  const other = await trader();
  await net.dev({ type: "fund", user: other.user, usd: "100000" });
  for (const client of [hero, other]) {
    const route = { destination: client.user, sourceDex: "", destinationDex: dex };
    await client.sendAsset({ ...route, token: USDC, amount: "100000" });
    await client.updateLeverage({ asset, isCross: false, leverage: 10 });
  }
  // Both sides count, so this is the cap.
  await trade(hero, other, asset, "buy", "5000", "100");
  return { dex, gold: coin };
}

async function openAccounts(net, { hero, maker }) {
  for (const agentName of ["bot", `guest valid_until ${(await net.now()) + DAY}`]) {
    await hero.approveAgent({ agentAddress: net.stranger().user, agentName });
  }
  const agent = await net.agentOf(hero);
  const agentName = ` valid_until ${(await net.now()) + DAY}`;
  await maker.approveAgent({ agentAddress: net.stranger().user, agentName });
  const subAccountUser = (await hero.createSubAccount({ name: "desk" })).response.data;
  await hero.subAccountTransfer({ subAccountUser, isDeposit: true, usd: 100 * MICROS });
  await hero.subAccountSpotTransfer({ subAccountUser, isDeposit: true, token: PURR, amount: "5" });
  await hero.registerReferrer({ code: "HERO" });
  await maker.setReferrer({ code: "HERO" });
  await hero.approveBuilderFee({ builder: maker.user, maxFeeRate: "0.01%" });

  const shared = await net.user();
  await shared.convertToMultiSigUser({ signers: { authorizedUsers: [hero.user], threshold: 1 } });
  const unified = await net.user({ tokens: { USDC: "1000" } });
  await unified.userSetAbstraction({ user: unified.user, abstraction: "unifiedAccount" });
  const margined = await net.user({ tokens: { HYPE: "100", USDC: "5" }, volume: "5000000" });
  await margined.userPortfolioMargin({ user: margined.user, enabled: true });
  return { agent, subAccountUser, shared, unified, margined };
}

async function lend(_net, { hero }) {
  await hero.borrowLend({ operation: "supply", token: 2, amount: "1000" });
  await hero.borrowLend({ operation: "borrow", token: 0, amount: "5000" });
}

async function tradePerps(net, { hero, maker }) {
  await trade(hero, maker, ETH, "buy", "2", "3000", { c: CLOID });
  await order(maker, ETH, "sell", "1", "3000");
  await hero.order({ ...limit("buy", "1", "3000", "Ioc"), builder: { b: maker.user, f: 10 } });
  await hero.updateLeverage({ asset: SOL, isCross: false, leverage: 5 });
  await trade(hero, maker, SOL, "sell", "10", "150");
  await trade(hero, maker, builtIn.perps.length, "buy", "100", "1");

  const stop = { r: true, t: { trigger: { isMarket: true, triggerPx: "2990", tpsl: "sl" } } };
  await order(hero, ETH, "sell", "1", "2900", null, stop);
  await order(maker, ETH, "buy", "1", "2985");
  await net.dev({ type: "setOracle", coin: "ETH", px: "2985" });

  await order(maker, BTC, "sell", "1", "100000");
  await hero.twapOrder({ twap: { a: BTC, b: true, s: "0.01", r: false, m: 5, t: false } });
  await net.advance(6 * MINUTE);
}

async function tradeSpot(_net, { hero, maker }) {
  await trade(hero, maker, PURR_USDC, "buy", "1000", "0.2");
  await order(maker, PURR_USDC, "buy", "1000", "0.19");
  await order(maker, PURR_USDC, "sell", "1000", "0.21");
}

async function tradeOutcomes(net, { hero, maker }) {
  const vote = (O) => net.vote({ type: "validatorL1Vote", O });
  const role = { standaloneOutcome: { sideNames: ["Wins", "Loses"] } };
  const words = {
    nameAndDescription: ["{team}", "On {team}"],
    keywordToHint: [["team", "string"]],
  };
  await vote({ registerTemplate: { id: "match", role, ...words } });
  await vote({
    registerTokensAndQuestion: {
      quoteToken: 0,
      questionNameAndDescription: ["Winner", "Who wins."],
      fallbackNameAndDescription: ["Other", ""],
      namedOutcomes: ["Red", "Blue"].map((name) => [name, ""]),
    },
  });
  const [settled, live] = [await newOutcome(net, "Rain"), await newOutcome(net, "Snow")];
  for (const outcome of [settled, live]) {
    await maker.userOutcome({ splitOutcome: { outcome, amount: "100" } });
    await trade(hero, maker, 100_000_000 + 10 * outcome, "buy", "50", "0.6");
  }
  await settle(net, settled);
  return { settled };
}

async function runVault(_net, { hero, maker }) {
  const terms = { name: "Hero's", description: "A vault for a test.", initialUsd: 1000 * MICROS };
  const vaultAddress = (await hero.createVault(terms)).response.data;
  await maker.vaultTransfer({ vaultAddress, isDeposit: true, usd: 500 * MICROS });
  return { vaultAddress };
}

async function transfer(net, { hero, maker }) {
  await hero.usdSend({ destination: maker.user, amount: "10" });
  await hero.spotSend({ destination: maker.user, token: PURR, amount: "10" });
  await hero.usdClassTransfer({ amount: "10", toPerp: true });
  await hero.withdraw3({ destination: hero.user, amount: "10" });
  // The validator's votes finish it.
  while ((await net.query({ type: "bridgeState" })).withdrawals.length > 0)
    await net.advance(MINUTE);
}

/** With no bids, one is taken over, and the other stays between maintenance and two thirds of it. */
async function liquidate(net, { maker }) {
  const victim = await leveragedLong(net, maker, AVAX, "60", "10");
  await net.dev({ type: "setOracle", coin: "AVAX", px: "9.1" });
  const ailing = await leveragedLong(net, maker, LTC, "10", "60");
  await net.dev({ type: "setOracle", coin: "LTC", px: "56.5" });
  return { victim, ailing };
}

async function leaveOrders(_net, { hero, maker }) {
  await order(maker, ETH, "buy", "10", "2980");
  await order(maker, ETH, "sell", "10", "2990");
  const oid = restingOid(
    await order(hero, ETH, "buy", "1", "2800", "Alo", { c: `0x${"c2".repeat(16)}` }),
  );
  await order(hero, ETH, "sell", "1", "3200", "Gtc", { r: true });
  const [entry] = limit("buy", "1", "2700").orders;
  const trigger = { isMarket: true, triggerPx: "2600", tpsl: "sl" };
  const stop = { ...entry, b: false, p: "2600", r: true, t: { trigger } };
  await hero.order({ orders: [entry, stop], grouping: "normalTpsl" });
  await hero.order({ orders: [{ ...stop, s: "0" }], grouping: "positionTpsl" });
  await hero.twapOrder({ twap: { a: BTC, b: true, s: "0.1", r: false, m: 120, t: true } });
  return { oid };
}
