import type { Address, Micros, Millis } from "@hl-replica/protocol";
import type { Participant } from "../orders/participant.ts";
import { type PerpAccount, wakeAccounts } from "../perps/account.ts";
import type { Holding, SpotMarket } from "../spot/market.ts";
import { wakeBalances, wakeHoldings } from "../spot/stored-balances.ts";
import { Balance, type Token } from "../spot/token.ts";
import type { Accounts } from "./accounts.ts";
import { SharedCollateral } from "./shared-collateral.ts";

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

/** Each is made from the shelves or the rows on first use. Most users never touch spot. */
interface WokenParts {
  perpAccounts: PerpAccount[] | undefined;
  balances: Map<Token, Balance> | undefined;
  holdings: Map<SpotMarket, Holding> | null | undefined;
}

export function sharesCollateral(mode: string): boolean {
  return mode === "unifiedAccount" || mode === "portfolioMargin" || mode === "dexAbstraction";
}

/** One address's settings, and the way to all that it holds. It exists while its user is awake. */
export class Profile {
  readonly user: Address;
  /** In the table of addresses; -1 in the blank profile that a query gets for a stranger. */
  readonly id: number;
  mode: Mode = "default";
  backer: Backer | null = null;

  readonly #accounts: Accounts;
  readonly wokenParts: WokenParts = {
    perpAccounts: undefined,
    balances: undefined,
    holdings: undefined,
  };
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

  constructor(accounts: Accounts, user: Address, id: number) {
    this.#accounts = accounts;
    this.user = user;
    this.id = id;
  }

  /** In the order in which they were opened. */
  get perpAccounts(): PerpAccount[] {
    this.wokenParts.perpAccounts ??= wakeAccounts(this.#accounts.perpRows, this);
    return this.wokenParts.perpAccounts;
  }

  get holdings(): Map<SpotMarket, Holding> | null {
    const parts = this.wokenParts;
    if (parts.holdings === undefined) parts.holdings = wakeHoldings(this.#accounts, this);
    return parts.holdings;
  }

  set holdings(holdings: Map<SpotMarket, Holding>) {
    this.wokenParts.holdings = holdings;
  }

  get #balances(): Map<Token, Balance> {
    this.wokenParts.balances ??= wakeBalances(this.#accounts, this);
    return this.wokenParts.balances;
  }

  /** It moves no cash. */
  adoptMode(mode: Mode): void {
    this.mode = mode;
    this.backer = sharesCollateral(mode)
      ? new SharedCollateral(this.#accounts.exchange, this)
      : null;
    this.#accounts.sharers.set(this.id, this.backer !== null);
  }

  /** Whether spot and every dex draw on one balance for each token. */
  get isUnified(): boolean {
    return this.mode === "unifiedAccount" || this.mode === "portfolioMargin";
  }

  balance(token: Token): Balance {
    const balance = this.#balances.get(token) ?? new Balance(this, token);
    this.#balances.set(token, balance);
    return balance;
  }

  /** For a query, which must not create the balance that it asks about. */
  peekBalance(token: Token): Balance {
    return this.#balances.get(token) ?? new Balance(this, token);
  }

  forgetBalance(token: Token): void {
    this.#balances.delete(token);
  }

  /** By token index. */
  balances(): Balance[] {
    return [...this.#balances.values()].sort((a, b) => a.token.index - b.token.index);
  }

  /** By asset. */
  participants(): Participant[] {
    const positions = this.perpAccounts.flatMap((account) => [...account.positions.values()]);
    const all: Participant[] = [...positions, ...(this.holdings?.values() ?? [])];
    return all.sort((a, b) => a.market.asset - b.market.asset);
  }
}
