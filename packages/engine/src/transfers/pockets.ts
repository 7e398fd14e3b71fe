import { type Address, least, notNegative, type Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { unpledged } from "../lending/pledge.ts";
import { drawable, drawFromLending, type Use } from "../lending/portfolio.ts";
import { ENTRY_LIMIT, exposure } from "../perps/margin/exposure.ts";
import type { Perps } from "../perps/perps.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";

/** A dex counts its collateral in millionths, and a quote token has eight decimals. */
export const WEI_PER_MICRO = 100n;

/** One user's funds of one token, in spot or in a dex. */
export interface Pocket {
  readonly user: Address;
  readonly token: Token;
  /** How much can be taken. */
  readonly available: Wei;
  /** Amounts must be multiples of this. */
  readonly step: Wei;
  fits(wei: Wei): boolean;
  take(wei: Wei): void;
  give(wei: Wei): void;
}

export class DexPocket implements Pocket {
  readonly user: Address;
  readonly token: Token;
  readonly step = WEI_PER_MICRO;
  readonly #dex: Perps;

  constructor(dex: Perps, user: Address) {
    this.user = user;
    this.token = dex.collateral;
    this.#dex = dex;
  }

  get available(): Wei {
    return BigInt(this.#dex.peek(this.user).withdrawable) * WEI_PER_MICRO;
  }

  fits(wei: Wei): boolean {
    return exposure(this.#dex.peek(this.user)) + Number(wei / WEI_PER_MICRO) <= ENTRY_LIMIT;
  }

  take(wei: Wei): void {
    this.give(-wei);
  }

  give(wei: Wei): void {
    this.#dex.account(this.user).addCash(Number(wei / WEI_PER_MICRO));
  }
}

/** Under portfolio margin it also reaches what the user has lent, and for trading what it can borrow. */
export class SpotPocket implements Pocket {
  readonly user: Address;
  readonly token: Token;
  readonly step = 1n;
  readonly #state: ExchangeState;
  readonly #profile: Profile;
  readonly #use: Use;

  constructor(state: ExchangeState, profile: Profile, token: Token, use: Use) {
    this.user = profile.user;
    this.token = token;
    this.#state = state;
    this.#profile = profile;
    this.#use = use;
  }

  get available(): Wei {
    const { free } = this.#profile.peekBalance(this.token);
    if (this.#profile.mode !== "portfolioMargin") return free;
    const reach = free + drawable(this.#state, this.#profile, this.token, this.#use);
    const limit = this.#use === "transfer" && unpledged(this.#state, this.#profile, this.token);
    return typeof limit === "bigint" ? least(reach, limit) : reach;
  }

  fits(): boolean {
    return true;
  }

  /** Brings the free balance up to `wei`, which must be available. */
  prepare(wei: Wei): void {
    const missing = notNegative(wei - this.#profile.peekBalance(this.token).free);
    if (missing > 0n) drawFromLending(this.#state, this.#profile, this.token, missing);
  }

  take(wei: Wei): void {
    this.prepare(wei);
    this.#profile.balance(this.token).debit(wei);
  }

  give(wei: Wei): void {
    const profile = this.#state.accounts.profile(this.user);
    profile.balance(this.token).credit(wei, this.#state.spot.usdcValue(this.token, wei));
  }
}

/** What may leave the user's spot account. */
export function spotPocket(state: ExchangeState, user: Address, token: Token): SpotPocket {
  return new SpotPocket(state, state.accounts.peek(user), token, "transfer");
}

/** A unified account has one balance, whichever dex is named. */
export function dexPocket(state: ExchangeState, user: Address, dex: Perps): Pocket {
  const { isUnified } = state.accounts.peek(user);
  return isUnified ? spotPocket(state, user, dex.collateral) : new DexPocket(dex, user);
}

export function mainPocket(state: ExchangeState, user: Address): Pocket {
  return dexPocket(state, user, state.perps);
}

/** Creates tokens. The receiver becomes a user. */
export function mint(state: ExchangeState, pocket: Pocket, wei: Wei): void {
  state.accounts.users.add(pocket.user);
  pocket.token.supply += wei;
  pocket.give(wei);
}

export function burn(pocket: Pocket, wei: Wei): void {
  pocket.take(wei);
  pocket.token.supply -= wei;
}
