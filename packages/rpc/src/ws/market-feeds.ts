import { deflateRawSync } from "node:zlib";
import { perpNamed, views } from "@hl-replica/engine";
import { field, stringifyJson } from "@hl-replica/protocol";
import { z } from "zod";
import type { EventReaders, Readers } from "../backend.ts";
import { HttpError } from "../http-error.ts";
import { dexOf } from "../info/declare.ts";
import { interval } from "../info/history-requests.ts";
import { readAggregation } from "../info/order-requests.ts";
import {
  type Channel,
  declare,
  declareMirrored,
  type Feed,
  ifAny,
  message,
  viewChannel,
} from "./declare.ts";

const FIRST_TRADES = 30;
const FAST_DEPTH = 5;

const coin = z.string();
export const dex = z
  .string()
  .nullish()
  .transform((name) => name ?? "");
const optionalCount = field.uint.nullable().default(null);

/** Mainnet drops the connection for it. */
export class UnknownCoin extends HttpError {
  constructor() {
    super(500, null, "there is no market of that name");
  }
}

export const MARKET_FEEDS: Record<string, Feed> = {
  l2Book: declareMirrored(
    "A book's best 20 levels, or 5 if `fast`",
    {
      coin,
      nSigFigs: optionalCount,
      mantissa: optionalCount,
      fast: z.boolean().nullish().transform(Boolean),
    },
    (terms, readers) => {
      mustList(readers, terms.coin);
      const aggregation = readAggregation(terms);
      return viewChannel("l2Book", ({ books }) => ({
        ...books.l2Book(terms.coin, aggregation, terms.fast ? FAST_DEPTH : views.BOOK_DEPTH),
        fast: terms.fast || undefined,
      }));
    },
  ),

  bbo: declareMirrored(
    "The best bid and ask, in each block that changes them",
    { coin },
    (terms, readers) => {
      mustList(readers, terms.coin);
      return bboChannel(terms.coin, readers);
    },
  ),

  trades: declareMirrored("The last 30 trades, then each block's", { coin }, (terms, readers) => {
    mustList(readers, terms.coin);
    const send = (trades: unknown[]): string => message("trades", trades);
    return {
      first: async ({ history }) =>
        ifAny((await history.latest("trades", terms.coin, FIRST_TRADES)).reverse(), send),
      onNews: ({ activity }) => ifAny(activity.trades.get(terms.coin), send),
    };
  }),

  candle: declareMirrored(
    "The last candle, then each change",
    { interval, coin },
    (terms, readers) => {
      mustList(readers, terms.coin);
      const send = (candle: object | undefined): string[] =>
        candle ? [message("candle", candle)] : [];
      return {
        first: async ({ history }) => send(await history.lastCandle(terms.coin, terms.interval)),
        onNews: (news) => send(news.candle(terms.coin, terms.interval)),
      };
    },
  ),

  allMids: declare("As the request", { dex: z.string().nullish() }, (terms) =>
    viewChannel("allMids", (readers) => ({
      dex: terms.dex || undefined,
      mids: views.allMids(readers.state, dexOf(readers, terms)),
    })),
  ),

  activeAssetCtx: declare(
    "One market's prices and volume. A spot market's channel is `activeSpotAssetCtx`",
    { coin },
    (terms, readers) => {
      mustList(readers, terms.coin);
      const perp = perpNamed(readers.state, terms.coin);
      return viewChannel(perp ? "activeAssetCtx" : "activeSpotAssetCtx", ({ state }) => ({
        coin: terms.coin,
        ctx: perp ? views.assetCtx(perp, state.time) : views.spotAssetCtxOf(state, terms.coin),
      }));
    },
  ),

  assetCtxs: declare("The same for each market of a dex", { dex }, (terms) =>
    viewChannel("assetCtxs", (readers) => ({
      dex: terms.dex,
      ctxs: views.assetCtxs(readers.state, dexOf(readers, terms)),
    })),
  ),

  allDexsAssetCtxs: declare("The same for every dex", {}, () =>
    viewChannel("allDexsAssetCtxs", ({ state }) => ({
      ctxs: state.dexes.all.map((each) => [each.name, views.assetCtxs(state, each)]),
    })),
  ),

  spotAssetCtxs: declare("The same for spot pairs and outcomes", {}, () =>
    viewChannel("spotAssetCtxs", ({ state }) => views.spotAssetCtxs(state)),
  ),

  fastAssetCtxs: declare(
    "Every mark and mid, then those that change; deflated, in base64",
    {},
    fastCtxChannel,
  ),

  outcomeMetaUpdates: declare(
    "Outcomes and questions as they are created and settled",
    {},
    (_, { state }) => {
      let known = views.outcomeMeta(state);
      return {
        onNews(_news, readers) {
          const before = known;
          known = views.outcomeMeta(readers.state);
          return ifAny(outcomeUpdates(before, known), (updates) =>
            message("outcomeMetaUpdates", { updates }),
          );
        },
      };
    },
  ),

  // The explorer's two feeds have no envelope.
  explorerBlock: declare("Each block's summary", {}, () => ({
    onNews: ({ explored }) => ifAny(explored && [explored.summary], stringifyJson),
  })),

  explorerTxs: declare("Each block's actions", {}, () => ({
    onNews: (news) => ifAny(news.transactions(), stringifyJson),
  })),
};

function mustList({ books }: EventReaders, name: string): void {
  if (!books.has(name)) throw new UnknownCoin();
}

function bboChannel(name: string, opening: EventReaders): Channel {
  const best = ({ books }: EventReaders): unknown[] =>
    books.l2Book(name, null, 1)?.levels.map(([level]) => level ?? null) ?? [];
  const send = (readers: EventReaders): string[] => [
    message("bbo", { coin: name, time: readers.books.time, bbo: best(readers) }),
  ];
  let last = JSON.stringify(best(opening));
  return {
    first: send,
    onNews({ events }, readers) {
      if (!events.bookDiffs?.length) return [];
      const before = last;
      last = JSON.stringify(best(readers));
      return last === before ? [] : send(readers);
    },
  };
}

function fastCtxChannel(): Channel<Readers> {
  const send = (entries: [string, object][]): string => {
    const packed = deflateRawSync(JSON.stringify(Object.fromEntries(entries)));
    return message("fastAssetCtxs", packed.toString("base64"));
  };
  let known = new Map<string, views.FastCtx>();
  return {
    first: () => [send([...known])],
    refresh({ state }) {
      const before = known;
      known = views.fastAssetCtxs(state);
      const changes = [...known].flatMap(([name, ctx]): [string, object][] => {
        const markPx = ctx.markPx === before.get(name)?.markPx ? undefined : ctx.markPx;
        const midPx = ctx.midPx === before.get(name)?.midPx ? undefined : ctx.midPx;
        return markPx === undefined && midPx === undefined ? [] : [[name, { markPx, midPx }]];
      });
      return ifAny(changes, send);
    },
  };
}

function outcomeUpdates(before: views.OutcomeMeta, after: views.OutcomeMeta): object[] {
  const missingFrom = <Spec>(
    others: Spec[],
    specs: Spec[],
    idOf: (spec: Spec) => unknown,
  ): Spec[] => {
    const ids = new Set(others.map(idOf));
    return specs.filter((spec) => !ids.has(idOf(spec)));
  };
  const created = missingFrom(before.outcomes, after.outcomes, ({ outcome }) => outcome);
  const settled = missingFrom(after.outcomes, before.outcomes, ({ outcome }) => outcome);
  const updated = missingFrom(before.questions, after.questions, stringifyJson);
  const ended = missingFrom(after.questions, before.questions, ({ question }) => question);
  return [
    ...settled.map(({ outcome }) => ({ outcomeSettled: { outcome } })),
    ...ended.map(({ question }) => ({ questionSettled: { question } })),
    ...created.map((outcomeCreated) => ({ outcomeCreated })),
    ...updated.map((questionUpdated) => ({ questionUpdated })),
  ];
}
