import { type Executed, MAX_VALIDATORS, type Member } from "@hl-replica/consensus";
import { type ExchangeState, nextDueTime } from "@hl-replica/engine";
import { SECOND } from "@hl-replica/protocol";

export function executedView(state: ExchangeState): Executed {
  const { height, clockLead, governance } = state;
  return {
    height,
    members: membersOf(state),
    broadcasters: new Set(governance.broadcasters),
    clockLead,
    // Chain time waits some rounds at each, and users can set timers a millisecond apart.
    dueTime: height === 0 ? Infinity : Math.ceil(nextDueTime(state) / SECOND) * SECOND,
  };
}

/** The active set. The engine sees to it that one at least is not jailed. */
export function membersOf({ staking, governance }: ExchangeState): Member[] {
  const isDisabled = (ip: string | null): boolean => ip !== null && governance.disabledIps.has(ip);
  // A set in which nobody can vote could never be changed again.
  const mayDisable = staking.voters.some(([{ profile }]) => !isDisabled(profile.nodeIp));
  const members = [...staking.epoch.powers].map(
    ([{ address, profile, isJailed }, power]): Member => {
      const unjailed = mayDisable && isDisabled(profile.nodeIp) ? "disabled" : "voting";
      const standing = isJailed ? "jailed" : unjailed;
      return { validator: address, signer: profile.signer, power, standing };
    },
  );
  if (members.length <= MAX_VALIDATORS) return members;
  return members.filter(({ standing }) => standing === "voting").slice(0, MAX_VALIDATORS);
}
