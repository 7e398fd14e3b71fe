import * as accounts from "../accounts/snapshot.ts";
import * as bridge from "../bridge/snapshot.ts";
import * as evmLink from "../evm-link/snapshot.ts";
import * as fees from "../fees/snapshot.ts";
import * as governance from "../governance/snapshot.ts";
import * as hip3 from "../hip3/snapshot.ts";
import * as lending from "../lending/snapshot.ts";
import * as orders from "../orders/snapshot.ts";
import * as timers from "../orders/timer-snapshot.ts";
import * as outcomes from "../outcomes/snapshot.ts";
import { perpMarkets } from "../perps/market-snapshot.ts";
import { priceFeeds } from "../perps/prices/snapshot.ts";
import * as perps from "../perps/snapshot.ts";
import * as spot from "../spot/snapshot.ts";
import * as tokens from "../spot/token-snapshot.ts";
import * as staking from "../staking/snapshot.ts";
import * as vaults from "../vaults/snapshot.ts";
import { accumulators, exchange, type Opening } from "./exchange.ts";
import type { AnySection, OpeningSection } from "./section.ts";

export const OPENING_SECTIONS: { [Name in keyof Opening]: OpeningSection<Opening[Name][number]> } =
  {
    exchange,
    tokens: tokens.tokens,
    dexes: hip3.dexes,
    staking: staking.staking,
  };

/** The keys are stored. A section refers only to what those above it have made. */
export const SECTIONS: Readonly<Record<string, AnySection>> = {
  accumulators,

  users: accounts.users,
  profiles: accounts.profiles,
  agents: accounts.agents,
  nonces: accounts.nonces,
  validatorNonces: accounts.validatorNonces,

  tokenLaunches: tokens.launches,
  genesisBalances: tokens.genesisBalances,
  genesisBlacklists: tokens.genesisBlacklists,
  auctions: spot.auctions,
  spotPairs: spot.pairs,
  hyperliquidity: spot.strategies,
  perpMarkets,
  priceFeeds,
  outcomeTemplates: outcomes.templates,
  outcomes: outcomes.outcomes,
  questions: outcomes.questions,
  recurringOutcomes: outcomes.series,

  perpAccounts: perps.accounts,
  positions: perps.positions,
  riskWatches: perps.riskWatches,
  liquidatorPrincipals: hip3.principals,
  spotHoldings: spot.holdings,

  restingOrders: orders.resting,
  orderSequences: orders.sequences,
  waitingOrders: orders.waiting,
  orderFamilies: orders.families,
  twaps: timers.twaps,
  twapSlices: timers.twapSlices,
  scheduledCancels: timers.scheduledCancels,
  firedCancels: timers.firedCancels,

  // Loading an order adds to a hold and stirs its market, so these two must have the last word.
  spotBalances: spot.balances,
  stirredMarkets: spot.stirred,

  exchangeVolumes: fees.exchangeVolumes,
  feeAccounts: fees.accounts,
  referrals: fees.referrals,
  vaults: vaults.vaults,
  vaultFollowers: vaults.followers,
  followedVaults: vaults.followed,
  reserves: lending.reserves,
  loans: lending.loans,

  validators: staking.validators,
  activeValidators: staking.activeSet,
  stakes: staking.stakes,
  delegations: staking.delegations,
  unstaking: staking.unstaking,
  stakingLinks: staking.links,
  forfeits: staking.forfeits,

  governance: governance.governance,
  gossipSlots: governance.gossipSlots,
  ballots: governance.ballots,
  proposals: governance.proposals,
  bridge: bridge.validatorSets,
  creditedDeposits: bridge.deposits,
  withdrawals: bridge.withdrawals,
  evmOutbox: evmLink.outbox,
  evmLink: evmLink.link,
  delayedActions: evmLink.delayed,
};
