// Mainnet's limits for each IP address, as its documentation gives them.
import { isRecord } from "@hl-replica/protocol";
import { RateLimiterMemory } from "rate-limiter-flexible";
import { HttpError } from "./http-error.ts";

const LIGHT_REQUESTS = new Set([
  "l2Book",
  "allMids",
  "clearinghouseState",
  "orderStatus",
  "spotClearinghouseState",
  "exchangeStatus",
]);

const COUNTED_REQUESTS = new Set([
  "recentTrades",
  "historicalOrders",
  "userFills",
  "userFillsByTime",
  "fundingHistory",
  "userFunding",
  "userNonFundingLedgerUpdates",
  "twapHistory",
  "userTwapSliceFills",
  "userTwapSliceFillsByTime",
  "delegatorHistory",
  "delegatorRewards",
]);

export const EXPLORER_WEIGHT = 40;

export function infoWeight(body: unknown): number {
  const type = typeOf(body);
  if (type === "userRole") return 60;
  return LIGHT_REQUESTS.has(type) ? 2 : 20;
}

/** What a long answer adds. */
export function answerWeight(body: unknown, answer: unknown): number {
  const type = typeOf(body);
  const count = Array.isArray(answer) ? answer.length : 0;
  if (type === "candleSnapshot") return Math.floor(count / 60);
  return COUNTED_REQUESTS.has(type) ? Math.floor(count / 20) : 0;
}

export function exchangeWeight(body: unknown): number {
  const action = isRecord(body) && isRecord(body.action) ? body.action : {};
  const batch = action.orders ?? action.cancels ?? action.modifies;
  return 1 + Math.floor((Array.isArray(batch) ? batch.length : 0) / 40);
}

function typeOf(body: unknown): string {
  return isRecord(body) && typeof body.type === "string" ? body.type : "";
}

/** What an address may use up in a minute. */
export class Allowance {
  readonly #limiter: RateLimiterMemory | null;

  /** Null for no limit. */
  constructor(points: number | null) {
    this.#limiter = points === null ? null : new RateLimiterMemory({ points, duration: 60 });
  }

  /** A refused request is not counted, so that a lighter one can still pass. */
  async take(ip: string, weight: number): Promise<void> {
    await this.#limiter?.consume(ip, weight).catch(async () => {
      await this.#limiter?.reward(ip, weight);
      throw new HttpError(429, null, "the IP address is over its rate limit");
    });
  }

  async add(ip: string, weight: number): Promise<void> {
    if (weight > 0) await this.#limiter?.penalty(ip, weight);
  }
}

/** The first five count over all of one IP address's sockets. */
export interface Limits {
  readonly connections: number;
  readonly subscriptions: number;
  readonly users: number;
  readonly postsUnderWay: number;
  readonly newConnections: Allowance;
  readonly messages: Allowance;
  readonly weight: Allowance;
  readonly evmRequests: Allowance;
}

export function createLimits(isLikeMainnet: boolean): Limits {
  const perMinute = (points: number): Allowance => new Allowance(isLikeMainnet ? points : null);
  const atOnce = isLikeMainnet
    ? { connections: 10, subscriptions: 1000, users: 10, postsUnderWay: 100 }
    : { connections: 10_000, subscriptions: 100_000, users: 100_000, postsUnderWay: 10_000 };
  return {
    ...atOnce,
    newConnections: perMinute(30),
    messages: perMinute(2000),
    weight: perMinute(1200),
    evmRequests: perMinute(100),
  };
}
