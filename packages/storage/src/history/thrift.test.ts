import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder } from "../../test/temp-folder.ts";
import { History } from "./history.ts";

const USER = "0xa";
const HOUR = 3_600_000;

async function open(thrift) {
  const history = await History.open(tempFolder(), {
    skipsRejections: false,
    maxAge: null,
    ...thrift,
  });
  onTestFinished(() => history.close());
  return history;
}

realTest("without rejections, a trigger that was rejected as it fired still ends", async () => {
  const history = await open({ skipsRejections: true });
  const packed = readFileSync(realPath("node/btc_978995377/node_order_statuses_by_block.jsonl.gz"));
  const lines = gunzipSync(packed).toString().trim().split("\n").map(JSON.parse);
  for (const { block_number: height, block_time: time, events } of lines) {
    await history.add({ height, time: Date.parse(`${time}Z`), events: { orderStatuses: events } });
  }
  const statusOf = ({ user, order }) => history.reader.order(user, order.oid)?.status;
  const statuses = lines.flatMap(({ events }) => events);
  expect(statusOf(statuses.find(({ order }) => order.oid === 405_401_006_238))).toBe(
    "minTradeNtlRejected",
  );
  expect(statusOf(statuses.find(({ status }) => status === "badAloPxRejected"))).toBeUndefined();
});

test("old entries go with their orders' keys, but an order with a later status and candles stay", async () => {
  const history = await open({ maxAge: 2 * HOUR });
  const { reader } = history;
  const add = (hour, statuses) => {
    const time = hour * HOUR;
    const text = new Date(time).toISOString().slice(0, -1);
    const leg = (side) => [
      USER,
      {
        coin: "BTC",
        side,
        px: "1.0",
        sz: "1.0",
        time,
        tid: hour + 1,
        dir: "Buy",
        crossed: side === "B",
      },
    ];
    const orderStatuses = statuses.map(([oid, status]) => ({
      time: text,
      user: USER,
      status,
      order: { oid, cloid: `0x${oid}` },
    }));
    return history.add({
      height: hour + 1,
      time,
      events: { fills: [leg("B"), leg("A")], orderStatuses },
    });
  };
  await add(0, [
    [1, "filled"],
    [2, "open"],
    [3, "open"],
  ]);
  await add(1, [[2, "canceled"]]);
  await add(3, [[3, "filled"]]);

  expect([1, 2, 3].map((oid) => reader.order(USER, oid)?.status)).toEqual([
    undefined,
    "canceled",
    "filled",
  ]);
  expect(await Promise.all([1, 2, 3].map((oid) => reader.oidsOf(USER, `0x${oid}`)))).toEqual([
    [],
    [2],
    [3],
  ]);
  expect((await reader.latest("trades", "BTC", 9)).map(({ time }) => time / HOUR)).toEqual([3, 1]);
  expect(await reader.latest("fills", USER, 9)).toHaveLength(4);
  expect(await reader.candles("BTC", "1h", {}, 9)).toHaveLength(3);
});
