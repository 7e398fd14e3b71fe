import type { ExchangeState, views } from "@hl-replica/engine";
import type { HyperEvm } from "@hl-replica/evm";
import type {
  Action,
  ActionOf,
  ActionResponse,
  Address,
  Hex,
  Millis,
  OrderView,
  SignedAction,
  WrittenAction,
} from "@hl-replica/protocol";
import type { HistoryReader, News } from "@hl-replica/storage";
import type { DevRequest } from "./dev.ts";
import type { Explanations } from "./explanations.ts";
import type { Mode, Vitals } from "./monitoring/health.ts";
import type { Meter } from "./monitoring/meter.ts";

/** The open orders of every market, from the engine or from an official node's files. */
export interface Books {
  /** Of the last block. */
  readonly time: Millis;
  has(coin: string): boolean;
  l2Book(coin: string, aggregation: views.Aggregation | null, depth: number): views.L2Book | null;
  /** Newest first. Null if there is no such dex. */
  openOrders(user: Address, dex: string): OrderView[] | null;
  openOrder(user: Address, id: number | Hex): OrderView | null;
}

/** What a mirror has too. */
export interface EventReaders {
  readonly books: Books;
  readonly history: HistoryReader;
  readonly state: ExchangeState | null;
  readonly evm: HyperEvm | null;
  /** Of a mirror that has no files of HyperCore. Its empty books and lists are not answers. */
  readonly isEvmOnly?: boolean;
}

export interface Readers extends EventReaders {
  readonly state: ExchangeState;
  readonly evm: HyperEvm;
}

export function hasState(readers: EventReaders): readers is Readers {
  return readers.state !== null;
}

/** Is told, between two blocks, of what has changed. It must not throw. */
export interface Listener {
  onNews(readers: EventReaders, news: News): void;
  /** The chain has been taken back, so what was sent before no longer holds. */
  onRewind(): void;
}

/** The node, as the API sees it. */
export interface Backend {
  /** Runs the query between two blocks, when the last is durable. */
  read<Answer>(query: (readers: EventReaders) => Answer | Promise<Answer>): Promise<Answer>;
  listen(listener: Listener): void;
  readonly mode: Mode;
  /** It does not wait for a block that is under way. */
  vitals(): Vitals | Promise<Vitals>;
  /** Adds the metrics of its mode. */
  measure(meter: Meter): void;
  /**
   * Resolves once the action's block is durable. `written` is the action as it was sent.
   * Null on a mirror.
   */
  readonly submit:
    | ((signed: SignedAction<Action>, written: WrittenAction) => Promise<ActionResponse>)
    | null;
  /** Resolves once the control's block is committed. Null except on a devnet. */
  readonly control: ((request: Control) => Promise<ControlResult>) | null;
  /** Of a devnet. `eth_sendTransaction` needs no signature from them. */
  readonly testAccounts?: readonly Address[];
  /** What `/dev` lists. */
  readonly explanations?: Explanations;
}

/** What `/dev` takes, and what the `anvil_` methods need beside it. */
export type Control =
  DevRequest | { readonly type: "evm"; readonly action: Omit<ActionOf<"DevnetEvmAction">, "type"> };

export interface ControlResult {
  readonly height: number;
  /** Of a snapshot. */
  readonly id?: number;
  /** Of a vote or a deposit: whether the validator's vote completed a quorum, and so took effect. */
  readonly passed?: boolean | undefined;
}
