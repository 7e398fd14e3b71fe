import { expect, onTestFinished, test, vi } from "vitest";
import { createLog, printResult } from "./output.ts";

// All twelve of Unicode's Bidi_Control, then ESC, DEL and the one-byte CSI.
const CONTROLS =
  "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u001b\u007f\u009b";
const PLAIN = "é שלום 👩\u200d💻";
const result = { [CONTROLS]: `\\${CONTROLS}`, plain: PLAIN };
const controlsIn = (text) => [...CONTROLS].filter((mark) => text.includes(mark));

test("--json escapes control characters and parses to the same value; text replaces them", () => {
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) => {
    const write = vi.spyOn(stream, "write").mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    return write;
  });
  printResult(true, result, [CONTROLS, PLAIN]);
  const [[json]] = stdout.mock.calls;
  expect([controlsIn(json), json.includes(PLAIN), JSON.parse(json)]).toEqual([[], true, result]);
  expect(stderr.mock.calls).toEqual([[`${"\uFFFD".repeat(15)}\n${PLAIN}\n`]]);
});

test("so does the log", () => {
  const lines = [];
  createLog({ write: (line) => lines.push(line) }).warn({ result }, CONTROLS);
  expect(controlsIn(lines[0])).toEqual([]);
  expect(JSON.parse(lines[0])).toMatchObject({ result, msg: CONTROLS });
  expect(lines[0]).toMatch(/\}\n$/);
});
