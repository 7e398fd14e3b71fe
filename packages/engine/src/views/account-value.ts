import { type Address, MICROS_PER_USD, roundUnits, type Wei } from "@hl-replica/protocol";
import { FIRST_OUTCOME_ASSET } from "../markets.ts";
import { restIdleUsers } from "../sleep.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";

/** In USD, at the marks. It is for charts, so doubles will do. */
export interface AccountValue {
  /** Perps, spot, outcomes, vault shares, lending and staking. */
  readonly total: number;
  /** What is in the perp dexes. */
  readonly perp: number;
  readonly unrealizedPnl: number;
  /** Of a vault: those whose value is part of its total. */
  readonly children?: readonly Address[];
}

export function accountValue(state: ExchangeState, user: Address): AccountValue {
  // History may ask about very many users between two blocks.
  restIdleUsers(state);
  const { lending, staking, spot } = state;
  const profile = state.accounts.peek(user);
  let perp = 0;
  let unrealizedPnl = 0;
  for (const account of profile.perpAccounts) {
    perp += usdOf(state, account.dex.collateral, BigInt(account.wholeValue) * WEI_PER_MICRO);
    // By asset, because a sum of doubles depends on its order, and sleep changes that of the map.
    for (const { lots, notional, entryNtl } of account.listPositions()) {
      unrealizedPnl += (Math.sign(lots) * (notional - entryNtl)) / MICROS_PER_USD;
    }
  }

  // A vault holds nothing else, and a parent's equity includes its children's.
  const vault = state.vaults.byAddress.get(user);
  if (vault) {
    const children = vault.children.map(({ address }) => address);
    return { total: vault.equity / MICROS_PER_USD, perp, unrealizedPnl, children };
  }

  let total = perp + vaultEquity(state, user);
  for (const { token, total: wei } of profile.balances()) total += usdOf(state, token, wei);
  for (const [{ token }, { supply, borrow }] of lending.loans.get(profile) ?? []) {
    total += usdOf(state, token, supply.value - borrow.value);
  }
  const { delegated, undelegated, unstaking } = staking.peek(user);
  for (const { wei } of [{ wei: delegated + undelegated }, ...unstaking]) {
    total += usdOf(state, spot.hype, wei);
  }
  return { total, perp, unrealizedPnl };
}

/** In USD. */
export function vaultEquity({ vaults }: ExchangeState, user: Address): number {
  let micros = 0;
  for (const vault of vaults.followed.get(user) ?? [])
    micros += vault.worthOf(vault.sharesOf(user));
  return micros / MICROS_PER_USD;
}

/** In USD, for an amount as events print it. */
export function tokenValue(state: ExchangeState, name: string, amount: string): number {
  const token = state.spot.tokenCalled(name);
  return token ? usdOf(state, token, roundUnits(amount, token.weiDecimals)) : 0;
}

function usdOf({ spot, outcomes }: ExchangeState, token: Token, wei: Wei): number {
  const side =
    token.index >= FIRST_OUTCOME_ASSET && outcomes.side(token.index - FIRST_OUTCOME_ASSET);
  const usdcWei = side ? (wei * BigInt(side.markPx)) / token.lotWei : spot.usdcValue(token, wei);
  return Number(usdcWei) / Number(spot.usdc.unit);
}
