import { type Address, formatUnits, formatUsd } from "@hl-replica/protocol";
import type { ValidatorSet } from "../bridge/bridge.ts";
import { FACTOR_DECIMALS } from "../fees/tariff.ts";
import { votedRate } from "../spot/aligned-quote.ts";
import type { Validator } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";
import { auctionStatus } from "./dexes.ts";

export function validatorL1Votes({ governance }: ExchangeState): object[] {
  return [...governance.ballots.byKey.values()].flatMap(({ subject, ...ballot }) => {
    const { type, ...action } = subject;
    if (type !== "validatorL1Vote") return [];
    const votes = addressesOf(ballot.voters);
    return { expireTime: ballot.expires, action, votes, quorumReached: ballot.hasPassed };
  });
}

export function gossipPriorityAuctionStatus(state: ExchangeState): unknown[] {
  const { gossipSlots } = state.governance;
  const statuses = gossipSlots.map(({ auction }) => auctionStatus(state, auction));
  return [gossipSlots.map(({ holder }) => holder), statuses];
}

export function governanceState(state: ExchangeState): object {
  const { governance, staking, outcomes, time } = state;
  const { withdrawFee, ...settings } = governance.settings;
  const factor = (value: number): string => formatUnits(value, FACTOR_DECIMALS);
  const rate = votedRate(state);
  return {
    epoch: staking.epoch.number,
    ...settings,
    withdrawFee: formatUsd(withdrawFee),
    outcomeFeeScale: factor(outcomes.feeScale),
    riskFreeRate: factor(governance.riskFreeRate),
    votedRiskFreeRate: rate === null ? null : factor(rate),
    broadcasters: [...governance.broadcasters],
    disabledIps: [...governance.disabledIps],
    disabledCoreWriterActions: [...governance.disabledCoreWriterActions],
    checkpoint: governance.checkpoint,
    proposals: governance.proposals.map(({ votes, status, ...terms }) => ({
      ...terms,
      votes: [...votes].map(([{ address }, approves]) => [address, approves]),
      status: status === "open" && time >= terms.expires ? "expired" : status,
    })),
  };
}

export function bridgeState({ bridge, spot }: ExchangeState): object {
  const setView = ({ signers, ...rest }: ValidatorSet): object => {
    return {
      ...rest,
      signers: signers.map(([signer, power]) => [signer, spot.hype.format(power)]),
    };
  };
  return {
    withdrawals: [...bridge.withdrawals.values()].map((withdrawal) => {
      return { ...withdrawal, usd: formatUsd(withdrawal.usd), fee: formatUsd(withdrawal.fee) };
    }),
    validatorSet: setView(bridge.validatorSet),
    validatorSetUpdate: bridge.update && setView(bridge.update),
  };
}

function addressesOf(validators: ReadonlySet<Validator>): Address[] {
  return [...validators].map(({ address }) => address);
}
