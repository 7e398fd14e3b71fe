import { stringifyJson } from "@hl-replica/protocol";
import { type DestinationStream, type Logger, pino } from "pino";

export const EXIT = { ok: 0, mismatch: 1, badInput: 2, halted: 3 } as const;

/** What would drive a terminal, or turn the direction of writing. Text can quote a file that has it. */
const CONTROLS = /[^\P{Cc}\n]|\p{Bidi_Control}/gu;

/** JSON lines on standard error. They are written at once, so that a crash loses none. */
export function createLog(destination?: DestinationStream): Logger {
  return pino(
    {
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      hooks: { streamWrite: escapeControls },
    },
    destination ?? pino.destination({ dest: process.stderr.fd, sync: true }),
  );
}

export function printText(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  const text = lines.join("\n").replace(CONTROLS, "\uFFFD");
  if (text) stream.write(`${text}\n`);
}

/** With `--json`, the text goes to standard error and standard output gets one object. */
export function printResult(isJson: boolean, result: object, lines: readonly string[]): void {
  printText(isJson ? process.stderr : process.stdout, lines);
  if (isJson) printJson(result);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${escapeControls(stringifyJson(value))}\n`);
}

/** Compact JSON has them only inside its strings, so it still parses to the same value. */
function escapeControls(json: string): string {
  return json.replace(CONTROLS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
