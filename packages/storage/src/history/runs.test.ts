import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { BUYER, SELLER } from "../../test/made-up-events.ts";
import { tempFolder } from "../../test/temp-folder.ts";
import { History } from "./history.ts";

async function open() {
  const history = await History.open(tempFolder());
  onTestFinished(() => history.close());
  return history;
}

realTest("mainnet's statuses come back to the byte, by user, oid and cloid", async () => {
  const history = await open();
  const packed = readFileSync(realPath("node/btc_978995377/node_order_statuses_by_block.jsonl.gz"));
  const lines = gunzipSync(packed).toString().split("\n", 6).map(JSON.parse);
  const [byUser, byOid] = [new Map(), new Map()];
  for (const { block_number: height, block_time: text, events } of lines) {
    const time = Date.parse(`${text}Z`);
    await history.add({ height, time, events: { orderStatuses: events } });
    for (const { user, order, status } of events) {
      const record = { order, status, statusTimestamp: time };
      byUser.set(user, [record, ...(byUser.get(user) ?? [])]);
      byOid.set(order.oid, [user, record]);
    }
  }

  const { reader } = history;
  expect(byOid.size).toBeGreaterThan(1000);
  for (const [user, records] of byUser) {
    const found = await reader.latest("statuses", user, 150);
    expect(JSON.stringify(found)).toBe(JSON.stringify(records.slice(0, 150)));
  }
  for (const [oid, [user, record]] of [...byOid].filter((_, at) => at % 7 === 0)) {
    expect([reader.order(user, oid), reader.order(BUYER, oid)]).toEqual([record, undefined]);
    if (record.order.cloid) expect(await reader.oidsOf(user, record.order.cloid)).toContain(oid);
  }
});

test("transactions keep their order across pages, whatever order they are given in", async () => {
  const history = await open();
  const indexes = [...Array.from({ length: 40 }, (_, at) => at + 1), 0];
  const tx = (index) => ({ user: index % 2 ? BUYER : SELLER, action: { index }, error: null });
  for (const height of [1, 2]) {
    const explored = { summary: { height }, txs: new Map(indexes.map((at) => [at, tx(at)])) };
    await history.add({ height, time: height, events: {}, explored });
  }

  const { reader } = history;
  const { txs } = await reader.block(1);
  expect(txs.map(({ action }) => action.index)).toEqual([0, ...indexes.slice(0, -1)]);
  expect(reader.transaction(txs[17].hash)).toMatchObject({ time: 1, block: 1, ...tx(17) });
  const latest = await reader.transactionsOf(BUYER, 22);
  expect(latest.slice(-3).map(({ block, action }) => [block, action.index])).toEqual([
    [2, 1],
    [1, 39],
    [1, 37],
  ]);
});
