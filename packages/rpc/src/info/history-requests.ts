import { type Fill, field } from "@hl-replica/protocol";
import { type HistoryReader, INTERVALS, type ListKind, type Span } from "@hl-replica/storage";
import { z } from "zod";
import type { EventReaders } from "../backend.ts";
import { aggregateByTime, groupOf } from "./aggregate-fills.ts";
import { declare, declareMirrored, type InfoRequest, marketOf, serverNull } from "./declare.ts";
import { pastOf } from "./portfolio.ts";

export const MAX_RECORDS = 2000;
const LEDGER_PAGE = { size: 500 };
const MAX_CANDLES = 20_000;
const RECENT_TRADES = 10;

const user = field.address;
const coin = z.string();
const aggregate = z.boolean().nullish();
const span = { startTime: field.uint.nullish(), endTime: field.uint.nullish() };

export const interval = z.custom<keyof typeof INTERVALS>(
  (name) => typeof name === "string" && Object.hasOwn(INTERVALS, name),
  `expected one of ${Object.keys(INTERVALS).join(", ")}`,
);

/** The requests that are answered from past events. */
export const HISTORY_REQUESTS: Record<string, InfoRequest> = {
  userFills: declareMirrored(
    "A user's latest 2,000 fills, newest first",
    { user, aggregateByTime: aggregate },
    ({ history }, request) => latestFills(history, request),
  ),

  userFillsByTime: declareMirrored(
    "A user's first 2,000 fills in a time range; with `reversed`, the last",
    { user, ...span, aggregateByTime: aggregate, reversed: z.boolean().nullish() },
    ({ history }, request) => pageOfFills(history, request),
  ),

  historicalOrders: declareMirrored(
    "A user's latest 2,000 order statuses",
    { user },
    latest("statuses"),
  ),
  twapHistory: declare("A user's latest 2,000 TWAP statuses", { user }, latest("twaps")),
  userTwapSliceFills: declareMirrored(
    "A user's latest 2,000 TWAP fills",
    { user },
    latest("twapFills"),
  ),

  userTwapSliceFillsByTime: declareMirrored(
    "A user's first 2,000 TWAP fills in a time range",
    { user, ...span },
    ({ history }, request) =>
      history.page("twapFills", request.user, request, { size: MAX_RECORDS }),
  ),

  userFunding: declare(
    "A user's first 500 funding payments in a time range",
    { user, ...span },
    ({ history }, request) => history.page("funding", request.user, request, LEDGER_PAGE),
  ),

  userNonFundingLedgerUpdates: declare(
    "A user's first 500 deposits, transfers and takeovers in a time range",
    { user, ...span },
    ({ history }, request) => history.page("ledger", request.user, request, LEDGER_PAGE),
  ),

  userBorrowLendInterest: declare(
    "A user's first 500 hourly interest amounts in a time range",
    { user, ...span },
    ({ history }, request) => history.page("interest", request.user, request, LEDGER_PAGE),
  ),

  delegatorHistory: declare("A user's latest 2,000 staking events", { user }, latest("staking")),
  delegatorRewards: declare("A user's latest 2,000 daily rewards", { user }, latest("rewards")),

  portfolio: declare(
    "A user's value, profit and volume over a day, a week, a month and all time",
    { user },
    async (readers, request) => (await pastOf(readers, request.user)).portfolio,
  ),

  fundingHistory: declare(
    "A market's first 500 hourly rates in a time range",
    { coin, ...span },
    (readers, request) =>
      readers.history.page("rates", marketOf(readers, request.coin).coin, request, LEDGER_PAGE),
  ),

  recentTrades: declareMirrored(
    "A market's latest 10 trades, newest first",
    { coin },
    (readers, request) =>
      readers.history.latest("trades", listed(readers, request.coin), RECENT_TRADES),
  ),

  candleSnapshot: declareMirrored(
    "A market's first 20,000 candles in a time range. `req` is `{coin, interval, startTime?, endTime?}`",
    { req: z.object({ coin, interval, ...span }) },
    (readers, { req }) => {
      // The candle that the range begins in is part of it.
      const from = req.startTime ?? 0;
      const range = { startTime: from - (from % INTERVALS[req.interval]), endTime: req.endTime };
      return readers.history.candles(listed(readers, req.coin), req.interval, range, MAX_CANDLES);
    },
  ),
};

function latest(kind: ListKind): (readers: EventReaders, request: { user: string }) => unknown {
  return ({ history }, request) => history.latest(kind, request.user, MAX_RECORDS);
}

interface FillQuery extends Span {
  readonly user: string;
  readonly aggregateByTime?: boolean | null | undefined;
  readonly reversed?: boolean | null | undefined;
}

/** Newest first. */
export async function latestFills(history: HistoryReader, query: FillQuery): Promise<Fill[]> {
  if (!query.aggregateByTime) return history.latest("fills", query.user, MAX_RECORDS);
  return (await pageOfFills(history, { ...query, reversed: true })).slice(0, MAX_RECORDS);
}

async function pageOfFills(history: HistoryReader, query: FillQuery): Promise<Fill[]> {
  const paging = { size: MAX_RECORDS, reverse: query.reversed ?? false };
  if (!query.aggregateByTime) return history.page("fills", query.user, query, paging);
  const fills = await history.page("fills", query.user, query, { ...paging, groupOf });
  // A joined fill has the starting position of its oldest part.
  return paging.reverse ? aggregateByTime(fills.reverse()).reverse() : aggregateByTime(fills);
}

function listed({ books }: EventReaders, name: string): string {
  if (!books.has(name)) throw serverNull("there is no market of that name");
  return name;
}
