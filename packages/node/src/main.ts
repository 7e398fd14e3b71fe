#!/usr/bin/env node
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { InputError, messageOf } from "@hl-replica/protocol";
import { WriteError } from "@hl-replica/storage";
import { Command, CommanderError } from "commander";
import { devnetCommand } from "./cli/devnet-command.ts";
import { exportEvmCommand } from "./cli/export-evm-command.ts";
import { mirrorCommand } from "./cli/mirror-command.ts";
import { EXIT, printResult, printText } from "./cli/output.ts";
import { replayCommand } from "./cli/replay-command.ts";
import { l4Command, translateCommand } from "./cli/snapshot-commands.ts";
import { verifyCommand } from "./cli/verify-command.ts";

const { version, description } = createRequire(import.meta.url)("../../../package.json");
const commands = [
  devnetCommand(),
  mirrorCommand(),
  replayCommand(),
  verifyCommand(),
  translateCommand(),
  l4Command(),
  exportEvmCommand(),
];
const program = new Command("hl-replica").description(description).version(version).exitOverride();
for (const command of commands) {
  program.addCommand(command.exitOverride());
}

// A reader such as `head` may leave early. That changes neither the result nor the exit code.
process.stdout.on("error", () => {});

try {
  await program.parseAsync(commandFirst(process.argv.slice(2)), { from: "user" });
} catch (error) {
  process.exitCode = report(error);
}

/** The official node takes `--chain` before the command. */
function commandFirst(args: string[]): string[] {
  const [flag, chain, command, ...rest] = args;
  return flag === "--chain" && chain && command ? [command, flag, chain, ...rest] : args;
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
  printResult(process.argv.includes("--json"), { error: { code, message: messageOf(error) } }, []);
  return code === "halted" ? EXIT.halted : EXIT.badInput;
}
