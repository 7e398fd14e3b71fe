import type { Address, Millis, Wei } from "@hl-replica/protocol";
import { knownValidator } from "../snapshot/references.ts";
import { known, type OpeningSection, type Section } from "../snapshot/section.ts";
import {
  type Link,
  Staking,
  type StakingTerms,
  Validator,
  type ValidatorProfile,
} from "./staking.ts";

export interface StakingRecord extends StakingTerms {
  readonly founders: readonly Address[];
  readonly epoch: number;
  readonly rewardReserve: Wei;
}

export const staking: OpeningSection<StakingRecord> = {
  *save({ staking: { terms, founders, epoch, reserve } }) {
    yield { ...terms, founders: [...founders], epoch: epoch.number, rewardReserve: reserve };
  },
};

export function restoreStaking({
  founders,
  epoch,
  rewardReserve,
  ...terms
}: StakingRecord): Staking {
  const restored = new Staking(terms, founders);
  restored.epoch.number = epoch;
  restored.reserve = rewardReserve;
  return restored;
}

interface ValidatorRecord {
  readonly validator: Address;
  readonly profile: ValidatorProfile;
  readonly registered: Millis;
  readonly stake: Wei;
  readonly isUndelegateOnly: boolean;
  readonly isJailed: boolean;
  readonly unjailableAfter: Millis;
  readonly yieldPerWei: number;
  readonly riskFreeRate: number | null;
  readonly blocksThisEpoch: number;
  readonly uptime: readonly {
    readonly day: number;
    readonly minutes: number;
    readonly upMinutes: number;
  }[];
}

export const validators: Section<ValidatorRecord> = {
  *save(state) {
    for (const validator of state.staking.validators.values()) {
      yield {
        validator: validator.address,
        profile: { ...validator.profile },
        registered: validator.bondedSince,
        stake: validator.stake,
        isUndelegateOnly: validator.isUndelegateOnly,
        isJailed: validator.isJailed,
        unjailableAfter: validator.unjailableAfter,
        yieldPerWei: validator.yieldPerWei,
        riskFreeRate: validator.riskFreeRate,
        blocksThisEpoch: validator.blocksThisEpoch,
        uptime: [...validator.uptime].map(([day, samples]) => ({ day, ...samples })),
      };
    }
  },
  load(state, { validator: address, profile, registered, uptime, ...standing }) {
    const validator = Object.assign(new Validator(address, { ...profile }, registered), standing);
    for (const { day, ...samples } of uptime) validator.uptime.set(day, samples);
    state.staking.addValidator(validator);
  },
};

export const activeSet: Section<{ readonly validator: Address; readonly power: Wei }> = {
  *save(state) {
    for (const [{ address }, power] of state.staking.epoch.powers)
      yield { validator: address, power };
  },
  load(state, { validator, power }) {
    state.staking.epoch.powers.set(knownValidator(state, validator), power);
  },
};

interface StakeRecord {
  readonly user: Address;
  readonly delegated: Wei;
  readonly undelegated: Wei;
  /** In the order in which the user first delegated to them. */
  readonly validators: readonly Address[];
  readonly commitments: readonly {
    readonly role: string;
    readonly wei: Wei;
    readonly until: Millis;
    readonly isHeld: boolean;
  }[];
}

export const stakes: Section<StakeRecord> = {
  *save(state) {
    for (const stake of state.staking.stakes.values()) {
      yield {
        user: stake.user,
        delegated: stake.delegated,
        undelegated: stake.undelegated,
        validators: [...stake.delegations.keys()].map(({ address }) => address),
        commitments: [...stake.commitments].map(([role, terms]) => ({ role, ...terms })),
      };
    }
  },
  load(state, record) {
    const stake = state.staking.stake(record.user);
    stake.delegated = record.delegated;
    stake.undelegated = record.undelegated;
    for (const { role, ...terms } of record.commitments) stake.commitments.set(role, terms);
    for (const address of record.validators) {
      const validator = knownValidator(state, address);
      stake.delegations.set(validator, {
        stake,
        validator,
        wei: 0n,
        lockedUntil: 0,
        earning: 0n,
        owed: 0n,
      });
    }
  },
};

interface DelegationRecord {
  readonly user: Address;
  readonly validator: Address;
  readonly wei: Wei;
  readonly lockedUntil: Millis;
  readonly earning: Wei;
  readonly owed: Wei;
}

/** By validator, in the order in which rewards are paid. */
export const delegations: Section<DelegationRecord> = {
  *save(state) {
    for (const [validator, { delegations: all }] of state.staking.validators) {
      for (const { stake, wei, lockedUntil, earning, owed } of all.values()) {
        yield { user: stake.user, validator, wei, lockedUntil, earning, owed };
      }
    }
  },
  load(state, { user, validator: address, ...amounts }) {
    const stake = state.staking.stake(user);
    const validator = knownValidator(state, address);
    const delegation = known(stake.delegations.get(validator), "a delegation of", user);
    validator.delegations.set(stake, Object.assign(delegation, amounts));
  },
};

interface Timer {
  readonly user: Address;
  readonly time: Millis;
}

export const unstaking: Section<Timer & { readonly wei: Wei }> = {
  *save(state) {
    for (const { key, item } of state.staking.unstakingQueue.slots()) {
      yield { user: item.stake.user, time: key, wei: item.wei };
    }
  },
  load(state, { user, time, wei }) {
    const pending = { stake: state.staking.stake(user), wei };
    pending.stake.unstaking.add(pending);
    state.staking.unstakingQueue.add(time, pending);
  },
};

export const links: Section<{ readonly user: Address; readonly link: Link }> = {
  *save(state) {
    for (const [user, link] of state.staking.links) yield { user, link };
  },
  load(state, { user, link }) {
    state.staking.links.set(user, link);
  },
};

export const forfeits: Section<Timer> = {
  *save(state) {
    for (const { key, item } of state.staking.forfeits.slots()) yield { user: item, time: key };
  },
  load(state, { user, time }) {
    state.staking.forfeits.add(time, user);
  },
};
