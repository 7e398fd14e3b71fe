import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { notSupported } from "../http-error.ts";
import { declare, dex, type InfoRequest, marketOf, serverNull } from "./declare.ts";

const user = field.address;

/** The requests about markets that are answered from the present state. */
export const MARKET_REQUESTS: Record<string, InfoRequest> = {
  meta: declare("Perp markets and margin tables", { dex }, ({ state }) => views.meta(state)),

  metaAndAssetCtxs: declare(
    "`meta`, and each market's prices, funding and volume",
    { dex },
    ({ state }) => [views.meta(state), views.assetCtxs(state)],
  ),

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
      if (state.spot.spotPairs.some(({ name }) => name === coin)) throw notSupported("spot books");
      return null;
    },
  ),

  marginTable: declare("One margin table", { id: field.uint, dex }, ({ state }, { id }) => {
    const table = views.marginTable(state, id);
    if (!table) throw serverNull(`there is no margin table ${id}`);
    return table;
  }),

  maxMarketOrderNtls: declare("The largest market order by leverage", {}, views.maxMarketOrderNtls),

  predictedFundings: declare("Each market's running funding rate", {}, ({ state }) =>
    views.predictedFundings(state),
  ),

  perpsAtOpenInterestCap: declare("The markets at their cap", { dex }, ({ state }) =>
    views.perpsAtOpenInterestCap(state),
  ),
};

/** The requests about one user that are answered from the present state. */
export const USER_REQUESTS: Record<string, InfoRequest> = {
  clearinghouseState: declare(
    "A user's margin and positions",
    { user, dex },
    ({ state }, request) => views.clearinghouseState(state, request.user),
  ),

  activeAssetData: declare(
    "A user's leverage and room to trade in one market",
    { user, coin: z.string() },
    (readers, request) =>
      views.activeAssetData(readers.state, request.user, marketOf(readers, request.coin)),
  ),

  openOrders: declare("A user's open orders, newest first", { user, dex }, ({ state }, request) =>
    views.openOrders(state, request.user),
  ),

  frontendOpenOrders: declare(
    "The same, with triggers and children in full",
    { user, dex },
    ({ state }, request) => views.userOrders(state, request.user),
  ),

  userFees: declare("A user's volume and fee rates", { user }, ({ state }, request) =>
    views.userFees(state, request.user),
  ),

  referral: declare("A user's referrer, code and rewards", { user }, ({ state }, request) =>
    views.referral(state, request.user),
  ),

  maxBuilderFee: declare(
    "The fee that a user has approved for a builder",
    { user, builder: field.address },
    ({ state }, request) => state.fees.peek(request.user).builders?.get(request.builder) ?? 0,
  ),

  approvedBuilders: declare(
    "The builders that a user has approved",
    { user },
    ({ state }, request) => [...(state.fees.peek(request.user).builders?.keys() ?? [])],
  ),
};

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
