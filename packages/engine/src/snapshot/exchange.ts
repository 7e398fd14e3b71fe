// The parts of the state that belong to no one folder, and the state that loading starts from.
import { Accumulators, type SavedAccumulator } from "@hl-replica/lthash";
import { type Chain, InputError, type Micros, type Millis } from "@hl-replica/protocol";
import { Accounts } from "../accounts/accounts.ts";
import { Bridge } from "../bridge/bridge.ts";
import { EvmLink } from "../evm-link/link.ts";
import { Fees } from "../fees/fees.ts";
import { Governance } from "../governance/governance.ts";
import { type DexRecord, restoreDexes } from "../hip3/snapshot.ts";
import { Lending } from "../lending/lending.ts";
import { ScheduledCancels } from "../orders/schedule-cancel.ts";
import { Twaps } from "../orders/twaps.ts";
import { Outcomes } from "../outcomes/outcomes.ts";
import { rulesAt } from "../rules.ts";
import { restoreSpot, type TokenRecord } from "../spot/token-snapshot.ts";
import { restoreStaking, type StakingRecord } from "../staking/snapshot.ts";
import type { ExchangeState } from "../state.ts";
import { Vaults } from "../vaults/vaults.ts";
import { known, type OpeningSection, type Section } from "./section.ts";

interface ExchangeRecord {
  readonly chain: Chain;
  readonly height: number;
  readonly time: Millis;
  readonly hardfork: number | null;
  readonly clockLead: Millis;
  readonly nextOid: number;
  readonly nextTwapId: number;
  readonly nativePx: Micros;
  readonly outcomeFeeScale: number;
  readonly hasRateLimits: boolean;
}

export const exchange: OpeningSection<ExchangeRecord> = {
  *save({ chain, height, time, hardfork, clockLead, nextOid, nativePx, ...parts }) {
    yield {
      chain,
      height,
      time,
      hardfork,
      clockLead,
      nextOid,
      nextTwapId: parts.twaps.nextId,
      nativePx,
      outcomeFeeScale: parts.outcomes.feeScale,
      hasRateLimits: parts.accounts.hasRateLimits,
    };
  },
};

export const accumulators: Section<SavedAccumulator> = {
  *save(state) {
    yield* state.accumulators.save();
  },
  load(state, record) {
    state.accumulators.restore(record);
  },
};

/** The records of the opening sections. */
export interface Opening {
  readonly exchange: ExchangeRecord[];
  readonly tokens: TokenRecord[];
  readonly dexes: DexRecord[];
  readonly staking: StakingRecord[];
}

/** A state with no market and no user, for the other sections to fill. */
export function openState(opening: Opening): ExchangeState {
  const [head] = opening.exchange;
  const [stakingRecord] = opening.staking;
  if (!head || !stakingRecord)
    throw new InputError("badShape", "the snapshot lacks its first sections");

  const { chain, height, time, hardfork, clockLead, nextOid, nativePx } = head;
  const accounts: Accounts = new Accounts(head.hasRateLimits, () => state);
  const spot = restoreSpot(accounts, opening.tokens);
  const dexes = restoreDexes(spot, opening.dexes);
  const staking = restoreStaking(stakingRecord);
  const state: ExchangeState = {
    chain,
    height,
    time,
    hardfork,
    rules: rulesAt(hardfork === null ? null : { version: hardfork }),
    clockLead,
    nextOid,
    nativePx,
    accounts,
    fees: new Fees(accounts),
    twaps: new Twaps(),
    scheduledCancels: new ScheduledCancels(),
    perps: known(dexes.all[0], "dex", 0),
    dexes,
    spot,
    outcomes: new Outcomes(spot),
    vaults: new Vaults(),
    lending: new Lending(),
    staking,
    bridge: new Bridge(staking.epoch),
    governance: new Governance([]),
    evmOutbox: new Map(),
    evmLink: new EvmLink(),
    accumulators: new Accumulators(),
  };
  state.twaps.nextId = head.nextTwapId;
  state.outcomes.setFeeScale(head.outcomeFeeScale);
  return state;
}
