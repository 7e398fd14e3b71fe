import { millisToTime } from "@hl-replica/protocol";
import fc from "fast-check";
import { Level } from "level";
import { expect, test } from "vitest";
import { BUYER, SELLER, trade } from "../../test/made-up-events.ts";
import { tempFolder } from "../../test/temp-folder.ts";
import { History } from "./history.ts";

/** Few users, orders and coins, so that later blocks overwrite the records of earlier ones. */
const block = fc.record({
  pause: fc.constantFrom(0, 1, 60_000, 900_000),
  trades: fc.array(
    fc.record({ coin: fc.constantFrom("ETH", "@1"), px: fc.constantFrom("9.0", "10.0") }),
    { maxLength: 3 },
  ),
  statuses: fc.array(
    fc.record({
      user: fc.constantFrom(BUYER, SELLER),
      status: fc.constantFrom("open", "filled", "tickRejected"),
      order: fc.record({ oid: fc.nat(4), cloid: fc.constantFrom(null, "0xc") }),
    }),
    { maxLength: 3 },
  ),
});
const blocks = (minLength) => fc.array(block, { minLength, maxLength: 5 });

/** Adds blocks after `tip`, and gives the new one. */
async function addAll(history, tip, list) {
  let { height, time } = tip;
  for (const { pause, trades, statuses } of list) {
    [height, time] = [height + 1, time + pause];
    const events = {
      fills: trades.flatMap((terms, at) => trade(time, 10 * height + at, terms)),
      orderStatuses: statuses.map((status) => ({ ...status, time: millisToTime(time) })),
    };
    const explored = { summary: { height }, txs: new Map([[0, { user: BUYER, time }]]) };
    const appraiser = { account: () => ({ total: time, perp: 0, unrealizedPnl: 0 }) };
    await history.add({ height, time, events, explored, appraiser });
  }
  return { height, time };
}

/** Every record that a run leaves on disk, but for the database's own count of writes. */
async function recordsAfter(run) {
  const folder = tempFolder();
  const history = await History.open(folder);
  await run(history);
  await history.forgetUndo();
  await history.close();
  const level = new Level(folder);
  const records = await level.iterator().all();
  await level.close();
  return records.filter(([key]) => !key.startsWith("write/"));
}

test("after a rewind, the index is byte for byte one that never had those blocks", async () => {
  const start = { height: 0, time: 1_000_000 };
  const property = fc.asyncProperty(blocks(1), blocks(1), blocks(0), async (kept, undone, next) => {
    const rewound = await recordsAfter(async (history) => {
      history.keepsUndo = true;
      const tip = await addAll(history, start, kept);
      await addAll(history, tip, undone);
      await history.rewind(tip.height);
      // A restart in the middle of a revert repeats it.
      await history.rewind(tip.height);
      expect(history.height).toBe(tip.height);
      await addAll(history, tip, next);
    });
    expect(rewound).toEqual(
      await recordsAfter((history) => addAll(history, start, [...kept, ...next])),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a reader sees the index as it was when it asked", async () => {
  const history = await History.open(tempFolder());
  const add = (height) =>
    history.add({ height, time: height, events: { fills: trade(height, height) } });
  await add(1);
  const asked = [
    history.reader.latest("fills", BUYER, 9),
    history.reader.candles("ETH", "1m", {}, 9),
  ];
  await add(2);
  expect(await Promise.all(asked)).toMatchObject([[{ tid: 1 }], [{ n: 1 }]]);
  await history.close();
});
