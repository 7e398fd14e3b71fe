// The parts of a report that show one action or event, and an account.
import { isRecord, stringifyJson } from "@hl-replica/protocol";
import type { AccountState, Difference, EventDifference, FirstUnsupported } from "../report.ts";
import { isSameEvent, isSameJson } from "../same-json.ts";
import { type Field, type Part, type Row, text } from "./document.ts";

export function differencePart(difference: Difference): Part {
  const { action, recorded, replayed } = difference;
  const fields: Field[] = [
    ["action", stringifyJson(action)],
    ["recorded", stringifyJson(recorded)],
    ["replayed", stringifyJson(replayed)],
    ["first at", firstDifference(recorded, replayed, isSameJson)],
  ];
  return { kind: "record", heading: placeOf(difference), fields };
}

export function unsupportedPart(first: FirstUnsupported): Part {
  const fields: Field[] = [
    ["action", stringifyJson(first.action)],
    ["needs", first.name],
  ];
  return { kind: "record", heading: `The first: ${placeOf(first)}`, fields };
}

export function eventPart(noun: string, difference: EventDifference): Part {
  const { place, height, index, recorded, replayed } = difference;
  const fields: Field[] = [
    ["recorded", jsonOf(recorded ?? undefined)],
    ["replayed", jsonOf(replayed ?? undefined)],
  ];
  if (recorded && replayed)
    fields.push(["first at", firstDifference(recorded, replayed, isSameEvent)]);
  return { kind: "record", heading: `${place}: block ${height}, ${noun} ${index}`, fields };
}

function placeOf({ place, height, bundle, index }: Difference | FirstUnsupported): string {
  return `${place}: block ${height}, bundle ${bundle}, action ${index}`;
}

/** The path of the first value in which two differ, with both values. */
function firstDifference(
  theirs: unknown,
  ours: unknown,
  isSame: typeof isSameJson,
  path = "",
): string {
  const [a, b] = [membersOf(theirs), membersOf(ours)];
  if (a && b) {
    const key = [...a.keys()].find((own) => !isSame([a.get(own)], [b.get(own)]) && b.has(own));
    if (key !== undefined) {
      const step = Array.isArray(theirs) ? `[${key}]` : `${path && "."}${key}`;
      return firstDifference(a.get(key), b.get(key), isSame, path + step);
    }
  }
  return `${path || "the top"}: recorded ${jsonOf(theirs)}, replayed ${jsonOf(ours)}`;
}

function membersOf(value: unknown): Map<string, unknown> | null {
  return typeof value === "object" && value !== null ? new Map(Object.entries(value)) : null;
}

function jsonOf(value: unknown): string {
  return value === undefined ? "nothing" : stringifyJson(value);
}

export function accountParts(account: AccountState): Part[] {
  const { user, perps, spot, openOrders, openOrderCount } = account;
  const dexes = Object.entries(perps);
  const summaries = dexes.map(([dex, state]) => ({
    cells: [dex || "main", ...row(state, SUMMARY).cells],
  }));
  const positions = dexes.flatMap(([, state]) => listAt(state, "assetPositions"));
  const listed =
    openOrders.length < openOrderCount ? `, the newest ${openOrders.length} shown` : "";
  const moment = "in this replay, right after that action and before the next";
  return [
    text(
      `${user} ${moment}. Positions: ${positions.length}. Open orders: ${openOrderCount}${listed}.`,
    ),
    { kind: "table", head: ["dex", ...Object.keys(SUMMARY)], rows: summaries },
    tableOf(positions, POSITION),
    tableOf(listAt(spot, "balances"), BALANCE),
    tableOf(openOrders, ORDER),
  ];
}

/** Each column's title, and the path of its value in the `/info` answer. */
type Columns = Record<string, string>;

const SUMMARY: Columns = {
  "account value": "marginSummary.accountValue",
  "margin used": "marginSummary.totalMarginUsed",
  withdrawable: "withdrawable",
};
const POSITION: Columns = {
  position: "position.coin",
  size: "position.szi",
  entry: "position.entryPx",
  margin: "position.leverage.type",
  leverage: "position.leverage.value",
  "unrealized PnL": "position.unrealizedPnl",
};
const BALANCE: Columns = { token: "coin", total: "total", hold: "hold" };
const ORDER: Columns = {
  "open order": "oid",
  coin: "coin",
  side: "side",
  size: "sz",
  limit: "limitPx",
  type: "orderType",
  trigger: "triggerCondition",
};

function tableOf(items: readonly unknown[], columns: Columns): Part {
  return { kind: "table", head: Object.keys(columns), rows: items.map((one) => row(one, columns)) };
}

function row(item: unknown, columns: Columns): Row {
  return { cells: Object.values(columns).map((path) => String(valueAt(item, path) ?? "")) };
}

function listAt(item: unknown, path: string): readonly unknown[] {
  const list = valueAt(item, path);
  return Array.isArray(list) ? list : [];
}

function valueAt(item: unknown, path: string): unknown {
  return path.split(".").reduce((value, key) => (isRecord(value) ? value[key] : undefined), item);
}
