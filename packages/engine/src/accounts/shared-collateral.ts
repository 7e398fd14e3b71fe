// In a unified account, under portfolio margin and with dex abstraction, margin checks count what
// a dex account could draw as if it had it. The cash then follows, so that each dex is solvent on
// its own and is liquidated by the same rules as anyone's.
import { least, type Micros, mulDiv, type Wei } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { unsecured } from "../lending/pledge.ts";
import { keepBackingOnCall, settleIdleFunds, type Use } from "../lending/portfolio.ts";
import type { PerpAccount } from "../perps/account.ts";
import { exposure, HARD_LIMIT } from "../perps/margin/exposure.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { DexPocket, type Pocket, SpotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Backer, Basis, Profile } from "./profile.ts";
import { coverLosses, fundLiquidation, rescue } from "./rescue.ts";

/** $1 billion. Spot balances have no bound, and margin sums must stay exact. */
const MAX_BACKING = 1_000_000_000_000_000n;

export class SharedCollateral implements Backer {
  readonly #state: ExchangeState;
  readonly #profile: Profile;

  constructor(state: ExchangeState, profile: Profile) {
    this.#state = state;
    this.#profile = profile;
  }

  backing(account: PerpAccount, basis: Basis): Micros {
    const profile = this.#profile;
    const token = account.dex.collateral;
    if (!isLinked(account)) return 0;
    const isLast = basis === "liquidation";
    const { available } = purseOf(this.#state, profile, token, isLast ? "rescue" : "margin");
    const inOrders = isLast && profile.isUnified ? profile.peekBalance(token).hold : 0n;
    let backing = microsIn(available + inOrders);
    if (!isLast) {
      // Borrowed margin that the collateral no longer secures is not the user's to put at risk.
      const valuation = basis === "initial" ? "borrowPower" : "liquidationValue";
      backing -= microsIn(unsecured(this.#state, profile, token, valuation));
    }
    for (const other of profile.isUnified ? linkedAccounts(profile, token) : []) {
      if (other === account) continue;
      const { initial, held, maintenance } = other.totals;
      backing += other.crossValue - (basis === "initial" ? initial + held : maintenance);
    }
    return backing;
  }

  touch(): void {
    this.#state.accounts.unbalanced.add(this.#profile.id);
  }
}

/** Must follow whatever moved cash, before anyone else can count on the same funds. */
export function rebalanceTouched(ctx: BlockContext): void {
  const { unbalanced, profiles } = ctx.state.accounts;
  if (unbalanced.size === 0) return;
  for (const id of unbalanced) profiles.visit(id, (profile) => rebalance(ctx, profile));
}

/** Gives each of the user's dex accounts what it needs at the present marks, and no more. */
export function rebalance(ctx: BlockContext, profile: Profile): void {
  if (profile.backer) moveFunds(ctx, profile);
  ctx.state.accounts.unbalanced.delete(profile.id);
}

function moveFunds(ctx: BlockContext, profile: Profile): void {
  const { state } = ctx;
  const tokens = new Set(profile.perpAccounts.filter(isLinked).map(({ dex }) => dex.collateral));
  const forEachToken = (step: (token: Token) => void): void => {
    for (const token of tokens) step(token);
    // What is repaid in one token can be borrowed in another.
    if (profile.mode === "portfolioMargin") settleIdleFunds(state, profile);
  };
  const move = (way: typeof fill): void =>
    forEachToken((token) => {
      way(linkedAccounts(profile, token), purseOf(state, profile, token, "margin"), wantedBy);
    });
  const isInDanger = (): boolean =>
    profile.perpAccounts.some((a) => isLinked(a) && a.crossValue < a.totals.maintenance);

  move(drain);
  if (isInDanger()) forEachToken((token) => rescue(ctx, profile, token));
  if (profile.isUnified && isInDanger()) {
    forEachToken((token) => coverLosses(ctx, profile, token));
    forEachToken((token) => fundLiquidation(ctx, profile, token));
  }
  move(fill);
  keepBackingOnCall(state, profile);
}

/** The dex accounts that draw on the user's balance of this token, by dex. */
export function linkedAccounts(profile: Profile, token: Token): PerpAccount[] {
  return profile.perpAccounts
    .filter((account) => account.dex.collateral === token && isLinked(account))
    .sort((a, b) => a.dex.index - b.dex.index);
}

/** The cross value that an account is to be filled or drained to. */
export type CashLevel = (account: PerpAccount) => Micros;

export function drain(accounts: readonly PerpAccount[], purse: Pocket, level: CashLevel): void {
  for (const account of accounts) {
    const surplus = account.crossValue - level(account);
    if (surplus <= 0 || !purse.fits(BigInt(surplus) * WEI_PER_MICRO)) continue;
    account.addCash(-surplus);
    purse.give(BigInt(surplus) * WEI_PER_MICRO);
  }
}

export function fill(accounts: readonly PerpAccount[], purse: Pocket, level: CashLevel): void {
  for (const account of accounts) {
    const missing = Math.min(level(account) - account.crossValue, HARD_LIMIT - exposure(account));
    const amount = missing > 0 ? Math.min(missing, microsIn(purse.available)) : 0;
    if (amount === 0) continue;
    purse.take(BigInt(amount) * WEI_PER_MICRO);
    account.addCash(amount);
  }
}

/** Mainnet leaves a hundredth more than resting orders hold. */
function wantedBy({ totals: { initial, held, transferFloor } }: PerpAccount): Micros {
  return Math.max(initial + mulDiv(held, 101, 100), transferFloor);
}

/** With dex abstraction the main dex is the source of USDC, and draws on nothing itself. */
function isLinked({ profile, dex }: PerpAccount): boolean {
  return profile.isUnified || (profile.mode === "dexAbstraction" && dex.index > 0);
}

export function purseOf(state: ExchangeState, profile: Profile, token: Token, use: Use): Pocket {
  const isMainDex = profile.mode === "dexAbstraction" && token === state.spot.usdc;
  return isMainDex
    ? new DexPocket(state.perps, profile.user)
    : new SpotPocket(state, profile, token, use);
}

function microsIn(wei: Wei): Micros {
  return Number(least(wei / WEI_PER_MICRO, MAX_BACKING));
}
