import {
  type Address,
  DAY,
  formatUnits,
  millisToTime,
  type Px,
  sumWei,
  systemAddress,
  type Wei,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { evmAddressOf } from "../evm-link/outbox.ts";
import { FACTOR_DECIMALS } from "../fees/tariff.ts";
import { allSpotMarkets, marketNamed } from "../markets.ts";
import { votedRate } from "../spot/aligned-quote.ts";
import { HYPERLIQUIDITY } from "../spot/hyperliquidity.ts";
import { SpotMarket } from "../spot/market.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { auctionStatus } from "./dexes.ts";

const NOT_CIRCULATING: readonly Address[] = [
  ZERO_ADDRESS,
  systemAddress("00", 0xdead),
  HYPERLIQUIDITY,
];

export function spotMeta({ spot }: ExchangeState): object {
  const universe = [...spot.pairs].map(([index, { base, quote, coin, isCanonical }]) => {
    return { tokens: [base.index, quote.index], name: coin, index, isCanonical };
  });
  const tokens = spot.listTokens().map(({ terms, evmContract: contract, feeShare }) => ({
    name: terms.name,
    szDecimals: terms.szDecimals,
    weiDecimals: terms.weiDecimals,
    index: terms.index,
    tokenId: terms.tokenId,
    isCanonical: terms.isCanonical,
    evmContract: contract && {
      address: contract.address,
      evm_extra_wei_decimals: contract.extraDecimals,
    },
    fullName: terms.fullName,
    deployerTradingFeeShare: formatUnits(feeShare, 5),
  }));
  return { universe, tokens };
}

export function spotAssetCtxs(state: ExchangeState): object[] {
  return allSpotMarkets(state).map((market) => spotAssetCtx(state, market));
}

function spotAssetCtx(state: ExchangeState, market: SpotMarket): object {
  const { base, coin, book } = market;
  const day = market.stats.lastDay(state.time);
  return {
    prevDayPx: priceText(market, day.prevDayPx),
    dayNtlVlm: formatUnits(day.notional, market.ntlDecimals),
    markPx: priceText(market, market.markPx),
    midPx: book.midPx === null ? null : priceText(market, book.midPx),
    circulatingSupply: base.format(supplyOf(state, base).circulating),
    coin,
    totalSupply: base.format(base.supply),
    dayBaseVlm: formatUnits(day.lots, market.szDecimals),
  };
}

/** Null if the coin is no spot pair or outcome side. */
export function spotAssetCtxOf(state: ExchangeState, coin: string): object | null {
  const market = marketNamed(state, coin);
  return market instanceof SpotMarket ? spotAssetCtx(state, market) : null;
}

export function tokenDetails(state: ExchangeState, token: Token): object {
  const { terms, launch, usdcPair: pair } = token;
  const { usdc, hype } = state.spot;
  const { max, circulating, future, idle } = supplyOf(state, token);
  const price = (px: Px | undefined): string =>
    pair ? priceText(pair, px ?? 0) : usdc.format(state.spot.usdcValue(token, token.unit));
  return {
    name: terms.name,
    maxSupply: token.format(max),
    totalSupply: token.format(token.supply),
    circulatingSupply: token.format(circulating),
    szDecimals: terms.szDecimals,
    weiDecimals: terms.weiDecimals,
    midPx: price(pair?.book.midPx ?? pair?.markPx),
    markPx: price(pair?.markPx),
    prevDayPx: price(pair?.stats.lastDay(state.time).prevDayPx),
    genesis: launch && {
      userBalances: [...launch.users].map(([user, wei]) => [user, token.format(wei)]),
      existingTokenBalances: [...launch.anchors].map(([{ index }, wei]) => [
        index,
        token.format(wei),
      ]),
      blacklistUsers: [...launch.blacklist],
    },
    deployer: token.deployer,
    deployGas: launch && hype.format(launch.gas),
    deployTime: launch && millisToTime(launch.time).slice(0, 23),
    seededUsdc: usdc.format(launch?.seededUsdc ?? 0n),
    nonCirculatingUserBalances: idle.map(([user, wei]) => [user, token.format(wei)]),
    futureEmissions: token.format(future),
  };
}

/** The user's deployments that are under way. */
export function spotDeployState(state: ExchangeState, user: Address): object {
  const { spot } = state;
  const states = spot.listTokens().flatMap((token) => {
    const { launch, terms } = token;
    if (launch?.deployer !== user || launch.isComplete) return [];
    return {
      token: token.index,
      spec: { name: terms.name, szDecimals: terms.szDecimals, weiDecimals: terms.weiDecimals },
      fullName: terms.fullName,
      deployerTradingFeeShare: formatUnits(token.feeShare, 5),
      spots: [...spot.pairs].filter(([, { base }]) => base === token).map(([index]) => index),
      maxSupply: launch.maxSupply === null ? null : token.format(launch.maxSupply),
      hyperliquidityGenesisBalance: token.format(launch.hyperliquidityWei),
      totalGenesisBalanceWei: String(launch.listedWei),
      userGenesisBalances: [...launch.users].map(([holder, wei]) => [holder, token.format(wei)]),
      existingTokenGenesisBalances: [...launch.anchors].map(([{ index }, wei]) => [
        index,
        token.format(wei),
      ]),
      blacklistUsers: [...launch.blacklist],
    };
  });
  return { states, gasAuction: auctionStatus(state, spot.tokenAuction) };
}

export function alignedQuoteTokenInfo(state: ExchangeState, token: Token): object | null {
  const { alignment } = token;
  if (!alignment) return null;
  const onEvm = state.accounts.peek(evmAddressOf(state, token)).peekBalance(token).total;
  return {
    isAligned: true,
    firstAlignedTime: alignment.since,
    evmMintedSupply: token.format(token.supply - onEvm),
    dailyAmountOwed: [...alignment.accrued].map(([day, wei]) => [
      millisToTime(day * DAY).slice(0, 10),
      token.format(wei),
    ]),
    predictedRate: formatUnits(votedRate(state) ?? state.governance.riskFreeRate, FACTOR_DECIMALS),
  };
}

function priceText({ pxDecimals }: SpotMarket, px: Px): string {
  return formatUnits(px, pxDecimals);
}

/** `idle` lists the balances that do not circulate. */
export function supplyOf(
  { accounts, spot, staking }: ExchangeState,
  token: Token,
): { max: Wei; circulating: Wei; future: Wei; idle: [Address, Wei][] } {
  const idle = NOT_CIRCULATING.flatMap((user): [Address, Wei][] => {
    const { total } = accounts.peek(user).peekBalance(token);
    return total > 0n ? [[user, total]] : [];
  });
  const future = token === spot.hype ? staking.reserve : 0n;
  const circulating = token.supply - future - sumWei(idle, ([, wei]) => wei);
  return { max: token.launch?.maxSupply ?? token.supply, circulating, future, idle };
}
