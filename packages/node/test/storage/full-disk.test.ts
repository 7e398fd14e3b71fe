import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { limit, run } from "../program.ts";
import { firstDifference, snapshotHeights } from "./data-files.ts";
import { openNode, spawnNode } from "./nodes.ts";
import { advanceToHour, alice, bob, trade } from "./trading.ts";

const linuxTest = test.skipIf(process.platform !== "linux");

/** Sends requests until one fails. Gives how many were answered. */
async function sendUntilHalt(send) {
  for (let answered = 0; answered < 2000; answered++) {
    const error = await send().then(
      () => null,
      (failure) => failure,
    );
    if (!error) continue;
    expect(error.message).toMatch(/has halted|shutting down|fetch failed|Service Unavailable/);
    return answered;
  }
  throw new Error("The node never ran out of room.");
}

const restingOrders = (api, count) => () => {
  const { orders } = limit("buy", "0.01", "2900");
  return api.client(alice).order({ orders: Array(count).fill(orders[0]), grouping: "na" });
};

async function expectHalt(node, file, cause) {
  expect(await node.ended, node.log).toBe(3);
  const remedy = "Make room on the disk, then start the node again\\.";
  expect(node.log).toMatch(
    new RegExp(`error: ${file}: cannot write it \\(.*${cause}.*\\)\\. ${remedy}`, "i"),
  );
}

/** The batch that was not answered may have been logged, or not. */
async function expectNothingLost(dir, flags, answered, perBatch) {
  const node = await openNode(dir, flags);
  const open = await node.query({ type: "openOrders", user: alice.address });
  const statuses = await node.query({ type: "historicalOrders", user: alice.address });
  expect([answered * perBatch, (answered + 1) * perBatch]).toContain(open.length);
  expect(statuses.filter(({ order }) => order.side === "B")).toHaveLength(open.length);
  await node.close();

  const unbroken = tempFolder();
  expect((await run("replay", dir, "--data-dir", unbroken, ...flags)).code).toBe(0);
  expect(firstDifference(dir, unbroken)).toBeNull();
}

linuxTest(
  "an output file on a full device stops the node, and is written once there is room",
  async () => {
    const dir = tempFolder();
    const flags = ["--write-order-statuses", "--disable-output-file-buffering"];
    const node = spawnNode(["--data-dir", dir, ...flags]);
    const api = await node.up;
    await trade(api);
    const day = new Date(await advanceToHour(api, 9))
      .toISOString()
      .slice(0, 10)
      .replaceAll("-", "");
    const file = join(dir, "data/node_order_statuses/hourly", day, "9");
    mkdirSync(dirname(file), { recursive: true });
    symlinkSync("/dev/full", file);

    expect(await sendUntilHalt(restingOrders(api, 1))).toBe(0);
    await expectHalt(node, file, "no space left");
    await expectHalt(spawnNode(["--data-dir", dir, ...flags]), file, "no space left");
    rmSync(file);
    await expectNothingLost(dir, flags, 0, 1);
  },
);

linuxTest("so does history that cannot grow", async () => {
  const dir = tempFolder();
  const node = spawnNode(["--data-dir", dir], { fileLimitBytes: 200_000 });
  const answered = await sendUntilHalt(restingOrders(await node.up, 10));
  await expectHalt(node, join(dir, "history"), "file too large");
  expect(answered).toBeGreaterThan(0);
  await expectNothingLost(dir, [], answered, 10);
});

linuxTest(
  "so does a block log that cannot grow, and it has every block that was answered",
  async () => {
    const dir = tempFolder();
    const node = spawnNode(["--data-dir", dir], { fileLimitBytes: 300_000 });
    const api = await node.up;
    await trade(api);
    // An action of nobody's takes more room in the log than anywhere else.
    const action = { ...limit("buy", "1", "1"), type: "order" };
    action.orders = Array(100).fill(action.orders[0]);
    let height = 0;
    await sendUntilHalt(async () => {
      const signature = { r: "0x0", s: "0x0", v: 27 };
      const { status, body } = await api.post("/exchange", { action, nonce: 1, signature });
      if (status !== 200) throw new Error(body);
      ({ height } = await api.health());
    });
    await expectHalt(node, join(dir, "blocks"), "file too large");

    const after = await openNode(dir);
    const resumed = after.logs.find(({ msg }) => msg === "resumed the stored chain");
    expect(height).toBeGreaterThan(10);
    expect(resumed.height).toBeGreaterThanOrEqual(height);
    expect(await after.query({ type: "userFills", user: bob.address })).toHaveLength(1);
    await after.close();
    await expectNothingLost(dir, [], 0, 0);
  },
);

linuxTest("so does a snapshot that does not fit, and no part of it is left", async () => {
  const dir = tempFolder();
  const users = Array.from({ length: 2000 }, (_, at) => `0x${`a${at}`.padStart(40, "0")}`);
  const accounts = [alice.address, ...users].map((user) => ({ user, usd: "100000" }));
  writeFileSync(join(dir, "genesis.json"), JSON.stringify({ version: 2, accounts }));
  const flags = ["--snapshot-interval", "20"];
  const node = spawnNode(["--data-dir", dir, ...flags], { fileLimitBytes: 100_000 });
  const answered = await sendUntilHalt(restingOrders(await node.up, 1));

  await expectHalt(node, `${dir}/data/periodic_abci_states/\\d{8}/20\\.rmp`, "file too large");
  expect(snapshotHeights(dir)).toEqual([]);
  await expectNothingLost(dir, flags, answered, 1);
  expect(snapshotHeights(dir)).toEqual([20]);
});
