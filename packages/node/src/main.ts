#!/usr/bin/env node
import { inspect } from "node:util";
import { InputError, messageOf } from "@hl-replica/protocol";
import { WriteError } from "@hl-replica/storage";
import { CommanderError } from "commander";
import { EXIT, printResult, printText } from "./cli/output.ts";
import { createProgram, withoutKeys } from "./cli/program.ts";

// A reader such as `head` may leave early. That changes neither the result nor the exit code.
process.stdout.on("error", () => {});

try {
  await createProgram().parseAsync(commandFirst(process.argv.slice(2)), { from: "user" });
} catch (error) {
  process.exitCode = report(error);
}

/** The official node takes `--chain` and `--key` before the command. */
function commandFirst(args: string[]): string[] {
  let at = 0;
  while (/^--(?:chain|key)(?:=|$)/.test(args[at] ?? "")) at += args[at]?.includes("=") ? 1 : 2;
  return [...args.slice(at, at + 1), ...args.slice(0, at), ...args.slice(at + 1)];
}

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError && error.exitCode === 0) return EXIT.ok;
  let code = "halted";
  if (error instanceof CommanderError) {
    code = "badUsage";
  } else if (error instanceof InputError) {
    code = error.code;
    printText(process.stderr, [`error: ${error.message}`]);
  } else {
    printText(process.stderr, [
      error instanceof WriteError ? `error: ${error.message}` : inspect(error),
    ]);
  }
  const message = code === "badUsage" ? withoutKeys(messageOf(error)) : messageOf(error);
  printResult(process.argv.includes("--json"), { error: { code, message } }, []);
  return code === "halted" ? EXIT.halted : EXIT.badInput;
}
