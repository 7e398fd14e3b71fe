// Values here are dollars in doubles, as on mainnet.
import { least, MICROS_PER_USD, pow10, sumWei, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { linkedAccounts } from "../accounts/shared-collateral.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Reserve } from "./reserve.ts";

/** Above this ratio an account is liquidated on the book, and from 1 on by the backstop. */
export const LIQUIDATION_RATIO = 0.95;

/** The median of the spot mark and the perp's mark and oracle. Without a perp, HYPE's is the validators'. */
export function reservePx({ spot, perps, nativePx }: ExchangeState, reserve: Reserve): number {
  const { token, terms } = reserve;
  if (token === spot.usdc) return 1;
  const decimal = (market: TradedMarket, px: number): number => px / pow10(market.pxDecimals);
  const pair = token.usdcPair;
  const spotPx = pair?.markPx ? decimal(pair, pair.markPx) : null;
  const perp = terms.perp === null ? undefined : perps.marketOf(terms.perp);
  if (perp) {
    const [mark, oracle] = [decimal(perp, perp.markPx), decimal(perp, perp.oraclePx)];
    return [spotPx ?? oracle, mark, oracle].sort((a, b) => a - b)[1] ?? oracle;
  }
  if (token === spot.hype) return nativePx / MICROS_PER_USD;
  return spotPx ?? (token.isQuote ? 1 : 0);
}

export function dollarsOf(state: ExchangeState, reserve: Reserve, wei: Wei): number {
  return (Number(wei) / pow10(reserve.token.weiDecimals)) * reservePx(state, reserve);
}

export function weiFor(state: ExchangeState, reserve: Reserve, dollars: number): Wei {
  const px = reservePx(state, reserve);
  if (px === 0 || !(dollars > 0)) return 0n;
  return BigInt(Math.floor((dollars / px) * pow10(reserve.token.weiDecimals)));
}

/** What is supplied, and under portfolio margin also what is in spot. */
export function heldWei({ lending }: ExchangeState, profile: Profile, reserve: Reserve): Wei {
  const inSpot = profile.mode === "portfolioMargin" ? profile.peekBalance(reserve.token).total : 0n;
  return lending.supplied(profile, reserve) + inSpot;
}

/** The part of a collateral's price that a debt may reach before the backstop takes both. */
export function thresholdOf({ terms }: Reserve): number {
  return 0.5 + terms.ltv / 2;
}

export interface Standing {
  /** The collateral at its price, at its loan-to-value ratios, and at its liquidation thresholds. */
  readonly collateral: number;
  readonly borrowPower: number;
  readonly liquidationValue: number;
  readonly debt: number;
}

export function standingOf(state: ExchangeState, profile: Profile): Standing {
  const standing = { collateral: 0, borrowPower: 0, liquidationValue: 0, debt: 0 };
  for (const reserve of state.lending.reserves.values()) {
    const { ltv, userSupplyCap } = reserve.terms;
    standing.debt += dollarsOf(state, reserve, state.lending.borrowed(profile, reserve));
    if (ltv === 0) continue;
    const value = dollarsOf(state, reserve, least(heldWei(state, profile, reserve), userSupplyCap));
    standing.collateral += value;
    standing.borrowPower += value * ltv;
    standing.liquidationValue += value * thresholdOf(reserve);
  }
  return standing;
}

/** What is needed over what there is, for the borrowable token in which that is worst. At most 1. */
export function marginRatio(state: ExchangeState, profile: Profile): number {
  const standing = standingOf(state, profile);
  const borrowable = [...state.lending.reserves.values()].filter(({ terms }) => terms.ltv === 0);
  return Math.max(0, ...borrowable.map((reserve) => ratioIn(state, profile, reserve, standing)));
}

/**
 * The documented ratio counts supplies and loans that a dry or capped reserve cannot pay out. Perps
 * are then liquidated when their maintenance margin reaches what can be had, so that is shown too.
 */
export function shownRatio(state: ExchangeState, profile: Profile): number {
  const { lending } = state;
  const ratios = [...lending.reserves].map(([token, reserve]) => {
    const accounts = linkedAccounts(profile, token);
    const required = sumWei(accounts, ({ totals }) => BigInt(totals.maintenance)) * WEI_PER_MICRO;
    if (required === 0n) return 0;
    const claim = lending.supplied(profile, reserve) + lending.borrowRoom(profile, reserve);
    const inDexes = sumWei(accounts, ({ crossValue }) => BigInt(crossValue)) * WEI_PER_MICRO;
    const inSpot = profile.peekBalance(token).total;
    const there = inDexes + inSpot + least(claim, lending.cashFor(profile, reserve));
    return there > required ? Number(required) / Number(there) : 1;
  });
  return Math.max(marginRatio(state, profile), ...ratios);
}

function ratioIn(state: ExchangeState, profile: Profile, reserve: Reserve, all: Standing): number {
  const isPortfolio = profile.mode === "portfolioMargin";
  const accounts = isPortfolio ? linkedAccounts(profile, reserve.token) : [];
  const px = reservePx(state, reserve);
  const inDollars = (micros: bigint): number => (Number(micros) / MICROS_PER_USD) * px;
  const required = inDollars(sumWei(accounts, ({ totals }) => BigInt(totals.maintenance)));
  const debt = dollarsOf(state, reserve, state.lending.borrowed(profile, reserve));
  if (debt === 0 && required === 0) return 0;

  const inDexes = inDollars(sumWei(accounts, ({ crossValue }) => BigInt(crossValue)));
  const own = dollarsOf(state, reserve, heldWei(state, profile, reserve)) - debt + inDexes;
  const cap = dollarsOf(state, reserve, reserve.terms.userBorrowCap);
  const cover = isPortfolio ? Math.min(cap, all.liquidationValue) : all.liquidationValue;
  const spare = cover - (all.debt - debt);
  const gap = own >= required ? 0 : Math.max(required - own, 1);
  const there = Math.max(own, required) + (spare < 1 ? 0 : spare);
  return there > 0 ? Math.min(1, (required + gap) / there) : 1;
}
