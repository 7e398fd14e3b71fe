import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson, stringifyJson } from "./json.ts";
import { readJsonLines } from "./lines.ts";

async function read(chunks, limit) {
  const lines = [];
  for await (const line of readJsonLines(
    chunks.map((chunk) => Buffer.from(chunk)),
    "f",
    limit,
  ))
    lines.push(line);
  return lines;
}

test("lines come out the same wherever the chunks are cut", async () => {
  const bytes = Buffer.from('\uFEFF{"a":"é€😀"}\r\n\n  \n[1]\n"last"');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b), bytes.length];
      const chunks = edges.slice(1).map((end, at) => bytes.subarray(edges[at], end));
      expect(await read(chunks)).toEqual([
        { value: { a: "é€😀" }, place: "f:1", chars: 12 },
        { value: [1], place: "f:4", chars: 3 },
        { value: "last", place: "f:5", chars: 6 },
      ]);
    }),
    { seed: 1 },
  );
});

test.each([
  ['1\n{"a":\n2\n', "badJson", /^f:2: not valid JSON/],
  ["{}\r{}\r", "badJson", /^f:1: its lines end in a carriage return alone/],
  ['1\n{"a":', "cutOff", /^f:2: the file is cut off/],
  [`1\n${"2".repeat(101)}\n`, "tooLarge", /^f:2: the line is over 100 bytes/],
  [`${"[".repeat(33)}${"]".repeat(33)}`, "tooLarge", /^f:1: the JSON nests deeper than 32/],
])("a fault names its file and line: %j", async (text, code, message) => {
  await expect(read([text], 100)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("an integer that no double holds survives reading and writing", () => {
  const text = '{"wei":18446744073709551615,"small":3,"ratio":0.5}';
  expect(parseJson(text)).toEqual({ wei: 18446744073709551615n, small: 3, ratio: 0.5 });
  expect(stringifyJson(parseJson(text))).toBe(text);
});

const VALUES = [{ a: ['é😀 } " \\', { b: [] }], c: "[" }, [1, { d: 2 }], { e: null }];
const compact = VALUES.map((value) => `${JSON.stringify(value)}\n`).join("");
const pretty = (indent) => VALUES.map((value) => JSON.stringify(value, null, indent)).join("\r\n");

test.each([
  ["UTF-16 with a mark", Buffer.from(`\uFEFF${compact}`, "utf16le")],
  ["UTF-16 without one", Buffer.from(compact, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${compact}`, "utf16le").swap16()],
  ["pretty-printed values", Buffer.from(`\uFEFF${pretty(2)}`)],
  ["values without indentation", Buffer.from(pretty(1).replace(/^ +/gm, ""))],
  ["a value broken after a comma", Buffer.from(compact.replace('"c"', '\n\n "c"'))],
])("%s: the values are those of the clean file, a byte at a time too", async (_, bytes) => {
  for (const chunks of [[bytes], [...bytes].map((byte) => [byte])]) {
    expect((await read(chunks)).map(({ value }) => value)).toEqual(VALUES);
  }
});

test.each([
  ['1\n{"a":1,\n{"b":2}\n{"c":3}\n', "badJson", /^f:2: not valid JSON/],
  ['1\n{\n "a": 1\n "b": 2\n}\n', "badJson", /^f:2: not valid JSON in line 3/],
  ['1\n{\n "a": 1,\n', "cutOff", /^f:2: the file is cut off/],
  [`1\n[\n${" 1,\n".repeat(40)}`, "tooLarge", /^f:2: the line is over 100 bytes/],
])("a fault in a value over several lines names its first: %j", async (text, code, message) => {
  await expect(read([text], 100)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
