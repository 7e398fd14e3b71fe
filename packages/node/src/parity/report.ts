// The parity report, as `--json` gives it.
import type { ActionResult, Address, Hex, RecordedAction } from "@hl-replica/protocol";

export const MAX_DIFFERENCES = 20;
/** Of each table. What finds no room is counted under `OTHERS`. */
export const MAX_ROWS = 200;
export const OTHERS = "others";

export interface Difference {
  readonly place: string;
  readonly height: number;
  readonly bundle: number;
  /** In its bundle, as listed. */
  readonly index: number;
  readonly action: unknown;
  readonly recorded: RecordedAction;
  readonly replayed: ActionResult;
}

/** Each action counts once. */
export interface Verdicts {
  matched: number;
  mismatched: number;
  unsupported: number;
  /** Executed, but the file records no response to compare with. */
  unchecked: number;
}

export interface ReplayReport extends Verdicts {
  blocks: number;
  actions: number;
  height: number;
  appHash: Hex;
  unsupportedByName: Record<string, number>;
  /** The first few, in the order of execution. */
  differences: Difference[];
}

/** In the shapes of the `/info` answers. */
export interface AccountState {
  readonly user: Address;
  /** The action has run here, and nothing after it has. */
  readonly moment: "afterAction";
  /** By dex. The main one is "". */
  readonly perps: Record<string, unknown>;
  readonly spot: unknown;
  readonly openOrderCount: number;
  /** The newest, if there are many. */
  readonly openOrders: readonly unknown[];
}

export interface Divergence extends Difference {
  readonly time: string;
  /** How many of the block's actions ran before it. */
  readonly position: number;
  /** These did not run here, and can be the cause. */
  readonly unsupportedBefore: number;
  /** In this replay. Null if neither response names an account. */
  readonly account: AccountState | null;
}

export interface FirstUnsupported
  extends Pick<Difference, "place" | "height" | "bundle" | "index"> {
  readonly name: string;
  readonly action: unknown;
}

/** How often the record has one class of outcome where the replay has another, or other details. */
export interface Confusion {
  readonly recorded: string;
  readonly replayed: string;
  count: number;
}

/** What was taken from the record. An id counts if it is not the one after the last. */
export interface Realigned {
  oids: number;
  twapIds: number;
  signers: number;
  /** Orders and TWAPs that got an id outside the record's, because they have no place in it. */
  spareIds: number;
  /** The part of `matched` that has a realigned signer, or an id that may have moved. */
  matched: number;
}

export type EventKind = "fills" | "orderStatuses";

export interface EventDifference {
  readonly place: string;
  readonly height: number;
  /** Among the block's events of this kind. */
  readonly index: number;
  /** Null where that side's events have ended. */
  readonly recorded: unknown;
  readonly replayed: unknown;
}

export interface EventCounts {
  blocksMatched: number;
  blocksMismatched: number;
  blocksNotCovered: number;
  matched: number;
  /** The same order's event with other details. */
  mismatched: number;
  onlyRecorded: number;
  onlyReplayed: number;
  first: EventDifference | null;
}

export interface ParityReport extends ReplayReport {
  readonly stateless: false;
  firstHeight: number | null;
  byActionType: Record<string, Verdicts>;
  /** Each status of a batch, and each other response, by its recorded class. */
  byError: Record<string, Verdicts>;
  confusions: Confusion[];
  firstDivergence: Divergence | null;
  firstUnsupported: FirstUnsupported | null;
  /** Null unless it was asked for. */
  realigned: Realigned | null;
  /** Only the kinds of which there are files. */
  events: Partial<Record<EventKind, EventCounts>>;
  notes: string[];
}

export function hasDifference({ mismatched, unsupported, events }: ParityReport): boolean {
  const kinds = Object.values(events);
  return mismatched + unsupported > 0 || kinds.some((kind) => kind.blocksMismatched > 0);
}

export function countUnsupported(
  report: Pick<ReplayReport, "unsupported" | "unsupportedByName">,
  feature: string,
): void {
  const counts = report.unsupportedByName;
  const hasRoom = feature in counts || Object.keys(counts).length < MAX_ROWS;
  const name = hasRoom ? feature : OTHERS;
  counts[name] = (counts[name] ?? 0) + 1;
  report.unsupported++;
}
