import { stringifyJson } from "@hl-replica/protocol";
import { type DestinationStream, type Logger, pino } from "pino";

export const EXIT = { ok: 0, mismatch: 1, badInput: 2, halted: 3 } as const;

/** JSON lines on standard error. They are written at once, so that a crash loses none. */
export function createLog(destination?: DestinationStream): Logger {
  return pino(
    {
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination ?? pino.destination({ dest: process.stderr.fd, sync: true }),
  );
}

/** Text can quote a file, whose control characters must not reach the terminal. */
export function printText(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  const text = lines.join("\n").replace(/[^\P{Cc}\n]/gu, "\uFFFD");
  if (text) stream.write(`${text}\n`);
}

/** With `--json`, the text goes to standard error and standard output gets one object. */
export function printResult(isJson: boolean, result: object, lines: readonly string[]): void {
  printText(isJson ? process.stderr : process.stdout, lines);
  if (isJson) process.stdout.write(`${stringifyJson(result)}\n`);
}
