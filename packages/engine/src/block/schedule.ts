import { HOUR, type Millis, SECOND } from "@hl-replica/protocol";
import { runDelayedActions } from "../evm-link/delayer.ts";
import { buyBackHype } from "../fees/buyback.ts";
import { pruneBallots } from "../governance/ballots.ts";
import { restartGossipAuctions } from "../governance/gossip-priority.ts";
import { refreshStaleMarks } from "../hip3/oracle.ts";
import { accrueInterest, reportInterest } from "../lending/interest.ts";
import { liquidateBorrowers } from "../lending/liquidation.ts";
import { runScheduledCancels } from "../orders/schedule-cancel.ts";
import { runTwapSlices } from "../orders/twap.ts";
import {
  payFunding,
  sampleCurrentPremiums,
  samplePremiums,
  sampleSkippedPremiums,
} from "../perps/funding/funding.ts";
import { sampleHyperps } from "../perps/prices/hyperp.ts";
import { reapplyStalePrices } from "../perps/prices/set-global.ts";
import { refreshMedians } from "../perps/prices/votes.ts";
import { pruneIdlePositions } from "../perps/pruning.ts";
import type { Rules } from "../rules.ts";
import { updateAlignedTokens } from "../spot/aligned-quote.ts";
import { convertDust } from "../spot/dust.ts";
import { updateHyperliquidity } from "../spot/hyperliquidity.ts";
import { finishUnstaking } from "../staking/delegation.ts";
import { turnEpochIfDue } from "../staking/epochs.ts";
import { forfeitDisabledUsers } from "../staking/links.ts";
import { updateStakingRewards } from "../staking/rewards.ts";
import type { ExchangeState } from "../state.ts";
import { type BlockContext, nextMultiple } from "./context.ts";

export type Step = (ctx: BlockContext) => void;

/** What time alone sets off, before a block's first action. Each step knows when it is due. */
export const TIMED_STEPS: Record<Rules["schedule"], readonly Step[]> = {
  perps: [
    samplePremiums,
    payFunding,
    refreshMedians,
    sampleHyperps,
    reapplyStalePrices,
    runScheduledCancels,
    runTwapSlices,
  ],
  // The numbers are those of mainnet's nine effects.
  everything: [
    accrueInterest,
    // 1. The oracle's inputs
    refreshMedians,
    sampleHyperps,
    // 2. Funding
    sampleSkippedPremiums,
    payFunding,
    // 3. Lending
    reportInterest,
    liquidateBorrowers,
    // 4. Funding rates
    sampleCurrentPremiums,
    // 5. Stale HIP-3 marks
    refreshStaleMarks,
    // 6. Pruning
    pruneIdlePositions,
    // 7. Staking
    updateStakingRewards,
    turnEpochIfDue,
    finishUnstaking,
    forfeitDisabledUsers,
    // 8. The actions of HyperEVM contracts that have waited
    runDelayedActions,
    // 9. Aligned quote tokens
    updateAlignedTokens,
    // The upkeep that follows them
    pruneBallots,
    restartGossipAuctions,
    reapplyStalePrices,
    runScheduledCancels,
    updateHyperliquidity,
    convertDust,
    buyBackHype,
    runTwapSlices,
  ],
};

/**
 * The next time that a block must not jump over, because each of these steps runs once a block
 * however much time has passed. The samplers make up for a gap by themselves.
 */
export function nextDueTime(state: ExchangeState): Millis {
  const { time, twaps, scheduledCancels, staking, outcomes, evmLink } = state;
  const slice = nextMultiple(Math.max(time, twaps.slices.firstKey - 1), SECOND);
  const timers = [scheduledCancels.due, staking.unstakingQueue, staking.forfeits, evmLink.delayed];
  const timer = Math.max(time + 1, Math.min(...timers.map(({ firstKey }) => firstKey)));
  // An outcome that has expired waits for the next price update.
  const expiries = outcomes.series.flatMap(({ current }) => current?.expiry ?? []);
  const expiry = Math.max(time + SECOND, Math.min(...expiries));
  return Math.min(nextMultiple(time, HOUR), slice, timer, expiry);
}
