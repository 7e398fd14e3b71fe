import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tempFolder } from "../../test/temp-folder.ts";
import { digestsOf, SnapshotReader, snapshotAsJson, writeSnapshot } from "../index.ts";

const HEAD = {
  height: 7,
  time: "2026-01-01T00:00:00.000000000",
  hardfork: { version: 2, round: 1 },
  appHash: `0x${"ab".repeat(32)}`,
};
const SECTIONS = [
  [
    "users",
    [
      { name: "a", wei: 2n ** 70n },
      { name: "b", wei: -1n },
    ],
  ],
  ["empty", []],
  ["orders", [{ oid: 1, px: 0.1, cloid: null }]],
];
/** Takes several frames. */
const LARGE = [["rows", Array.from({ length: 2500 }, (_, at) => ({ at, text: "x".repeat(1000) }))]];

function written(sections) {
  const path = join(tempFolder(), "7.rmp");
  return { path, digests: writeSnapshot(path, HEAD, sections) };
}

function read(path, from = (reader) => reader.records()) {
  const reader = new SnapshotReader(path);
  try {
    return [...from(reader)];
  } finally {
    reader.close();
  }
}

const throughFile = (records) => read(written([["all", records]]).path).map(([, one]) => one);

function expectRefused(path, bytes) {
  writeFileSync(path, bytes);
  expect(() => read(path)).toThrow(
    expect.objectContaining({
      name: "InputError",
      message: expect.stringMatching(new RegExp(`^${path} .*(?:remove it|Upgrade hl-replica)`)),
    }),
  );
}

test("a bigint of any size comes back as it was, and a number stays a number", () => {
  const values = [0n, -1n, 2n ** 53n, 2n ** 64n, -(2n ** 200n), 10n ** 300_000n, 2 ** 53 - 1, 0.1];
  const back = throughFile(values);
  expect(back.map((value, at) => value === values[at])).toEqual(values.map(() => true));
});

test("bytes in a record outlast the frame that they were read from", () => {
  const sections = [1, 2, 3].map((byte) => [`part${byte}`, [{ code: Buffer.alloc(8, byte) }]]);
  const back = read(written(sections).path).map(([, { code }]) => code[7]);
  expect(back).toEqual([1, 2, 3]);
});

test("keys keep their order", () => {
  const [back] = throughFile([{ z: 1, a: { y: "\uD800", b: 2 }, m: 3 }]);
  expect(JSON.stringify(back)).toBe('{"z":1,"a":{"y":"\\ud800","b":2},"m":3}');
});

test("text keeps a lone surrogate and a leading byte order mark, however long it is", () => {
  const unit = fc.constantFrom("\uFEFF", "\uD83D", "\uDE00", "\0", "é", "a".repeat(120));
  const texts = fc.sample(fc.string({ unit, maxLength: 6 }), { seed: 1, numRuns: 2000 });
  const records = texts.map((text) => ({ text, nested: [{ text, wei: 1n }] }));
  expect(throughFile(records)).toEqual(records);
});

test("every cut and every flipped bit of a small snapshot is refused, and so is more after its end", () => {
  const { path } = written(SECTIONS);
  const whole = readFileSync(path);
  expect(read(path)).toHaveLength(3);
  for (let at = 0; at < whole.length; at++) {
    expectRefused(path, whole.subarray(0, at));
    for (let bit = 0; bit < 8; bit++) {
      expectRefused(path, whole.with(at, whole[at] ^ (1 << bit)));
    }
  }
  expectRefused(path, Buffer.concat([whole, Buffer.of(0)]));
});

test("so is any cut or changed byte of one with several frames", () => {
  const { path } = written(LARGE);
  const whole = readFileSync(path);
  expect(read(path).map(([, record]) => record)).toEqual(LARGE[0][1]);
  const offset = fc.noBias(fc.nat(whole.length - 1));
  const property = fc.property(offset, fc.integer({ min: 1, max: 255 }), (at, mask) => {
    expectRefused(path, whole.subarray(0, at));
    expectRefused(path, whole.with(at, whole[at] ^ mask));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a frame that is taken out whole is missed", () => {
  const { path } = written(LARGE);
  const whole = readFileSync(path);
  const after = (start) => start + 8 + whole.readUInt32BE(start);
  const first = after(whole.indexOf("\n") + 1);
  writeFileSync(path, Buffer.concat([whole.subarray(0, first), whole.subarray(after(first))]));
  expect(() => read(path)).toThrow(/its digests do not fit its content/);
});

test("the digests tell which section differs", () => {
  const { digests } = written(SECTIONS);
  const other = digestsOf(SECTIONS.with(2, ["orders", [{ oid: 2, px: 0.1, cloid: null }]]));
  expect(digestsOf(SECTIONS)).toEqual(digests);
  expect(other.sections.users).toBe(digests.sections.users);
  expect(other.sections.orders).not.toBe(digests.sections.orders);
  expect(other.stateDigest).not.toBe(digests.stateDigest);
});

test("a write that fails leaves the earlier file and no draft", () => {
  const { path } = written(SECTIONS);
  function* failing() {
    yield* LARGE;
    throw new Error("no more");
  }
  expect(() => writeSnapshot(path, HEAD, failing())).toThrow(/no more/);
  expect([readdirSync(dirname(path)), read(path).length]).toEqual([["7.rmp"], 3]);
});

test("as JSON it has its head, its records with bigints as text, and its digests", () => {
  const { path, digests } = written(SECTIONS);
  expect(JSON.parse(read(path, snapshotAsJson).join(""))).toEqual({
    version: 1,
    ...HEAD,
    state: {
      users: [
        { name: "a", wei: "1180591620717411303424" },
        { name: "b", wei: "-1" },
      ],
      orders: SECTIONS[2][1],
    },
    ...digests,
  });
});
