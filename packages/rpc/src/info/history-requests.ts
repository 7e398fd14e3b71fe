import { type Fill, field } from "@hl-replica/protocol";
import { z } from "zod";
import { aggregateByTime } from "./aggregate-fills.ts";
import { declare, type InfoRequest, marketOf } from "./declare.ts";

const MAX_RECORDS = 2000;
const MAX_PAGE = 500;

const user = field.address;
const aggregate = z.boolean().nullish();
const range = { startTime: field.uint.nullish(), endTime: field.uint.nullish() };

interface Range {
  readonly startTime?: number | null | undefined;
  readonly endTime?: number | null | undefined;
}

/** The requests that are answered from past events. */
export const HISTORY_REQUESTS: Record<string, InfoRequest> = {
  userFills: declare(
    "A user's latest 2,000 fills, newest first",
    { user, aggregateByTime: aggregate },
    ({ history }, request) =>
      latest(shown(history.fills.of(request.user), request.aggregateByTime)),
  ),

  userFillsByTime: declare(
    "A user's first 2,000 fills in a time range; with `reversed`, the last",
    { user, ...range, aggregateByTime: aggregate, reversed: z.boolean().nullish() },
    ({ history }, request) => {
      const fills = shown(within(history.fills.of(request.user), request), request.aggregateByTime);
      return request.reversed ? latest(fills) : fills.slice(0, MAX_RECORDS);
    },
  ),

  orderStatus: declare(
    "An order's latest status, by oid or cloid",
    { user, oid: z.union([field.uint, field.cloid]) },
    ({ history }, request) => {
      const order = history.orders.find(request.user, request.oid);
      return order ? { status: "order", order } : { status: "unknownOid" };
    },
  ),

  historicalOrders: declare(
    "A user's latest 2,000 order statuses",
    { user },
    ({ history }, request) => latest(history.statuses.of(request.user)),
  ),

  twapHistory: declare("A user's latest 2,000 TWAP statuses", { user }, ({ history }, request) =>
    latest(history.twaps.of(request.user)),
  ),

  userTwapSliceFills: declare(
    "A user's latest 2,000 TWAP fills",
    { user },
    ({ history }, request) => {
      const slices = history.fills
        .of(request.user)
        .filter(({ twapId }) => typeof twapId === "number");
      return latest(slices).map((fill) => ({ fill, twapId: fill.twapId }));
    },
  ),

  userFunding: declare(
    "A user's first 500 funding payments in a time range",
    { user, ...range },
    ({ history }, request) => page(history.funding.of(request.user), request),
  ),

  userNonFundingLedgerUpdates: declare(
    "A user's first 500 deposits, transfers and takeovers in a time range",
    { user, ...range },
    ({ history }, request) => page(history.ledger.of(request.user), request),
  ),

  delegatorHistory: declare(
    "A user's latest 2,000 staking events",
    { user },
    ({ history }, request) => latest(history.staking.of(request.user)),
  ),

  delegatorRewards: declare(
    "A user's latest 2,000 daily rewards",
    { user },
    ({ history }, request) => latest(history.rewards.of(request.user)),
  ),

  fundingHistory: declare(
    "A market's first 500 hourly rates in a time range",
    { coin: z.string(), ...range },
    (readers, request) =>
      page(readers.history.rates.of(marketOf(readers, request.coin).coin), request),
  ),
};

function shown(fills: Fill[], isAggregated: boolean | null | undefined): Fill[] {
  return isAggregated ? aggregateByTime(fills) : fills;
}

function latest<Entry>(entries: readonly Entry[]): Entry[] {
  return entries.slice(-MAX_RECORDS).reverse();
}

function within<Entry extends { time: number }>(entries: readonly Entry[], range: Range): Entry[] {
  const { startTime, endTime } = range;
  return entries.filter(({ time }) => time >= (startTime ?? 0) && time <= (endTime ?? time));
}

function page<Entry extends { time: number }>(entries: readonly Entry[], range: Range): Entry[] {
  return within(entries, range).slice(0, MAX_PAGE);
}
