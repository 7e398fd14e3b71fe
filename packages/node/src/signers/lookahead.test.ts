import { expect, test } from "vitest";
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
