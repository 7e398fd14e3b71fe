import { expect, test } from "vitest";
import { DELTAS_PER_PIECE, miscLinePieces } from "./long-lines.ts";

const event = (inner) => ({ time: "t", hash: "0x0", inner });
const funding = (length) =>
  event({ Funding: { deltas: Array.from({ length }, (_, at) => ({ user: `é${at}` })) } });
const head = { local_time: "l", block_time: "b", block_number: 1 };
const line = (value) => `${JSON.stringify(value)}\n`;

test.each([
  ["", (events) => events.map(line).join("")],
  ["_by_block", (events) => line({ ...head, events })],
  ["_streaming", (events) => events.map((one) => line({ ...head, events: [one] })).join("")],
])("in the layout '%s', the pieces are short and join to the whole lines", (layout, whole) => {
  const other = event({ CDeposit: { user: "0x1", amount: "1.0" } });
  const events = [other, funding(2 * DELTAS_PER_PIECE), funding(0), funding(4001), other];
  const pieces = [...miscLinePieces(events, layout, head)];
  expect(pieces.join("")).toBe(whole(events));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(20 * DELTAS_PER_PIECE);
});
