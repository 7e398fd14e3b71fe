// The fixtures were written by the releases that introduced each version. They are never regenerated.
import { cpSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../test/temp-folder.ts";
import { Database } from "../database.ts";
import { History } from "./history.ts";

const fixture = (path) => new URL(`../../../../fixtures/${path}`, import.meta.url);
const recordsIn = (path) => readFileSync(fixture(path), "utf8").trim().split("\n").map(JSON.parse);

async function openCopy(path) {
  const folder = tempFolder();
  cpSync(fixture(path), folder, { recursive: true });
  const history = await History.open(folder);
  onTestFinished(() => history.close());
  return history;
}

test("history of version 2 gives the answers that it gave", async () => {
  const { reader } = await openCopy("history-2/history");
  for (const { method, terms, answer } of recordsIn("history-2/answers.jsonl")) {
    expect(await reader[method](...terms)).toEqual(answer);
  }
});

test("history of version 1 is added to, and its own release then refuses it", async () => {
  const history = await openCopy("version-2/chain/history");
  const { request, answer } = recordsIn("version-2/answers.jsonl").find(
    ({ request }) => request.type === "historicalOrders",
  );
  const [{ reader }, user, [{ order }]] = [history, request.user.toLowerCase(), answer];
  const earlier = await reader.transactionsOf(user, 3);
  expect([earlier.length, reader.order(user, order.oid)]).toEqual([3, answer[0]]);
  expect((await reader.block(earlier[0].block)).txs).toContainEqual(earlier[0]);
  expect(reader.transaction(earlier[0].hash)).toEqual(earlier[0]);

  const [height, time] = [history.height + 1, Date.UTC(2030, 0, 1)];
  const orderStatuses = [{ time: "2030-01-01T00:00:00", user, status: "canceled", order }];
  const explored = { summary: { height }, txs: new Map([[0, { user, action: {}, error: null }]]) };
  await history.add({ height, time, events: { orderStatuses }, explored });
  const added = { order, status: "canceled", statusTimestamp: time };
  expect(await reader.latest("statuses", user, 2001)).toEqual([added, ...answer]);
  expect(reader.order(user, order.oid)).toEqual(added);
  expect(await reader.transactionsOf(user, 4)).toMatchObject([{ block: height }, ...earlier]);

  await history.close();
  await expect(Database.open(history.path, { version: 1, remedy: "" })).rejects.toThrow(/Upgrade/);
});
