import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { declare, declareForUser, type InfoRequest } from "./declare.ts";

/** The requests about vaults, staking, the bridge and governance. */
export const CHAIN_REQUESTS: Record<string, InfoRequest> = {
  vaultDetails: declare(
    "A vault and its 100 largest depositors. `portfolio` and `apr` are not kept",
    { vaultAddress: field.address, user: field.address.nullish() },
    ({ state }, { vaultAddress, user }) => {
      const vault = state.vaults.byAddress.get(vaultAddress);
      return vault ? views.vaultDetails(state, vault, user ?? null) : null;
    },
  ),

  vaultSummaries: declare("Every vault", {}, ({ state }) => views.vaultSummaries(state)),
  userVaultEquities: declareForUser("What a user has in vaults", views.userVaultEquities),
  leadingVaults: declareForUser("The open vaults that a user leads", views.leadingVaults),
  delegations: declareForUser("A user's delegations", views.delegations),
  delegatorSummary: declareForUser("A user's staking balances", views.delegatorSummary),
  validatorSummaries: declare("Every validator", {}, ({ state }) =>
    views.validatorSummaries(state),
  ),

  validatorL1Votes: declare(
    "The last day's votes on delistings, outcomes and AQAv2",
    {},
    ({ state }) => views.validatorL1Votes(state),
  ),

  gossipPriorityAuctionStatus: declare("The gossip slots' holders and auctions", {}, ({ state }) =>
    views.gossipPriorityAuctionStatus(state),
  ),

  governanceState: declare(
    "The epoch, voted settings, proposals and latest voted app hash. Mainnet lacks this request",
    {},
    ({ state }) => views.governanceState(state),
  ),

  bridgeState: declare(
    "Pending withdrawals and the bridge's validator set. Mainnet lacks this request",
    {},
    ({ state }) => views.bridgeState(state),
  ),
};
