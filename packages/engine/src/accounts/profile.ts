import type { Address, Micros, Millis } from "@hl-replica/protocol";
import type { Participant } from "../orders/participant.ts";
import type { PerpAccount } from "../perps/account.ts";
import type { Holding, SpotMarket } from "../spot/market.ts";
import { Balance, type Token } from "../spot/token.ts";

export type Mode = "default" | "disabled" | "dexAbstraction" | "unifiedAccount" | "portfolioMargin";

/** The margin that siblings keep. Against liquidation, spot orders and further loans count too. */
export type Basis = "initial" | "maintenance" | "liquidation";

/** What stands behind a user's dex accounts, in a mode that shares collateral. */
export interface Backer {
  /** What the account can count on beyond its own cash. Negative if siblings or loans lack cover. */
  backing(account: PerpAccount, basis: Basis): Micros;
  /** Asks for the user's cash to be moved to where it is needed. */
  touch(): void;
}

export interface MultiSig {
  readonly authorizedUsers: readonly Address[];
  readonly threshold: number;
}

/** What the address limit counts. */
export interface Requests {
  used: number;
  reserved: number;
  lastAllowed: Millis;
  day: number;
  actionsToday: number;
}

/** One address's settings, and the way to all that it holds. */
export class Profile {
  readonly user: Address;
  mode: Mode = "default";
  backer: Backer | null = null;

  readonly perpAccounts: PerpAccount[] = [];
  // Most users never touch spot, so these are made on first use.
  #balances: Map<Token, Balance> | null = null;
  holdings: Map<SpotMarket, Holding> | null = null;
  /** Resting and waiting, in every market. */
  openOrders = 0;

  master: Profile | null = null;
  subAccounts: readonly Profile[] = [];
  subAccountName = "";
  /** Children of one vault never trade with each other. */
  parentVault: Address | null = null;
  multiSig: MultiSig | null = null;

  displayName: string | null = null;
  usesBigBlocks = false;
  keepsDust = false;
  isQuarantined = false;
  /** For good, by the staking user that it is linked to. */
  isDisabled = false;
  requests: Requests | null = null;

  constructor(user: Address) {
    this.user = user;
  }

  /** Whether spot and every dex draw on one balance for each token. */
  get isUnified(): boolean {
    return this.mode === "unifiedAccount" || this.mode === "portfolioMargin";
  }

  balance(token: Token): Balance {
    this.#balances ??= new Map();
    const balance = this.#balances.get(token) ?? new Balance(this, token);
    this.#balances.set(token, balance);
    return balance;
  }

  /** For a query, which must not create the balance that it asks about. */
  peekBalance(token: Token): Balance {
    return this.#balances?.get(token) ?? new Balance(this, token);
  }

  forgetBalance(token: Token): void {
    this.#balances?.delete(token);
  }

  /** By token index. */
  balances(): Balance[] {
    return [...(this.#balances?.values() ?? [])].sort((a, b) => a.token.index - b.token.index);
  }

  /** By asset. */
  participants(): Participant[] {
    const positions = this.perpAccounts.flatMap((account) => [...account.positions.values()]);
    const all: Participant[] = [...positions, ...(this.holdings?.values() ?? [])];
    return all.sort((a, b) => a.market.asset - b.market.asset);
  }
}
