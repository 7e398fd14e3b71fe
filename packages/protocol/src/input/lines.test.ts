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
        { value: { a: "é€😀" }, place: "f:1" },
        { value: [1], place: "f:4" },
        { value: "last", place: "f:5" },
      ]);
    }),
    { seed: 1 },
  );
});

test.each([
  ['1\n{"a":\n2\n', "badJson", /^f:2: not valid JSON/],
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
