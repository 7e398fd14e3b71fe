import type { Limits } from "../rate-limits.ts";

/** What the sockets of one IP address hold at the moment. */
export class Usage {
  connections = 0;
  postsUnderWay = 0;
  #subscriptions = 0;
  readonly #byUser = new Map<string, number>();

  /** Why it cannot have one more subscription, or null if it now has it. */
  addSubscription(user: string | null, limits: Limits): string | null {
    if (this.#subscriptions >= limits.subscriptions) {
      return `Cannot have more than ${limits.subscriptions} subscriptions`;
    }
    if (user !== null) {
      const count = this.#byUser.get(user) ?? 0;
      if (count === 0 && this.#byUser.size >= limits.users) {
        return `Cannot track more than ${limits.users} total users`;
      }
      this.#byUser.set(user, count + 1);
    }
    this.#subscriptions++;
    return null;
  }

  removeSubscription(user: string | null): void {
    this.#subscriptions--;
    if (user === null) return;
    const count = (this.#byUser.get(user) ?? 0) - 1;
    if (count > 0) this.#byUser.set(user, count);
    else this.#byUser.delete(user);
  }
}
