import { keysOf } from "../layout/record-writer.ts";
import * as Column from "./rows.ts";

export const KEYS = keysOf(
  "user",
  "dex",
  "cash",
  "lastPartial",
  "isChanged",
  "asset",
  "lots",
  "entryNtl",
  "leverage",
  "isCross",
  "marginTableId",
  "isIdle",
  "px",
  "isAbove",
  "isOrphan",
  "isolatedCash",
  "fundingAllTime",
  "fundingSinceOpen",
  "fundingSinceChange",
);

/** Of a position. Each is left out if it is zero. */
export const AMOUNTS = [
  { key: KEYS.isolatedCash, column: Column.ISOLATED_CASH },
  { key: KEYS.fundingAllTime, column: Column.FUNDING_ALL_TIME },
  { key: KEYS.fundingSinceOpen, column: Column.FUNDING_SINCE_OPEN },
  { key: KEYS.fundingSinceChange, column: Column.FUNDING_SINCE_CHANGE },
];
