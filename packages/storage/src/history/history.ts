import {
  type Address,
  type BlockEvents,
  type Fill,
  type FundingRate,
  type Hex,
  type Millis,
  type MiscEvent,
  SECOND,
  type TwapStatusEvent,
  timeToMillis,
} from "@hl-replica/protocol";
import { KeyedLog } from "./keyed-log.ts";
import { OrderHistory, type OrderRecord } from "./order-history.ts";

/** Of each kind of record, over all users. */
export const HISTORY_CAPACITY = 200_000;

export interface LedgerEntry {
  readonly time: Millis;
  readonly hash: Hex;
  readonly delta: object;
}

/** Recent history in memory. It reads only events, so it never looks into the engine. */
export class History {
  readonly orders: OrderHistory;
  // By user, in the shapes of `/info`.
  readonly statuses: KeyedLog<OrderRecord>;
  readonly fills: KeyedLog<Fill>;
  readonly twaps: KeyedLog<object>;
  readonly funding: KeyedLog<LedgerEntry>;
  readonly ledger: KeyedLog<LedgerEntry>;
  readonly staking: KeyedLog<LedgerEntry>;
  readonly rewards: KeyedLog<object>;
  /** By coin. */
  readonly rates: KeyedLog<FundingRate>;

  constructor(capacity = HISTORY_CAPACITY) {
    this.orders = new OrderHistory(capacity);
    this.statuses = new KeyedLog(capacity);
    this.fills = new KeyedLog(capacity);
    this.twaps = new KeyedLog(capacity);
    this.funding = new KeyedLog(capacity);
    this.ledger = new KeyedLog(capacity);
    this.staking = new KeyedLog(capacity);
    this.rewards = new KeyedLog(capacity);
    this.rates = new KeyedLog(capacity);
  }

  apply(events: BlockEvents): void {
    for (const { user, order, status, time } of events.orderStatuses) {
      const record = { order, status, statusTimestamp: timeToMillis(time) };
      this.statuses.add(user, record);
      this.orders.addStatus(user, record);
    }
    for (const diff of events.bookDiffs) this.orders.addDiff(diff);
    for (const [user, fill] of events.fills) this.fills.add(user, fill);
    for (const event of events.twapStatuses) this.twaps.add(event.state.user, twapEntry(event));
    for (const event of events.miscEvents) this.#addMiscEvent(event);
    for (const { user, ...reward } of events.stakingRewards) this.rewards.add(user, reward);
    for (const rate of events.fundingRates) this.rates.add(rate.coin, rate);
  }

  #addMiscEvent({ time: text, hash, inner }: MiscEvent): void {
    const time = timeToMillis(text);
    if ("LedgerUpdate" in inner) {
      const { users, delta } = inner.LedgerUpdate;
      for (const user of users) this.ledger.add(user, { time, hash, delta });
    } else if ("Funding" in inner) {
      for (const payment of inner.Funding.deltas) {
        const { coin, funding_amount: usdc, szi, funding_rate: fundingRate } = payment;
        const delta = { type: "funding", coin, usdc, szi, fundingRate, nSamples: null };
        this.funding.add(payment.user, { time, hash, delta });
      }
    } else {
      const entry = stakingEntry(inner);
      if (entry) this.staking.add(entry.user, { time, hash, delta: entry.delta });
    }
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

/** Unlike every other time in the API, this one is in seconds. */
function twapEntry({ time, state, status, twap_id: twapId }: TwapStatusEvent): object {
  const shown =
    typeof status === "string" ? { status } : { status: "error", description: status.error };
  return { time: Math.floor(timeToMillis(time) / SECOND), state, status: shown, twapId };
}
