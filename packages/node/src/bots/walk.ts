import { Dice } from "./dice.ts";
import type { Venue } from "./venues.ts";

/** The part of the way back to its first price that each move makes: half in about 80 minutes. */
const PULL = 1 / 2400;

interface Path {
  readonly start: number;
  readonly price: number;
}

/** What the bots take each market to be worth, in dollars. It begins at the chain's own price. */
export class Walk {
  readonly #paths: Map<string, Path>;
  readonly held: Set<string>;

  constructor(held: Iterable<string>, paths: Iterable<[string, Path]> = []) {
    this.held = new Set(held);
    this.#paths = new Map(paths);
  }

  copy(): Walk {
    return new Walk(this.held, this.#paths);
  }

  priceOf(venue: Venue): number {
    return this.#pathOf(venue).price;
  }

  hold(name: string, price: number): void {
    this.held.add(name);
    this.#paths.set(name, { start: price, price });
  }

  move(venues: readonly Venue[], seed: number, turn: number): void {
    for (const venue of new Map(venues.map((each) => [each.name, each])).values()) {
      if (this.held.has(venue.name)) continue;
      const { start, price } = this.#pathOf(venue);
      const shock = venue.temper.volatility * new Dice(seed, `move ${venue.name} ${turn}`).normal();
      const moved = price * Math.exp(shock - PULL * Math.log(price / start));
      this.#paths.set(venue.name, { start, price: moved });
    }
  }

  #pathOf({ name, price }: Venue): Path {
    const path = this.#paths.get(name) ?? { start: price, price };
    this.#paths.set(name, path);
    return path;
  }
}
