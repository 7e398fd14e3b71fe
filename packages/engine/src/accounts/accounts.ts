import { type Address, derivedId } from "@hl-replica/protocol";
import { Agents } from "./agents.ts";
import { Nonces } from "./nonces.ts";
import { Profile } from "./profile.ts";

/** Who may act, and with which nonces. */
export class Accounts {
  /** An address becomes a user when it first receives funds. */
  readonly users = new Set<Address>();
  readonly profiles = new Map<Address, Profile>();
  readonly agents = new Agents();
  readonly nonces = new Nonces();
  /** Apart from the users' nonces, so that no user action can use up a validator's. */
  readonly validatorNonces = new Nonces();
  readonly displayNames = new Map<string, Address>();
  /** The users who share collateral and whose cash may be in the wrong place. */
  readonly unbalanced = new Set<Profile>();

  readonly hasRateLimits: boolean;

  constructor(hasRateLimits: boolean) {
    this.hasRateLimits = hasRateLimits;
  }

  profile(user: Address): Profile {
    let profile = this.profiles.get(user);
    if (!profile) {
      profile = new Profile(user);
      this.profiles.set(user, profile);
    }
    return profile;
  }

  /** For a query, which must not create the profile that it asks about. */
  peek(user: Address): Profile {
    return this.profiles.get(user) ?? new Profile(user);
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
