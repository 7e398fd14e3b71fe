import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lz4, needsLz4 } from "../../test/lz4-program.ts";
import { packLz4, xxhash } from "./lz4.ts";
import { streamLz4 } from "./lz4-stream.ts";

const noise = (length) => createHash("shake256", { outputLength: length }).update("").digest();
/** Blocks that do not shrink, and then repeats that reach back over the edges of blocks. */
const CONTENT = Buffer.concat([noise(140_000), Buffer.alloc(4_400_000, noise(50_001)), noise(9)]);

async function* chunked(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function unpacked(bytes, chunkSize = 65_536) {
  const blocks = [];
  for await (const block of streamLz4(chunked(bytes, chunkSize))) blocks.push(block);
  return Buffer.concat(blocks);
}

/** A frame with these two descriptor bytes and a right header checksum. */
function frame(descriptor, rest) {
  const head = Buffer.from(descriptor, "hex");
  const checksum = Buffer.of(xxhash().xxh32(head) >>> 8);
  return Buffer.concat([Buffer.from("04224d18", "hex"), head, checksum, Buffer.from(rest, "hex")]);
}

test.for([
  "-1",
  "-BD",
  ...[4, 5, 6].flatMap((size) => [`-B${size}`, `-B${size} -BD`]),
  "-B1000 -BD",
  "-9 -B4 -BD -BX",
  "-BX --no-frame-crc",
  "--content-size",
])("what `lz4 %s` writes is read", async (flags, context) => {
  needsLz4(context);
  const content = flags.includes("B1000") ? CONTENT.subarray(100_000, 300_000) : CONTENT;
  expect((await unpacked(lz4(flags, content))).equals(content)).toBe(true);
});

test("frames follow one another, empty and skippable ones too, wherever the chunks are cut", async () => {
  const skippable = Buffer.from("5f2a4d1803000000aabbcc", "hex");
  const [one, none, two] = ["one ".repeat(9), "", "two"].map((text) => packLz4(Buffer.from(text)));
  const bytes = Buffer.concat([skippable, one, none, skippable, two, skippable]);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 40 }), async (size) => {
      expect(String(await unpacked(bytes, size))).toBe(`${"one ".repeat(9)}two`);
    }),
    { seed: 1, numRuns: 30 },
  );
  await expect(unpacked(bytes.subarray(0, -1))).rejects.toMatchObject({ code: "cutOff" });
});

test.for(["-B4 -BD", "-BX --no-frame-crc", "--content-size"])(
  "with `lz4 %s`, a cut anywhere is named, and no changed byte gives other content",
  async (flags, context) => {
    needsLz4(context);
    const content = Buffer.alloc(900, noise(60));
    const whole = lz4(flags, content);
    for (let at = 1; at < whole.length; at++) {
      await expect(unpacked(whole.subarray(0, at))).rejects.toThrow(/cut off in an LZ4 frame/);
      const changed = Buffer.from(whole);
      changed[at] ^= 1;
      // The last token of a block has four bits that mean nothing.
      const outcome = await unpacked(changed).then(
        (bytes) => (bytes.equals(content) ? "same" : "other"),
        String,
      );
      expect(outcome).toMatch(/damaged before byte \d+|cut off|^same$/);
    }
  },
);

test.each([
  ["a dictionary", frame("614001000000", "00000000"), /needs a dictionary/],
  ["another version", frame("a040", "00000000"), /unknown version/],
  ["a block over the limit", frame("6040", "01000100"), /longer than its frame allows/],
  ["a wrong size", frame("68400200000000000000", "010000806100000000"), /holds 1 bytes/],
  [
    "a block that unpacks too far",
    frame("6040", `320100001f610100${"ff".repeat(300)}000000000000`),
    /damaged/,
  ],
  ["bytes after the frame", frame("6040", "000000007b7d0a0a"), /no LZ4 frame starts here/],
])("%s is refused", async (_, bytes, message) => {
  await expect(unpacked(bytes)).rejects.toThrow(message);
});

test("an endless file is read only one block ahead, and is closed when the reader leaves", async () => {
  let [made, isClosed] = [0, false];
  async function* endless() {
    try {
      yield frame("6040", "");
      for (; ; made++) yield Buffer.from("0100008061", "hex");
    } finally {
      isClosed = true;
    }
  }
  let taken = 0;
  for await (const _ of streamLz4(endless())) if (++taken === 50) break;
  expect([made, isClosed]).toEqual([50, true]);
});
