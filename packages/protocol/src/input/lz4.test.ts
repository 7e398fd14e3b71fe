import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { packed, unpacked } from "../../test/evm-files.ts";
import { packLz4, unpackLz4 } from "./lz4.ts";

const MIB = 1024 * 1024;
const noise = (length) => createHash("shake256", { outputLength: length }).update("").digest();
/** Several blocks, of which some do not shrink. */
const CONTENT = Buffer.concat([noise(70_000), Buffer.alloc(200_000, "abc"), noise(999)]);
const lz4 = (flags, input) => spawnSync("lz4", ["-c", ...flags], { input });
const hasProgram = !lz4([], "").error;
const isContent = (bytes) => CONTENT.equals(bytes);

test("another library reads these frames, and writes frames that are read", () => {
  expect(isContent(unpacked(packLz4(CONTENT)))).toBe(true);
  expect(isContent(unpackLz4(packed(CONTENT), 8 * MIB))).toBe(true);
});

test("so does the lz4 program, with each option of the frame format", (context) => {
  context.skip(!hasProgram, "the lz4 program is not installed");
  expect(isContent(lz4(["-d"], packLz4(CONTENT)).stdout)).toBe(true);
  for (const flags of ["-1", "-9 -B4", "-B4 -BD", "-B5 -BX", "--no-frame-crc", "--content-size"]) {
    expect(isContent(unpackLz4(lz4(flags.split(" "), CONTENT).stdout, 8 * MIB)), flags).toBe(true);
  }
});

test("frames follow one another, and a skippable one is passed over", () => {
  const skippable = Buffer.from("5f2a4d1803000000aabbcc", "hex");
  const frames = [packed(Buffer.from("one ")), skippable, packLz4(Buffer.from("two"))];
  expect(String(unpackLz4(Buffer.concat(frames), MIB))).toBe("one two");
});

test("a frame that is cut anywhere is refused", () => {
  const whole = packLz4(Buffer.alloc(200_000, "abc"));
  for (let length = 1; length < whole.length; length++) {
    expect(() => unpackLz4(whole.subarray(0, length), MIB)).toThrow(/cut off/);
  }
});

test("a changed byte never gives other content, and bytes after the frame are refused", () => {
  const content = noise(200);
  const whole = packLz4(content);
  for (let at = 0; at < whole.length; at++) {
    const changed = Buffer.from(whole);
    changed[at] ^= 1;
    expect(() => unpackLz4(changed, MIB)).toThrow(/damaged|cut off|no LZ4 frame/);
  }
  expect(() => unpackLz4(Buffer.concat([whole, content]), MIB)).toThrow(/no LZ4 frame/);
});

test("the limit holds over all frames", () => {
  const frame = packLz4(Buffer.alloc(MIB));
  expect(unpackLz4(Buffer.concat([frame, frame]), 3 * MIB)).toHaveLength(2 * MIB);
  expect(() => unpackLz4(Buffer.concat(Array(4).fill(frame)), 3 * MIB)).toThrow(/over 3145728/);
});
