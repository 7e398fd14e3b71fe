// Sorts a block's events by whom they concern, in the shapes of the API. The index stores these
// lists and subscribers are sent them, so the two cannot disagree.
import {
  type Address,
  type BlockEvents,
  type Fill,
  type FundingRate,
  type Hex,
  type InterestPayment,
  type LedgerDelta,
  type Millis,
  type MiscEvent,
  type OrderView,
  SECOND,
  type StakingReward,
  type Trade,
  type TwapStatusEvent,
  timeToMillis,
  tradesOf,
} from "@hl-replica/protocol";
import { FundingLists } from "./funding-lists.ts";

export interface OrderRecord {
  readonly order: OrderView;
  readonly status: string;
  readonly statusTimestamp: Millis;
}

export interface LedgerEntry<Delta> {
  readonly time: Millis;
  readonly hash: Hex;
  readonly delta: Delta;
}

export interface FundingPayment {
  readonly type: "funding";
  readonly coin: string;
  readonly usdc: string;
  readonly szi: string;
  readonly fundingRate: string;
  readonly nSamples: null;
}

export interface TwapRecord {
  /** Unlike every other time in the API, this one is in seconds. */
  readonly time: number;
  readonly state: TwapStatusEvent["state"];
  readonly status: { readonly status: string; readonly description?: string };
  readonly twapId: number;
}

/** The entry of each kind of list. `trades` and `rates` are by coin, and the rest by user. */
export interface Entries {
  statuses: OrderRecord;
  fills: Fill;
  twapFills: { readonly fill: Fill; readonly twapId: number };
  twaps: TwapRecord;
  funding: LedgerEntry<FundingPayment>;
  ledger: LedgerEntry<LedgerDelta>;
  staking: LedgerEntry<object>;
  rewards: Omit<StakingReward, "user">;
  interest: Omit<InterestPayment, "user">;
  trades: Trade;
  rates: FundingRate;
}

export type ListKind = keyof Entries;
type Owner<Kind> = Kind extends "trades" | "rates" ? string : Address;
export type Activity = {
  readonly [Kind in ListKind]: Kind extends "funding"
    ? FundingLists
    : Map<Owner<Kind>, Entries[Kind][]>;
};

export function entriesOf<Kind extends ListKind>(
  activity: Activity,
  kind: Kind,
  owner: string,
): Entries[Kind][] {
  const lists = activity[kind] as { get(owner: string): Entries[Kind][] | undefined };
  return lists.get(owner) ?? [];
}

export function activityOf(events: Partial<BlockEvents>): Activity {
  const activity: Activity = {
    statuses: new Map(),
    fills: new Map(),
    twapFills: new Map(),
    twaps: new Map(),
    funding: new FundingLists(),
    ledger: new Map(),
    staking: new Map(),
    rewards: new Map(),
    interest: new Map(),
    trades: new Map(),
    rates: new Map(),
  };
  const { orderStatuses = [], fills = [], twapStatuses = [], miscEvents = [] } = events;
  // All events of a block have its time.
  const statusTimestamp = timeToMillis(orderStatuses[0]?.time ?? "");
  for (const { user, order, status } of orderStatuses) {
    file(activity.statuses, user, { order, status, statusTimestamp });
  }
  for (const [user, fill] of fills) {
    file(activity.fills, user, fill);
    if (typeof fill.twapId === "number")
      file(activity.twapFills, user, { fill, twapId: fill.twapId });
  }
  for (const trade of tradesOf(fills)) file(activity.trades, trade.coin, trade);
  for (const event of twapStatuses) file(activity.twaps, event.state.user, twapRecord(event));
  for (const event of miscEvents) fileMiscEvent(activity, event);
  for (const { user, ...reward } of events.stakingRewards ?? [])
    file(activity.rewards, user, reward);
  for (const { user, ...paid } of events.interestPayments ?? [])
    file(activity.interest, user, paid);
  for (const rate of events.fundingRates ?? []) file(activity.rates, rate.coin, rate);
  return activity;
}

function file<Key, Entry>(lists: Map<Key, Entry[]>, key: Key, entry: Entry): void {
  const list = lists.get(key);
  if (list) list.push(entry);
  else lists.set(key, [entry]);
}

function fileMiscEvent(activity: Activity, { time: text, hash, inner }: MiscEvent): void {
  const time = timeToMillis(text);
  if ("LedgerUpdate" in inner) {
    const { users, delta } = inner.LedgerUpdate;
    for (const user of users) file(activity.ledger, user, { time, hash, delta });
  } else if ("Funding" in inner) {
    activity.funding.add(time, hash, inner.Funding.deltas);
  } else {
    const entry = stakingEntry(inner);
    if (entry) file(activity.staking, entry.user, { time, hash, delta: entry.delta });
  }
}

function stakingEntry(inner: MiscEvent["inner"]): { user: Address; delta: object } | null {
  if ("CDeposit" in inner) {
    const { user, amount } = inner.CDeposit;
    return { user, delta: { cDeposit: { amount } } };
  }
  if ("CWithdrawal" in inner) {
    const { user, amount, is_finalized: isFinal } = inner.CWithdrawal;
    return { user, delta: { withdrawal: { amount, phase: isFinal ? "finalized" : "initiated" } } };
  }
  if (!("Delegation" in inner)) return null;
  const { user, validator, amount, is_undelegate: isUndelegate } = inner.Delegation;
  return { user, delta: { delegate: { validator, amount, isUndelegate } } };
}

function twapRecord({ time, state, status, twap_id: twapId }: TwapStatusEvent): TwapRecord {
  const shown =
    typeof status === "string" ? { status } : { status: "error", description: status.error };
  return { time: Math.floor(timeToMillis(time) / SECOND), state, status: shown, twapId };
}
