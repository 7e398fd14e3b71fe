import fc from "fast-check";
import { expect, test } from "vitest";
import { History } from "./history.ts";
import { KeyedLog } from "./keyed-log.ts";

const NONE = {
  orderStatuses: [],
  bookDiffs: [],
  fills: [],
  miscEvents: [],
  twapStatuses: [],
  fundingRates: [],
  stakingRewards: [],
};
const status = (oid, name, cloid = null) => ({
  time: "1970-01-01T00:00:01.5",
  user: "0xa",
  status: name,
  order: { oid, sz: "3.0", cloid },
});

test("an open order shows what the book says is left, and only to its user", () => {
  const history = new History();
  history.apply({ ...NONE, orderStatuses: [status(1, "open", "0xc")] });
  history.apply({
    ...NONE,
    bookDiffs: [{ oid: 1, raw_book_diff: { update: { origSz: "3.0", newSz: "1.0" } } }],
  });

  const record = {
    order: { oid: 1, sz: "1.0", cloid: "0xc" },
    status: "open",
    statusTimestamp: 1500,
  };
  expect([history.orders.find("0xa", 1), history.orders.find("0xa", "0xc")]).toEqual([
    record,
    record,
  ]);
  expect(history.orders.find("0xb", 1)).toBeUndefined();
});

test("a rejected order does not hide a live one with its cloid", () => {
  const history = new History();
  history.apply({
    ...NONE,
    orderStatuses: [status(1, "open", "0xc"), status(2, "badAloPxRejected", "0xc")],
  });
  expect(history.orders.find("0xa", "0xc").order.oid).toBe(1);
});

test("a full history forgets the oldest ended order, and never an open one", () => {
  const history = new History(2);
  const ended = [status(2, "filled", "0xc"), status(3, "canceled"), status(4, "canceled")];
  history.apply({ ...NONE, orderStatuses: [status(1, "open"), ...ended] });
  expect([1, 2, "0xc", 3, 4].map((id) => history.orders.find("0xa", id)?.status)).toEqual([
    "open",
    undefined,
    undefined,
    "canceled",
    "canceled",
  ]);
});

test("a keyed log holds the last entries overall", () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom("a", "b", "c"), { size: "+1" }),
      fc.integer({ min: 1, max: 20 }),
      (keys, capacity) => {
        const log = new KeyedLog(capacity);
        for (const [at, key] of keys.entries()) log.add(key, at);
        const kept = [...keys.keys()].slice(-capacity);
        expect(log.of("a")).toEqual(kept.filter((at) => keys[at] === "a"));
      },
    ),
    { seed: 1 },
  );
});
