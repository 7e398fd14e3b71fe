import { join } from "node:path";
import { blocksOf, fileSource, readChain } from "@hl-replica/storage";
import { expect, onTestFinished, test } from "vitest";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { ReplicaTail } from "../follow/replica-tail.ts";
import { MAX_ACTIONS_AHEAD, MAX_BLOCKS_AHEAD, withSigners } from "./lookahead.ts";

const pool = { recoverBundles: async ([bundle]) => bundle.hash };
const item = (height, actions) => ({
  block: { bundles: [{ hash: height, actions: Array(actions) }] },
});

test.each([
  [1, MAX_BLOCKS_AHEAD + 1],
  [MAX_ACTIONS_AHEAD / 4, 5],
  [MAX_ACTIONS_AHEAD * 3, 2],
])(
  "with %d actions a block, recovery runs %d blocks ahead and no further",
  async (actions, expected) => {
    let read = 0;
    async function* endless() {
      for (;;) yield item(++read, actions);
    }
    const { value } = await withSigners(endless(), pool, "Testnet").next();
    expect([value[1], read]).toEqual([1, expected]);
  },
);

const FILE = "replica_cmds/run/20260101/1";

function tailOf(root) {
  const tail = new ReplicaTail(root, 0);
  onTestFinished(() => tail.close());
  return tail.available();
}

test.each([
  ["replay", (root) => readChain([join(root, FILE)])],
  ["verify", (root) => blocksOf(fileSource(join(root, FILE)))],
  ["a follower", tailOf],
])("%s reads 16 MiB of lines ahead, however few actions they hold", async (_, open) => {
  const abci_block = {
    time: "2026-01-01T00:00:00.0",
    signed_action_bundles: [],
    round: 2,
    parent_round: 1,
    proposer: `0x${"1".repeat(40)}`,
  };
  const line = `${JSON.stringify({ abci_block, filler: "x".repeat(4 * 2 ** 20) })}\n`;
  const asked = [];
  const counting = { recoverBundles: async (bundles) => asked.push(bundles) };
  const blocks = withSigners(open(writeFiles({ [FILE]: line.repeat(7) })), counting, "Testnet");
  await blocks.next();
  await blocks.return();
  expect(asked).toHaveLength(1 + 4);
});

test("the blocks before a fault in the source are delivered first", async () => {
  async function* faulty() {
    yield item(1, 1);
    yield item(2, 1);
    throw new Error("cut off");
  }
  const delivered = [];
  const consume = async () => {
    for await (const [, signers] of withSigners(faulty(), pool, "Testnet")) delivered.push(signers);
  };
  await expect(consume()).rejects.toThrow("cut off");
  expect(delivered).toEqual([1, 2]);
});
