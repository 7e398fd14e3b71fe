import { perpNamed, views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { declare, dex, dexOf, type InfoRequest, serverNull } from "./declare.ts";

const coin = z.string();

/** The requests about perps that are answered from the present state. */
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

  liquidatable: declare(
    "The accounts and isolated positions that are below maintenance",
    {},
    ({ state }) => views.liquidatable(state),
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
