#!/usr/bin/env node
import { inspect } from "node:util";
import { InputError, messageOf } from "@hl-replica/protocol";
import { WriteError } from "@hl-replica/storage";
import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { devnetCommand } from "./cli/devnet-command.ts";
import { diffCommand } from "./cli/diff-command.ts";
import { exportEvmCommand } from "./cli/export-evm-command.ts";
import { importCommand } from "./cli/import-command.ts";
import { initCommand } from "./cli/init-command.ts";
import { keyCommands } from "./cli/key-commands.ts";
import { mirrorCommand } from "./cli/mirror-command.ts";
import { EXIT, printResult, printText } from "./cli/output.ts";
import { replayCommand } from "./cli/replay-command.ts";
import { runCommands } from "./cli/run-commands.ts";
import { l4Command, translateCommand } from "./cli/snapshot-commands.ts";
import { verifyCommand } from "./cli/verify-command.ts";

const { version, description } = manifest;
const commands = [
  devnetCommand(),
  initCommand(),
  ...runCommands(),
  ...keyCommands(),
  mirrorCommand(),
  replayCommand(),
  verifyCommand(),
  translateCommand(),
  l4Command(),
  importCommand(),
  diffCommand(),
  exportEvmCommand(),
];
const program = new Command("hl-replica").description(description).version(version).exitOverride();
for (const command of commands) {
  program.addCommand(command.exitOverride());
}
for (const command of [program, ...commands]) {
  command.configureOutput({ outputError: (text, write) => write(withoutKeys(text)) });
}

// A reader such as `head` may leave early. That changes neither the result nor the exit code.
process.stdout.on("error", () => {});

try {
  await program.parseAsync(commandFirst(process.argv.slice(2)), { from: "user" });
} catch (error) {
  process.exitCode = report(error);
}

/** The official node takes `--chain` and `--key` before the command. */
function commandFirst(args: string[]): string[] {
  let at = 0;
  while (/^--(?:chain|key)(?:=|$)/.test(args[at] ?? "")) at += args[at]?.includes("=") ? 1 : 2;
  return [...args.slice(at, at + 1), ...args.slice(0, at), ...args.slice(at + 1)];
}

/** Commander quotes an argument that it does not understand, which may hold a key. */
function withoutKeys(text: string): string {
  return text.replace(/[0-9a-f]{60,}/gi, "…");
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
