import type { Accumulators, HashCategory, HashScheme } from "@hl-replica/lthash";
import type { ActionResponse, UserFill } from "@hl-replica/protocol";
import { encodeElement, encodeResting } from "./element-encoder.ts";

/**
 * Adds one block's outcomes to the app hash, each as a MessagePack element. Most outcomes on
 * mainnet repeat, so equal ones are counted and expanded once.
 */
export class ResponseHasher {
  readonly #accumulators: Accumulators;
  readonly #scheme: HashScheme;
  readonly #orderErrors = new Map<string, { count: number }>();
  #cancels = 0;
  #successes = 0;

  constructor(accumulators: Accumulators, scheme: HashScheme) {
    this.#accumulators = accumulators;
    this.#scheme = scheme;
  }

  addResponse({ status, response }: ActionResponse): void {
    if (status === "err") {
      this.#add({ status: "err", success: false, error: response }, 1);
      return;
    }
    if (response.type === "default" || response.type === "setGlobal") {
      this.#successes++;
      return;
    }
    if (typeof response.data !== "object" || !("statuses" in response.data)) {
      this.#add(response.data, 1);
      return;
    }
    for (const outcome of response.data.statuses) {
      if (outcome === "success") this.#cancels++;
      else if (typeof outcome === "string") this.#add(outcome, 1);
      else if ("error" in outcome) this.#countError(outcome.error);
      else if ("resting" in outcome) this.#addResting(outcome.resting);
      else this.#add(outcome, 1);
    }
  }

  finish(fills: readonly UserFill[], categories: readonly HashCategory[]): void {
    for (const [at, fill] of fills.entries()) this.#add(fill, 1, categories[at]);
    for (const [error, { count }] of this.#orderErrors) this.#add({ error }, count);
    this.#add("success", this.#cancels);
    this.#add({ status: "success" }, this.#successes);
  }

  #addResting(resting: { oid: number; cloid?: string }): void {
    this.#accumulators.add("Na", encodeResting(resting), this.#scheme);
  }

  #countError(error: string): void {
    const seen = this.#orderErrors.get(error);
    if (seen) seen.count++;
    else this.#orderErrors.set(error, { count: 1 });
  }

  #add(element: unknown, times: number, category: HashCategory = "Na"): void {
    if (times === 0) return;
    this.#accumulators.add(category, encodeElement(element), this.#scheme, times);
  }
}
