import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { loadGenesis } from "../genesis-file.ts";
import { genesisTip, Pipeline } from "../pipeline.ts";
import { MAX_BLOCK_ACTIONS, MAX_WAITING_ACTIONS, Producer } from "./producer.ts";

const NOW = Date.UTC(2026, 0, 1);
const noop = (nonce) => ({
  signature: { r: "0x1", s: "0x1", v: 27 },
  action: { type: "noop" },
  nonce: NOW + nonce,
});

function setUp(clock = () => NOW) {
  const genesis = loadGenesis(null);
  const pipeline = new Pipeline(genesisTip(genesis), tempFolder());
  const pool = { recover: async (actions) => actions.map(() => genesis.accounts[0].user) };
  const onHalt = vi.fn();
  return { pipeline, onHalt, producer: new Producer({ pipeline, pool, clock, onHalt }) };
}

test("a full queue refuses at once, and all that it took is answered", async () => {
  const { producer, pipeline } = setUp();
  const taken = Array.from({ length: MAX_WAITING_ACTIONS }, (_, nonce) =>
    producer.submit(noop(nonce)),
  );
  await expect(producer.submit(noop(-1))).rejects.toThrow(/Too many actions are waiting/);
  await producer.stop();
  expect((await Promise.all(taken)).every(({ res }) => res.status === "ok")).toBe(true);
  expect(pipeline.state.height).toBe(MAX_WAITING_ACTIONS / MAX_BLOCK_ACTIONS);
});

test("chain time holds when the wall clock steps back", async () => {
  let now = NOW;
  const { producer, pipeline } = setUp(() => now);
  await producer.submit(noop(1));
  now -= 5000;
  await producer.submit(noop(2));
  expect([pipeline.state.height, pipeline.state.time]).toEqual([2, NOW]);
});

test("a block that cannot be finished is not answered, and halts the node with a dump", async () => {
  const { producer, pipeline, onHalt } = setUp();
  pipeline.addReader(() => {
    throw new Error("The disk is full.");
  });
  await expect(producer.submit(noop(1))).rejects.toThrow(/has halted/);
  await expect(producer.submit(noop(2))).rejects.toThrow(/shutting down/);

  const [, dump] = /^Stopped in block 1: The disk is full\. The state is in (.*)\.$/.exec(
    onHalt.mock.calls[0][0].message,
  );
  expect(readFileSync(dump, "utf8")).toContain('"cash":1000000000000');
});
