import { expect, test } from "vitest";
import { aggregateByTime } from "./aggregate-fills.ts";

const fill = (oid, time, px, sz) => ({
  oid,
  time,
  px,
  sz,
  crossed: true,
  fee: "0.1",
  closedPnl: "-1.5",
  startPosition: px,
});

test("one order's fills of one block become one, at their weighted price", () => {
  const fills = [
    fill(1, 5, "100.0", "1.0"),
    fill(2, 5, "50.0", "1.0"),
    fill(1, 5, "104.0", "3.0"),
    fill(1, 6, "99.0", "1.0"),
  ];
  expect(aggregateByTime(fills)).toEqual([
    { ...fills[0], px: "103.0", sz: "4.0", fee: "0.2", closedPnl: "-3.0" },
    fills[1],
    fills[3],
  ]);
});
