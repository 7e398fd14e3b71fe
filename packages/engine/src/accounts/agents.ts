import type { Address, Millis } from "@hl-replica/protocol";

/** An API wallet: a key that signs L1 actions for a user. */
export interface Agent {
  readonly address: Address;
  readonly user: Address;
  /** Empty for the user's one unnamed agent. */
  readonly name: string;
  readonly validUntil: Millis | null;
}

/** An expired agent counts as absent, and is dropped when its user or address is next approved. */
export class Agents {
  readonly #byAddress = new Map<Address, Agent>();
  readonly #byUser = new Map<Address, Agent[]>();

  at(address: Address, now: Millis): Agent | undefined {
    const agent = this.#byAddress.get(address);
    return agent && isLive(agent, now) ? agent : undefined;
  }

  of(user: Address, now: Millis): Agent[] {
    return (this.#byUser.get(user) ?? []).filter((agent) => isLive(agent, now));
  }

  /** Expired ones too. */
  has(address: Address): boolean {
    return this.#byAddress.has(address);
  }

  /** Oldest first, and expired ones too. */
  all(): Iterable<Agent> {
    return this.#byAddress.values();
  }

  removeAllOf(user: Address): void {
    for (const agent of this.#byUser.get(user) ?? []) this.#remove(agent);
  }

  /** Takes the place of the user's agent of the same name. */
  register(agent: Agent, now: Millis): void {
    const previous = this.#byAddress.get(agent.address);
    if (previous) this.#remove(previous);
    for (const other of this.#byUser.get(agent.user) ?? []) {
      if (other.name === agent.name || !isLive(other, now)) this.#remove(other);
    }
    this.#byAddress.set(agent.address, agent);
    this.#byUser.set(agent.user, [...this.of(agent.user, now), agent]);
  }

  #remove(agent: Agent): void {
    this.#byAddress.delete(agent.address);
    const others = (this.#byUser.get(agent.user) ?? []).filter((other) => other !== agent);
    if (others.length > 0) this.#byUser.set(agent.user, others);
    else this.#byUser.delete(agent.user);
  }
}

function isLive({ validUntil }: Agent, now: Millis): boolean {
  return validUntil === null || now <= validUntil;
}
