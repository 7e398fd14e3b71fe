import { ACCOUNT_FEEDS } from "./account-feeds.ts";
import type { Feed } from "./declare.ts";
import { MARKET_FEEDS } from "./market-feeds.ts";
import { USER_FEEDS } from "./user-feeds.ts";

/** Every subscription type: its fields, its messages and its line in the reference. */
export const FEEDS: ReadonlyMap<string, Feed> = new Map(
  Object.entries({ ...MARKET_FEEDS, ...ACCOUNT_FEEDS, ...USER_FEEDS }),
);
