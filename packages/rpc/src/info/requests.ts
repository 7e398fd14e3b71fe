import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { notSupported } from "../http-error.ts";
import { aggregateByTime } from "./aggregate-fills.ts";
import { declare, dex, type InfoRequest, serverNull } from "./declare.ts";

const MAX_FILLS = 2000;

const user = field.address;

/** Every `/info` type that is served: its fields, its answer and its line in the reference. */
export const INFO_REQUESTS: ReadonlyMap<string, InfoRequest> = new Map(
  Object.entries({
    meta: declare("Perp markets and margin tables", { dex }, ({ state }) => views.meta(state)),

    spotMeta: declare("Spot tokens and pairs", {}, ({ state }) => views.spotMeta(state)),

    perpDexs: declare("The perp dexes: only the main one, which is `null`", {}, () => [null]),

    allMids: declare("The mid price of every perp", { dex }, ({ state }) => views.allMids(state)),

    l2Book: declare(
      "The best 20 levels of each side, exact or aggregated",
      { coin: z.string(), nSigFigs: field.uint.nullish(), mantissa: field.uint.nullish() },
      ({ state }, { coin, nSigFigs, mantissa }) => {
        const aggregation = readAggregation(nSigFigs ?? null, mantissa ?? null);
        const market = state.perps.marketOf(coin);
        if (market) return views.l2Book(market, state.time, aggregation);
        if (state.spot.spotPairs.some(({ name }) => name === coin))
          throw notSupported("spot books");
        return null;
      },
    ),

    openOrders: declare("A user's open orders, newest first", { user, dex }, ({ state }, request) =>
      views.openOrders(state, request.user),
    ),

    clearinghouseState: declare(
      "A user's margin and positions",
      { user, dex },
      ({ state }, request) => views.clearinghouseState(state, request.user),
    ),

    userFills: declare(
      "A user's latest 2,000 fills, newest first",
      { user, aggregateByTime: z.boolean().nullish() },
      ({ history }, request) => {
        const fills = history.fills.of(request.user);
        const shown = request.aggregateByTime ? aggregateByTime(fills) : fills;
        return shown.slice(-MAX_FILLS).reverse();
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
  }),
);

function readAggregation(
  nSigFigs: number | null,
  mantissa: number | null,
): { nSigFigs: number; mantissa: number } | null {
  if (mantissa !== null && (nSigFigs !== 5 || ![1, 2, 5].includes(mantissa))) {
    throw serverNull("mantissa must be 1, 2 or 5, and needs nSigFigs 5");
  }
  if (nSigFigs === null) return null;
  if (nSigFigs < 2 || nSigFigs > 5) throw serverNull("nSigFigs must be from 2 to 5");
  return { nSigFigs, mantissa: mantissa ?? 1 };
}
