import type { HashCategory } from "@hl-replica/lthash";
import {
  type Address,
  type BlockEvents,
  type BookDiff,
  type ExecutedEvmBlock,
  type Fill,
  type FundingRate,
  type Hex,
  type InterestPayment,
  type LedgerDelta,
  type Lots,
  type MiscEvent,
  type OracleUpdate,
  type OrderStatusEvent,
  type StakingReward,
  type SystemActionEvent,
  type TwapStatus,
  type TwapStatusEvent,
  type TwapView,
  txHash,
  type UserFill,
  ZERO_HASH,
} from "@hl-replica/protocol";
import type { BookEvents, OrderStatus } from "../book/matching.ts";
import type { Order, Trader } from "../book/order.ts";
import { orderView, priceText, sizeText } from "../book/order-view.ts";

/** Collects one block's events in the shapes of the official output files. */
export class EventLog<T extends Trader<T>> implements BlockEvents, BookEvents<T> {
  readonly orderStatuses: OrderStatusEvent[] = [];
  readonly bookDiffs: BookDiff[] = [];
  readonly fills: UserFill[] = [];
  readonly miscEvents: MiscEvent[] = [];
  readonly twapStatuses: TwapStatusEvent[] = [];
  readonly fundingRates: FundingRate[] = [];
  readonly stakingRewards: StakingReward[] = [];
  readonly interestPayments: InterestPayment[] = [];
  readonly oracleUpdates: OracleUpdate[] = [];
  readonly systemActions: SystemActionEvent[] = [];
  readonly evmBlocks: ExecutedEvmBlock[] = [];
  readonly evmAdmitted: Hex[] = [];
  /** The accumulator of each fill. */
  readonly fillCategories: HashCategory[] = [];

  readonly #height: number;
  readonly #time: string;
  #index = -1;
  #sub = 0;
  /** Computed on first use: most orders on mainnet are rejected and never show a hash. */
  #txHash: Hex | null = ZERO_HASH;

  constructor(height: number, time: string) {
    this.#height = height;
    this.#time = time;
  }

  /** The hash of the running transaction; all zeros outside the block's actions. */
  get txHash(): Hex {
    this.#txHash ??= txHash({ height: this.#height, index: this.#index, sub: this.#sub });
    return this.#txHash;
  }

  /** The place of the running order in its action. */
  get sub(): number {
    return this.#sub;
  }

  /** What readers get, as a plain object. */
  get published(): BlockEvents {
    return {
      orderStatuses: this.orderStatuses,
      bookDiffs: this.bookDiffs,
      fills: this.fills,
      miscEvents: this.miscEvents,
      twapStatuses: this.twapStatuses,
      fundingRates: this.fundingRates,
      stakingRewards: this.stakingRewards,
      interestPayments: this.interestPayments,
      oracleUpdates: this.oracleUpdates,
      systemActions: this.systemActions,
      evmBlocks: this.evmBlocks,
      evmAdmitted: this.evmAdmitted,
    };
  }

  startAction(): void {
    this.#index++;
    this.startOrder(0);
  }

  startOrder(sub: number): void {
    this.#sub = sub;
    this.#txHash = null;
  }

  /** For one that runs before or after the block's signed actions. */
  asAction<Result>(index: number, run: () => Result): Result {
    const before = this.#index;
    this.#index = index;
    this.startOrder(0);
    const result = run();
    this.#index = before;
    this.endActions();
    return result;
  }

  /** What follows belongs to no transaction. */
  endActions(): void {
    this.#txHash = ZERO_HASH;
  }

  status(order: Order<T>, status: OrderStatus, lots: Lots): void {
    this.orderStatuses.push({
      time: this.#time,
      user: order.trader.user,
      hash: status === "open" ? this.txHash : null,
      builder: order.builder,
      status,
      order: orderView(order, lots),
    });
  }

  added(order: Order<T>): void {
    const sz = sizeText(order, order.lots);
    this.#diff(order, { new: order.behind ? { sz, insertBefore: order.behind.oid } : { sz } });
  }

  resized(order: Order<T>, before: Lots): void {
    const origSz = sizeText(order, before);
    this.#diff(order, { update: { origSz, newSz: sizeText(order, order.lots) } });
  }

  removed(order: Order<T>): void {
    this.#diff(order, "remove");
  }

  fill(user: Address, fill: Fill, category: HashCategory): void {
    this.fills.push([user, fill]);
    this.fillCategories.push(category);
  }

  twapStatus(id: number, state: TwapView, status: TwapStatus): void {
    this.twapStatuses.push({ time: this.#time, twap_id: id, state, status });
  }

  ledgerUpdate(users: Address[], delta: LedgerDelta): void {
    this.misc({ LedgerUpdate: { users, delta } });
  }

  misc(inner: MiscEvent["inner"]): void {
    this.miscEvents.push({ time: this.#time, hash: this.txHash, inner });
  }

  #diff(order: Order<T>, change: BookDiff["raw_book_diff"]): void {
    this.bookDiffs.push({
      user: order.trader.user,
      oid: order.oid,
      coin: order.listing.coin,
      side: order.isBuy ? "B" : "A",
      px: priceText(order),
      raw_book_diff: change,
    });
  }
}
