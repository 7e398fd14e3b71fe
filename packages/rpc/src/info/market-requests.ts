import { marketNamed, perpNamed, views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { declare, dex, dexOf, type InfoRequest, serverNull } from "./declare.ts";

const coin = z.string();

/** The requests about perps and books that are answered from the present state. */
export const MARKET_REQUESTS: Record<string, InfoRequest> = {
  meta: declare("A dex's markets and margin tables", { dex }, (readers, request) =>
    views.meta(dexOf(readers, request)),
  ),

  metaAndAssetCtxs: declare(
    "`meta`, and each market's prices, funding and volume",
    { dex },
    (readers, request) => {
      const perps = dexOf(readers, request);
      return [views.meta(perps), views.assetCtxs(readers.state, perps)];
    },
  ),

  allPerpMetas: declare("`meta` of every dex", {}, ({ state }) => state.dexes.all.map(views.meta)),

  allMids: declare(
    "The mid prices of a dex; with the main one, spot pairs and outcomes too",
    { dex },
    (readers, request) => views.allMids(readers.state, dexOf(readers, request)),
  ),

  l2Book: declare(
    "The best 20 levels of each side of any market, exact or aggregated",
    { coin, nSigFigs: field.uint.nullish(), mantissa: field.uint.nullish() },
    ({ state }, { nSigFigs, mantissa, ...request }) => {
      const aggregation = readAggregation(nSigFigs ?? null, mantissa ?? null);
      const market = marketNamed(state, request.coin);
      return market ? views.l2Book(market, state.time, aggregation) : null;
    },
  ),

  marginTable: declare("One margin table", { id: field.uint, dex }, (readers, request) => {
    const table = views.marginTable(dexOf(readers, request), request.id);
    if (!table) throw serverNull(`there is no margin table ${request.id}`);
    return table;
  }),

  maxMarketOrderNtls: declare("The largest market order by leverage", {}, views.maxMarketOrderNtls),

  predictedFundings: declare("The running funding rates of the main dex", {}, ({ state }) =>
    views.predictedFundings(state),
  ),

  perpsAtOpenInterestCap: declare("The markets at their cap", { dex }, (readers, request) =>
    views.perpsAtOpenInterestCap(readers.state, dexOf(readers, request)),
  ),

  perpDexs: declare("The perp dexes. The main one is `null`", {}, ({ state }) =>
    views.perpDexs(state),
  ),

  perpDexLimits: declare("A HIP-3 dex's caps", { dex }, (readers, request) =>
    views.perpDexLimits(dexOf(readers, request)),
  ),

  perpDexStatus: declare("The collateral in a dex", { dex }, (readers, request) =>
    views.perpDexStatus(dexOf(readers, request)),
  ),

  perpDeployAuctionStatus: declare("The auction for HIP-3 assets", {}, ({ state }) =>
    views.auctionStatus(state, state.dexes.auction),
  ),

  perpAnnotation: declare("What a deployer says of an asset", { coin }, ({ state }, request) =>
    views.perpAnnotation(perpNamed(state, request.coin)),
  ),

  perpCategories: declare("Each annotated asset's category", {}, ({ state }) =>
    views.perpCategories(state),
  ),

  perpConciseAnnotations: declare("The annotations without their descriptions", {}, ({ state }) =>
    views.perpConciseAnnotations(state),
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
