import { expect, test, vi } from "vitest";
import { blockEntry } from "./entries.ts";

const block = { height: 7, time: "2026-01-01T00:00:00.000000000" };
const user = `0x${"a".repeat(40)}`;
const deposit = { time: "", hash: "", inner: { CDeposit: { user, amount: "1.0" } } };
const payment = { user, coin: "BTC", funding_amount: "1.0", szi: "-1.0", funding_rate: "0.01" };
const funding = (deltas) => ({ time: "", hash: "", inner: { Funding: { deltas } } });
const fieldsOf = (events, kinds, maxChars) =>
  blockEntry(0, { block, appHash: "0x01", ...events }, kinds, maxChars).fields;

test("a list over the limit is left out and named", () => {
  const fills = [
    ["0xa", { coin: "two\nlines" }],
    ["0xb", {}],
  ];
  const miscEvents = [funding([payment]), ...Array(20).fill(deposit)];
  const kinds = ["node_fills", "node_raw_book_diffs", "misc_events"];
  expect(fieldsOf({ fills, bookDiffs: [], miscEvents }, kinds, 1000)).toEqual({
    type: "block",
    height: "7",
    time: block.time,
    app_hash: "0x01",
    node_fills: JSON.stringify(fills),
    node_raw_book_diffs: "[]",
    omitted: "misc_events",
  });
});

test("a funding is left out only if it does not fit, and takes no other event with it", () => {
  const miscEvents = [funding(Array(3000).fill(payment)), deposit];
  const whole = JSON.stringify(miscEvents);
  const fitting = fieldsOf({ miscEvents }, ["misc_events"], whole.length);
  expect([fitting.misc_events, fitting.omitted]).toEqual([whole, undefined]);
  expect(fieldsOf({ miscEvents }, ["misc_events"], whole.length - 2)).toMatchObject({
    misc_events: JSON.stringify([deposit]),
    omitted: "funding",
  });
});

test("a funding of millions of positions is not even read", () => {
  const read = vi.fn(() => [].values());
  const miscEvents = [funding({ length: 4e6, [Symbol.iterator]: read })];
  expect(fieldsOf({ miscEvents }, ["misc_events"]).omitted).toBe("funding");
  expect(read).not.toHaveBeenCalled();
});
