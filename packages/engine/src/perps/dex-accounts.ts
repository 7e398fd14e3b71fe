import type { Address } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import type { Profile } from "../accounts/profile.ts";
import { invariant } from "../invariant.ts";
import type { PerpAccount } from "./account.ts";
import type { Perps } from "./perps.ts";
import { USER } from "./rows.ts";

/** One dex's accounts by user. A look-up wakes the user. */
export class DexAccounts {
  size = 0;
  /** Those that have a handle now. */
  readonly awake = new Map<Address, PerpAccount>();
  readonly #dex: Perps;
  readonly #users: Accounts;

  constructor(dex: Perps, users: Accounts) {
    this.#dex = dex;
    this.#users = users;
  }

  has(user: Address): boolean {
    return this.get(user) !== undefined;
  }

  get(user: Address): PerpAccount | undefined {
    return this.awake.get(user) ?? this.#of(this.#users.profiles.get(user));
  }

  at(row: number): PerpAccount {
    const account = this.#of(this.#users.profiles.withId(this.#dex.rows.accounts.int(row, USER)));
    invariant(account?.row === row, "an account's row is its owner's");
    return account;
  }

  /** Leaves its owner asleep if it was, so `use` must keep nothing of the account. */
  visit<Result>(row: number, use: (account: PerpAccount) => Result): Result {
    return this.#users.profiles.visit(this.#dex.rows.accounts.int(row, USER), () =>
      use(this.at(row)),
    );
  }

  /** It wakes everyone, so it is not for a large state. */
  *values(): Generator<PerpAccount> {
    const { rows } = this.#dex;
    for (let row = 1; row < rows.accounts.end; row++) {
      if (rows.dexOf(row) === this.#dex) yield this.at(row);
    }
  }

  #of(profile: Profile | undefined): PerpAccount | undefined {
    return profile?.perpAccounts.find(({ dex }) => dex === this.#dex);
  }
}
