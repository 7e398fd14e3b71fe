// The layout of the index. A list's keys end in the time and a serial number, so they sort as the
// entries happened.
import type { Address, Hex, Millis } from "@hl-replica/protocol";
import { type Range, sortable } from "../database.ts";

export const PROGRESS = "progress";
export const UNDO = "undo/";
export const EXPIRY = "expiry/";

const OIDS_PER_PAGE = 64;

export const key = {
  /** A coin may have a slash in its name, and another coin may begin with that name. */
  list: (kind: string, owner: string): string => `${kind}/${owner.replaceAll("/", "%2F")}/`,
  candles: (coin: string, interval: string): string => key.list(`candles/${interval}`, coin),
  order: (oid: number): string => `order/${sortable(oid)}`,
  /** Most orders are rejected, so those share a record: the keys of the runs that hold them. */
  rejections: (oid: number): string => `rejected/${sortable(Math.floor(oid / OIDS_PER_PAGE))}`,
  cloid: (user: Address, cloid: Hex): string => `cloid/${user}/${cloid}/`,
  totals: (user: Address): string => `totals/${user}`,
  block: (height: number): string => `block/${sortable(height)}`,
  txPages: (height: number): string => `txpage/${sortable(height)}/`,
  /** Only version 1 wrote these. */
  singleTxs: (height: number): string => `tx/${sortable(height)}/`,
  undo: (height: number): string => UNDO + sortable(height),
};

export interface Span {
  readonly startTime?: Millis | null | undefined;
  readonly endTime?: Millis | null | undefined;
}

/** The keys of a list between two times, both included. */
export function between(list: string, { startTime, endTime }: Span): Range {
  const end = (endTime ?? Number.MAX_SAFE_INTEGER) + 1;
  return { gte: list + sortable(startTime ?? 0), lt: list + sortable(end) };
}
