import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@hl-replica/protocol";
import { BlockLog, History, Outputs } from "@hl-replica/storage";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { limit, run } from "../program.ts";
import { filesIn, firstDifference, pathsOf, recordsOf } from "./data-files.ts";
import { openNode, WRITE_FLAGS } from "./nodes.ts";
import { advanceToHour, alice, bob, DAY, HOUR, sizesBought, trade } from "./trading.ts";

const FLAGS = [
  ...WRITE_FLAGS,
  "--batch-by-block",
  "--stream-with-block-info",
  "--snapshot-interval",
  "7",
];
const PLACES = [
  ["with", () => [tempFolder(), FLAGS]],
  ["without", () => [null, []]],
];

/** Of state and of history, what an idle block does not change. */
async function answers(node) {
  const user = bob.address;
  const { time: _, ...account } = await node.query({ type: "clearinghouseState", user });
  const types = [
    "openOrders",
    "userFills",
    "historicalOrders",
    "userFunding",
    "userNonFundingLedgerUpdates",
  ];
  return [
    account,
    (await node.query({ type: "l2Book", coin: "ETH" })).levels,
    ...(await Promise.all(types.map((type) => node.query({ type, user, startTime: 0 })))),
    await node.query({
      type: "candleSnapshot",
      req: { coin: "ETH", interval: "1d", startTime: 0 },
    }),
    await node.explore({ type: "userDetails", user }),
  ];
}

async function changeEverything(node) {
  await trade(node, "5");
  await node.client(bob).order(limit("buy", "1", "2900"));
  await node.client(bob).usdSend({ destination: alice.address, amount: "7" });
  await node.dev({ type: "setOracle", coin: "ETH", px: "3100" });
  await node.dev({ type: "advanceTime", ms: DAY + HOUR });
}

test.each(PLACES)(
  "%s a data directory, a revert takes state, history and time back, again and again",
  async (_, place) => {
    const node = await openNode(...place());
    const start = await advanceToHour(node, 3);
    await trade(node, "1");
    const { id, height } = await node.dev({ type: "snapshot" });
    const before = await answers(node);
    for (let round = 0; round < 3; round++) {
      await changeEverything(node);
      expect(await answers(node)).not.toEqual(before);
      expect(await node.dev({ type: "revert", id })).toMatchObject({ height });
      expect(await answers(node)).toEqual(before);
      expect((await node.query({ type: "exchangeStatus" })).time).toBeLessThan(start + HOUR);
    }
    await trade(node, "2");
    expect(await sizesBought(node)).toEqual(["1.0", "2.0"]);
    expect(node.logs.filter(({ level }) => level >= 50)).toEqual([]);
  },
);

test.each(PLACES)(
  "%s a data directory, snapshots nest, and a revert forgets later ones",
  async (_, place) => {
    const node = await openNode(...place());
    const ids = [];
    for (const sz of ["1", "2", "3"]) {
      ids.push((await node.dev({ type: "snapshot" })).id);
      await trade(node, sz);
    }
    await node.dev({ type: "revert", id: ids[2] });
    expect(await sizesBought(node)).toEqual(["1.0", "2.0"]);
    await node.dev({ type: "revert", id: ids[1] });
    expect(await node.post("/dev", { type: "revert", id: ids[2] })).toMatchObject({
      status: 400,
      body: { response: `id: there is no snapshot ${ids[2]}` },
    });
    await trade(node, "4");
    expect(await sizesBought(node)).toEqual(["1.0", "4.0"]);
    await node.dev({ type: "revert", id: ids[0] });
    expect(await sizesBought(node)).toEqual([]);
  },
);

test("after a revert and a restart, the directory is that of a chain that never had those blocks", async () => {
  const [dir, unbroken] = [tempFolder(), tempFolder()];
  const first = await openNode(dir, FLAGS);
  await advanceToHour(first, 3);
  await trade(first, "1");
  const { id } = await first.dev({ type: "snapshot" });
  await changeEverything(first);
  await first.dev({ type: "revert", id });
  await trade(first, "2");
  const before = await answers(first);
  await first.close();
  expect(existsSync(join(dir, "dev-snapshots"))).toBe(false);

  const second = await openNode(dir, FLAGS);
  expect(await answers(second)).toEqual(before);
  expect((await second.post("/dev", { type: "revert", id })).status).toBe(400);
  await second.close();
  const { code, json } = await run("replay", dir, "--data-dir", unbroken, ...FLAGS, "--json");
  expect([code, json.matched]).toEqual([0, json.actions]);
  expect(firstDifference(dir, unbroken)).toBeNull();
});

test.each([
  ["history", History, "rewind"],
  ["the output files", Outputs, "rewind"],
  ["the log's own end", BlockLog, "finishRewind"],
])(
  "a revert that breaks off before %s halts the node, and the next start finishes it",
  async (_, store, step) => {
    const dir = tempFolder();
    const first = await openNode(dir, FLAGS);
    await advanceToHour(first, 3);
    await trade(first, "1");
    const { id, height } = await first.dev({ type: "snapshot" });
    const [before, files] = [await answers(first), filesIn(join(dir, "data/node_fills_by_block"))];
    await changeEverything(first);
    const broken = vi.spyOn(store.prototype, step).mockImplementationOnce(() => {
      throw new InputError("unreadable", "It is damaged.");
    });
    onTestFinished(() => broken.mockRestore());
    expect((await first.post("/dev", { type: "revert", id })).status).toBe(500);
    expect(first.logs).toContainEqual({ level: 60, msg: "It is damaged." });
    await first.close();

    const second = await openNode(dir, FLAGS);
    expect(second.logs.find(({ msg }) => msg === "resumed the stored chain").height).toBe(height);
    expect(await answers(second)).toEqual(before);
    expect(filesIn(join(dir, "data/node_fills_by_block"))).toEqual(files);
    expect(recordsOf(dir, "node_fills_streaming")).toHaveLength(2);
  },
);

test("actions that race with reverts are each in the chain whole, or not at all", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, FLAGS);
  await advanceToHour(node, 3);
  const { id } = await node.dev({ type: "snapshot" });
  const order = () => node.client(bob).order(limit("buy", "0.01", "2900"));
  for (let round = 0; round < 5; round++) {
    await Promise.all([order(), order(), node.dev({ type: "revert", id }), order(), order()]);
  }
  await order();
  const oids = async (type) =>
    (await node.query({ type, user: bob.address })).map((one) => one.oid ?? one.order.oid).sort();
  const open = await oids("openOrders");
  expect(await oids("historicalOrders")).toEqual(open);
  await node.close();
  const diffs = recordsOf(dir, "node_raw_book_diffs_streaming");
  expect(diffs.map(({ events: [{ oid }] }) => oid).sort()).toEqual(open);
  expect(pathsOf(dir, "replica_cmds")).toHaveLength(1);
});
