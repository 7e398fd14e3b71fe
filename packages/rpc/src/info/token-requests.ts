import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { declare, declareForUser, type InfoRequest, serverNull } from "./declare.ts";

const token = field.uint;

/** The requests about spot tokens, outcomes and lending. */
export const TOKEN_REQUESTS: Record<string, InfoRequest> = {
  spotMeta: declare("Spot tokens and pairs", {}, ({ state }) => views.spotMeta(state)),

  spotMetaAndAssetCtxs: declare(
    "`spotMeta`, and the prices and volume of each pair and outcome side",
    {},
    ({ state }) => [views.spotMeta(state), views.spotAssetCtxs(state)],
  ),

  tokenDetails: declare(
    "A token's supply, price and genesis",
    { tokenId: field.bytes16 },
    ({ state }, { tokenId }) => {
      const found = state.spot.listTokens().find(({ terms }) => terms.tokenId === tokenId);
      return found ? views.tokenDetails(state, found) : null;
    },
  ),

  spotDeployState: declareForUser(
    "A user's unfinished deployments, and the auction for tokens",
    views.spotDeployState,
  ),

  spotPairDeployAuctionStatus: declare("The auction for further pairs", {}, ({ state }) =>
    views.auctionStatus(state, state.spot.pairAuction),
  ),

  alignedQuoteTokenInfo: declare("What an aligned token owes", { token }, ({ state }, request) => {
    const found = state.spot.tokens.get(request.token);
    return found ? views.alignedQuoteTokenInfo(state, found) : null;
  }),

  outcomeMeta: declare("Live outcomes and questions", {}, ({ state }) => views.outcomeMeta(state)),

  settledOutcome: declare("How an outcome settled", { outcome: field.uint }, ({ state }, request) =>
    views.settledOutcome(state, request.outcome),
  ),

  outcomeTemplates: declare("What deployers can make outcomes from", {}, ({ state }) =>
    views.outcomeTemplates(state),
  ),

  borrowLendReserveState: declare(
    "One reserve's totals and rates",
    { token },
    ({ state }, request) => {
      const found = state.spot.tokens.get(request.token);
      const reserve = found && state.lending.reserves.get(found);
      if (!reserve) throw serverNull(`token ${request.token} has no reserve`);
      return views.reserveState(state, reserve);
    },
  ),

  allBorrowLendReserveStates: declare("The same for every reserve", {}, ({ state }) =>
    [...state.lending.reserves].map(([{ index }, reserve]) => [
      index,
      views.reserveState(state, reserve),
    ]),
  ),

  borrowLendUserState: declareForUser(
    "A user's supply, debt and health",
    views.borrowLendUserState,
  ),
};
