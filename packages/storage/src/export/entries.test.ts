import { expect, test } from "vitest";
import { blockEntry } from "./entries.ts";

test("a list over the limit is left out and named, and a funding is not written to its end first", () => {
  let made = 0;
  const deltas = {
    length: 1e9,
    *[Symbol.iterator]() {
      for (;;) yield { user: made++ };
    },
  };
  const result = {
    block: { height: 7, time: "2026-01-01T00:00:00.000000000" },
    appHash: "0x01",
    fills: [
      ["0xa", { coin: "two\nlines" }],
      ["0xb", {}],
    ],
    bookDiffs: [],
    miscEvents: [{ time: "", hash: "", inner: { Funding: { deltas } } }],
  };
  const kinds = ["node_fills", "node_raw_book_diffs", "misc_events"];
  expect(blockEntry(0, result, kinds, 1000).fields).toEqual({
    type: "block",
    height: "7",
    time: result.block.time,
    app_hash: "0x01",
    node_fills: JSON.stringify(result.fills),
    node_raw_book_diffs: "[]",
    omitted: "misc_events",
  });
});
