// A record of a list holds a run of one block's entries. In version 1 it held one bare entry.
import type { Hex, Millis, Side } from "@hl-replica/protocol";
import type { Entries, ListKind, OrderRecord } from "./activity.ts";

/** Finding one order means parsing its run. */
export const MAX_RUN = 100;

/** Nearly all of mainnet's statuses are of plain limit orders. This takes a third of the bytes. */
type PlainStatus = [
  status: string,
  statusTimestamp: Millis,
  coin: string,
  side: Side,
  limitPx: string,
  sz: string,
  oid: number,
  age: Millis,
  reduceOnly: 0 | 1,
  origSz: string,
  tif: string | null,
  cloid: Hex | null,
];

export function packStatuses(records: readonly OrderRecord[]): string {
  return JSON.stringify(records.map(packStatus));
}

export function unpackRun<Kind extends ListKind>(text: string): Entries[Kind][] {
  const stored = JSON.parse(text);
  if (!Array.isArray(stored)) return [stored];
  return stored.map((entry) => (Array.isArray(entry) ? unpackStatus(entry as PlainStatus) : entry));
}

function packStatus(record: OrderRecord): OrderRecord | PlainStatus {
  const { order, status, statusTimestamp } = record;
  const isPlain =
    order.orderType === "Limit" &&
    order.triggerCondition === "N/A" &&
    order.triggerPx === "0.0" &&
    order.children.length === 0 &&
    !order.isTrigger &&
    !order.isPositionTpsl;
  if (!isPlain) return record;
  return [
    status,
    statusTimestamp,
    order.coin,
    order.side,
    order.limitPx,
    order.sz,
    order.oid,
    statusTimestamp - order.timestamp,
    order.reduceOnly ? 1 : 0,
    order.origSz,
    order.tif,
    order.cloid,
  ];
}

function unpackStatus(packed: PlainStatus): OrderRecord {
  const [status, statusTimestamp, ...terms] = packed;
  const [coin, side, limitPx, sz, oid, age, reduceOnly, origSz, tif, cloid] = terms;
  const order = {
    coin,
    side,
    limitPx,
    sz,
    oid,
    timestamp: statusTimestamp - age,
    triggerCondition: "N/A",
    isTrigger: false,
    triggerPx: "0.0",
    children: [],
    isPositionTpsl: false,
    reduceOnly: reduceOnly === 1,
    orderType: "Limit",
    origSz,
    tif,
    cloid,
  };
  return { order, status, statusTimestamp };
}
