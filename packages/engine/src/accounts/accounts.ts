import { type Address, AddressTable, derivedId } from "@hl-replica/protocol";
import { Roll } from "../layout/roll.ts";
import { Roster } from "../layout/roster.ts";
import { Flags } from "../layout/row-set.ts";
import { Shelf } from "../layout/shelf.ts";
import { PerpRows } from "../perps/rows.ts";
import type { ExchangeState } from "../state.ts";
import { Agents } from "./agents.ts";
import { Nonces } from "./nonces.ts";
import { Profile } from "./profile.ts";
import { profileHabits } from "./stored-profile.ts";

/** Waking and going back to sleep cost microseconds, so few need to stay awake in case. */
const AWAKE_LIMIT = 5000;

/** Who may act, and with which nonces. */
export class Accounts {
  /** Gives each address the id by which rows and shelves know it. */
  readonly addresses = new AddressTable();
  /** An address becomes a user when it first receives funds. */
  readonly users = new Roll(this.addresses);
  /** The snapshot's records of the users who are asleep. */
  readonly shelves = { profiles: new Shelf(), holdings: new Shelf(), balances: new Shelf() };
  readonly perpRows = new PerpRows();
  readonly profiles: Roster<Profile> = new Roster(this.addresses, profileHabits(this));
  readonly agents = new Agents();
  readonly nonces = new Nonces(this.addresses);
  /** Apart from the users' nonces, so that no user action can use up a validator's. */
  readonly validatorNonces = new Nonces(this.addresses);
  readonly displayNames = new Map<string, Address>();
  /** The ids of the users who share collateral, and of those whose cash may be in the wrong place. */
  readonly sharers = new Flags();
  readonly unbalanced = new Set<number>();
  /** How many users may wake before the idle ones go back to sleep. */
  awakeLimit = AWAKE_LIMIT;

  readonly hasRateLimits: boolean;
  readonly #exchange: () => ExchangeState;

  /** `exchange` gives the state that these are part of. It is not asked until there is one. */
  constructor(hasRateLimits: boolean, exchange: () => ExchangeState) {
    this.hasRateLimits = hasRateLimits;
    this.#exchange = exchange;
  }

  get exchange(): ExchangeState {
    return this.#exchange();
  }

  profile(user: Address): Profile {
    return this.profiles.obtain(user);
  }

  /** For a query, which must not create the profile that it asks about. */
  peek(user: Address): Profile {
    return this.profiles.get(user) ?? new Profile(this, user, -1);
  }

  /** Makes a user that has no key. An address that someone has used already is passed over. */
  createKeyless(seed: string): Profile {
    for (let attempt = 0; ; attempt++) {
      const user = derivedId(`${seed} ${attempt}`, 20);
      if (this.users.has(user) || this.profiles.has(user) || this.agents.has(user)) continue;
      this.users.add(user);
      return this.profile(user);
    }
  }
}
