// Funding, the day's rewards and dust, or a wave of liquidations can concern a million users in one
// block. Indexing them all would stop the chain for many seconds, so the blocks that follow take a
// share each, and until then a user's entries are answered from memory. The shares go by count and
// not by the clock, so that every node and every restart writes the same.
import type { Address, Millis } from "@hl-replica/protocol";
import type { Activity } from "./activity.ts";
import { type Appraiser, type Sample, TOTALLED, usersIn } from "./portfolio.ts";

export const MAX_USERS_AT_ONCE = 5000;
/** They cost about as much as one of mainnet's blocks. */
export const USERS_PER_BLOCK = 250;
const MAX_WAITING_BLOCKS = 4;

export interface BlockActivity {
  readonly height: number;
  readonly time: Millis;
  readonly activity: Activity;
}

/** How many of a block's users have had their turn. */
export interface Turn {
  readonly height: number;
  readonly passed: number;
}

interface Waiting {
  readonly block: BlockActivity;
  readonly users: Iterator<Address>;
  passed: number;
}

export function isCrowded(activity: Activity): boolean {
  return crowdOf(activity) > MAX_USERS_AT_ONCE;
}

/** At least the number of its users. */
function crowdOf(activity: Activity): number {
  return TOTALLED.reduce((sum, kind) => sum + activity[kind].size, 0);
}

/** The crowded blocks whose users are not all in the index yet, oldest first. */
export class Backlog {
  /** Of the last block. */
  appraiser: Appraiser | undefined;
  #waiting: Waiting[] = [];

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  get isOverfull(): boolean {
    return this.#waiting.length > MAX_WAITING_BLOCKS;
  }

  get turns(): Turn[] {
    return this.#waiting.map(({ block: { height }, passed }) => ({ height, passed }));
  }

  add(block: BlockActivity, passed = 0): void {
    const users = usersIn(block.activity);
    for (let skipped = 0; skipped < passed; skipped++) users.next();
    this.#waiting.push({ block, users, passed });
  }

  /** The blocks that the user's totals lack. Totals are always brought up to date as a whole. */
  owedTo(user: Address, totals: Sample | undefined): BlockActivity[] {
    return this.#waiting
      .map(({ block }) => block)
      .filter(({ height }) => height > (totals?.height ?? 0))
      .filter(({ activity }) => TOTALLED.some((kind) => activity[kind].get(user)));
  }

  /** Gives the next users of the block that is nearest its end to `index`, then forgets them. */
  takeShare(index: (user: Address) => void): void {
    const left = ({ block, passed }: Waiting): number => crowdOf(block.activity) - passed;
    const [waiting] = this.#waiting.toSorted((a, b) => left(a) - left(b));
    for (let taken = 0; waiting && taken < USERS_PER_BLOCK; taken++) {
      const { done, value: user } = waiting.users.next();
      if (done) {
        this.#waiting = this.#waiting.filter((other) => other !== waiting);
        return;
      }
      index(user);
      waiting.passed++;
    }
  }

  clear(): void {
    this.#waiting = [];
  }
}
