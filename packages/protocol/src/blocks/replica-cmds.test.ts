import { expect, test } from "vitest";
import { realLines, realTest } from "../../test/real-data.ts";
import { encodeReplicaLine, readReplicaCmds } from "./replica-cmds.ts";
import { millisToTime, timeToMillis } from "./time.ts";

async function read(values, firstHeight = null) {
  const lines = values.map((value, at) => ({ value, place: `f:${at + 1}` }));
  const blocks = [];
  for await (const block of readReplicaCmds(lines, firstHeight)) blocks.push(block);
  return blocks;
}

const header = {
  time: "2026-05-15T14:07:15.1",
  signed_action_bundles: [],
  round: 9,
  parent_round: 8,
  proposer: `0x${"1".repeat(40)}`,
};

realTest("a mainnet line is written back byte for byte", async () => {
  const [line] = realLines("node/replica_cmds/block_1189931524_trimmed.jsonl");
  const [{ block, responses }] = await read([JSON.parse(line)]);
  expect(encodeReplicaLine(block, responses)).toBe(`${line}\n`);
});

test("lines without a height are counted from the file's name", async () => {
  const blocks = await read([{ abci_block: header, resps: null }, { abci_block: header }], 700);
  expect(blocks.map(({ block, responses }) => [block.height, responses])).toEqual([
    [700, null],
    [701, null],
  ]);
  await expect(read([{ abci_block: header }])).rejects.toThrow(/^f:1: the line has no height/);
});

test.each([
  [{ abci_block: { ...header, time: "yesterday" } }, /^f:1: abci_block\.time: expected a UTC time/],
  [{ abci_block: { ...header, time: "2026-13-01T00:00:00" } }, /abci_block\.time/],
  [{ abci_block: header, resps: { Full: [[`0x${"0".repeat(64)}`, []]] } }, /resps does not list/],
])("a malformed line names its field", async (line, message) => {
  await expect(read([line], 1)).rejects.toThrow(message);
});

test("times are UTC, and nanoseconds are cut to milliseconds", () => {
  expect(timeToMillis("2026-10-19T20:35:15.736992512")).toBe(
    Date.UTC(2026, 9, 19, 20, 35, 15, 736),
  );
  expect(timeToMillis("2026-10-19T20:35:15")).toBe(Date.UTC(2026, 9, 19, 20, 35, 15));
  expect(millisToTime(Date.UTC(2026, 0, 2, 3, 4, 5, 6))).toBe("2026-01-02T03:04:05.006000000");
});
