import { type Address, formatDouble, notNegative, sumWei, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { linkedAccounts } from "../accounts/shared-collateral.ts";
import { shownRatio } from "../lending/health.ts";
import { FIRST_OUTCOME_ASSET } from "../markets.ts";
import type { PerpAccount } from "../perps/account.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";

/** A unified account shows here all that it has of a token, in spot and in every dex. */
export function spotClearinghouseState(state: ExchangeState, user: Address): object {
  const profile = state.accounts.peek(user);
  const isPortfolio = profile.mode === "portfolioMargin";
  const tokens = tokensOf(state, profile);
  const afterMaintenance = tokens
    .filter(({ isQuote }) => isQuote)
    .map((token) => {
      const needed = inDexes(
        profile,
        token,
        ({ totals }) => totals.maintenance + totals.isolatedEquity,
      );
      return [token.index, token.format(notNegative(totalOf(state, profile, token) - needed))];
    });
  return {
    portfolioMarginEnabled: isPortfolio || undefined,
    balances: tokens.map((token) => balanceView(state, profile, token)),
    evmEscrows: escrows(state, user),
    portfolioMarginRatio: isPortfolio ? formatDouble(shownRatio(state, profile)) : undefined,
    tokenToAvailableAfterMaintenance: profile.isUnified ? afterMaintenance : undefined,
  };
}

function tokensOf({ lending }: ExchangeState, profile: Profile): Token[] {
  const tokens = new Set(profile.balances().map(({ token }) => token));
  for (const { dex } of profile.isUnified ? profile.perpAccounts : []) tokens.add(dex.collateral);
  if (profile.mode === "portfolioMargin") {
    for (const { token } of lending.loans.get(profile)?.keys() ?? []) tokens.add(token);
  }
  return [...tokens].sort((a, b) => a.index - b.index);
}

function balanceView(state: ExchangeState, profile: Profile, token: Token): object {
  const { lending, spot } = state;
  const { hold, entryNtl } = profile.peekBalance(token);
  const reserve = profile.mode === "portfolioMargin" ? lending.reserves.get(token) : undefined;
  const loan = reserve && {
    spotHold: token.format(hold),
    ltv: formatDouble(reserve.terms.ltv),
    borrowed: token.format(lending.borrowed(profile, reserve)),
    supplied: token.format(lending.supplied(profile, reserve)),
  };
  return {
    coin: token.name,
    token: token.index < FIRST_OUTCOME_ASSET ? token.index : undefined,
    total: token.format(totalOf(state, profile, token)),
    hold: token.format(holdOf(profile, token)),
    entryNtl: spot.usdc.format(token === spot.usdc ? 0n : entryNtl),
    ...loan,
  };
}

export function holdOf(profile: Profile, token: Token): Wei {
  const margin = inDexes(
    profile,
    token,
    ({ totals }) => totals.initial + totals.held + totals.isolatedEquity,
  );
  return profile.peekBalance(token).hold + margin;
}

export function totalOf({ lending }: ExchangeState, profile: Profile, token: Token): Wei {
  const reserve = profile.mode === "portfolioMargin" ? lending.reserves.get(token) : undefined;
  const lent = reserve
    ? lending.supplied(profile, reserve) - lending.borrowed(profile, reserve)
    : 0n;
  return profile.peekBalance(token).total + lent + inDexes(profile, token, (a) => a.wholeValue);
}

function inDexes(profile: Profile, token: Token, microsOf: (account: PerpAccount) => number): Wei {
  const accounts = profile.isUnified ? linkedAccounts(profile, token) : [];
  return sumWei(accounts, (account) => BigInt(microsOf(account)) * WEI_PER_MICRO);
}

function escrows({ evmOutbox }: ExchangeState, user: Address): object[] | undefined {
  const totals = new Map<Token, Wei>();
  for (const { token, wei } of evmOutbox.get(user) ?? [])
    totals.set(token, (totals.get(token) ?? 0n) + wei);
  if (totals.size === 0) return undefined;
  return [...totals].map(([token, wei]) => ({
    coin: token.name,
    token: token.index,
    total: token.format(wei),
  }));
}
