// An hour's funding is by market, and history wants it by user. Mainnet's has millions of rows, so
// a user's entries are made only when someone asks for them.
import {
  type Address,
  type FundingDelta,
  FundingPayments,
  type Hex,
  type Millis,
} from "@hl-replica/protocol";
import type { Entries } from "./activity.ts";

/** One dex's payments. */
interface DeltasByUser {
  get(user: Address): FundingDelta[] | undefined;
  /** In the order of their first rows. */
  keys(): Iterable<Address>;
}

/** A block's funding payments, by user. */
export class FundingLists {
  /** The number of payments. */
  size = 0;
  readonly #events: { time: Millis; hash: Hex; deltas: DeltasByUser }[] = [];
  /** Indexing a user asks three times. */
  #last: { user: Address; entries: Entries["funding"][] | undefined } | null = null;

  add(time: Millis, hash: Hex, deltas: FundingPayments | readonly FundingDelta[]): void {
    this.size += deltas.length;
    const byUser = deltas instanceof FundingPayments ? new RowsByUser(deltas) : grouped(deltas);
    this.#events.push({ time, hash, deltas: byUser });
  }

  get(user: Address): Entries["funding"][] | undefined {
    if (this.#last?.user !== user) this.#last = { user, entries: this.#entriesOf(user) };
    return this.#last.entries;
  }

  #entriesOf(user: Address): Entries["funding"][] | undefined {
    const entries: Entries["funding"][] = [];
    for (const { time, hash, deltas } of this.#events) {
      for (const paid of deltas.get(user) ?? []) {
        const { coin, funding_amount: usdc, szi, funding_rate: fundingRate } = paid;
        const delta = { type: "funding", coin, usdc, szi, fundingRate, nSamples: null } as const;
        entries.push({ time, hash, delta });
      }
    }
    return entries.length > 0 ? entries : undefined;
  }

  /** A user comes once for each dex. */
  *keys(): Generator<Address> {
    for (const { deltas } of this.#events) yield* deltas.keys();
  }
}

function grouped(deltas: readonly FundingDelta[]): DeltasByUser {
  const lists = new Map<Address, FundingDelta[]>();
  for (const delta of deltas) lists.set(delta.user, [...(lists.get(delta.user) ?? []), delta]);
  return lists;
}

/** Chains each user's rows. A link is a row plus one, and zero ends the chain. */
class RowsByUser implements DeltasByUser {
  readonly #payments: FundingPayments;
  readonly #first: Int32Array;
  readonly #next: Int32Array;

  constructor(payments: FundingPayments) {
    const { addresses, users } = payments.columns;
    const [first, next] = [new Int32Array(addresses.size), new Int32Array(users.length)];
    for (let row = users.length - 1; row >= 0; row--) {
      const id = users[row] ?? 0;
      next[row] = first[id] ?? 0;
      first[id] = row + 1;
    }
    this.#payments = payments;
    this.#first = first;
    this.#next = next;
  }

  get(user: Address): FundingDelta[] {
    const { addresses, markets } = this.#payments.columns;
    const deltas: FundingDelta[] = [];
    let link = this.#first[addresses.idOf(user)] ?? 0;
    for (const market of markets) {
      if (link === 0) break;
      if (link > market.end) continue;
      deltas.push(this.#payments.deltaAt(market, link - 1));
      link = this.#next[link - 1] ?? 0;
    }
    return deltas;
  }

  *keys(): Generator<Address> {
    const { addresses, users } = this.#payments.columns;
    for (let row = 0; row < users.length; row++) {
      const id = users[row] ?? 0;
      if (this.#first[id] === row + 1) yield addresses.addressOf(id);
    }
  }
}
