import { views } from "@hl-replica/engine";
import { field } from "@hl-replica/protocol";
import { declare, declareForUser, declareMirrored, type InfoRequest } from "./declare.ts";
import { pastOf } from "./portfolio.ts";

/** The requests about vaults, staking, the bridge and governance. */
export const CHAIN_REQUESTS: Record<string, InfoRequest> = {
  exchangeStatus: declareMirrored("The time of the last block", {}, ({ books }) => {
    return { specialStatuses: null, time: books.time };
  }),

  vaultDetails: declare(
    "A vault, its past values and its 100 largest depositors",
    { vaultAddress: field.address, user: field.address.nullish() },
    async (readers, { vaultAddress, user }) => {
      const vault = readers.state.vaults.byAddress.get(vaultAddress);
      if (!vault) return null;
      const details = views.vaultDetails(readers.state, vault, user ?? null);
      return { ...details, ...(await pastOf(readers, vaultAddress)) };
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
