import { Command } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { devnetCommand } from "./devnet-command.ts";
import { diffCommand } from "./diff-command.ts";
import { EXAMPLES } from "./examples.ts";
import { exportEvmCommand } from "./export-evm-command.ts";
import { importCommand } from "./import-command.ts";
import { initCommand } from "./init-command.ts";
import { keyCommands } from "./key-commands.ts";
import { mirrorCommand } from "./mirror-command.ts";
import { replayCommand } from "./replay-command.ts";
import { runCommands } from "./run-commands.ts";
import { l4Command, translateCommand } from "./snapshot-commands.ts";
import { verifyCommand } from "./verify-command.ts";

const NAME = "hl-replica";

/** It throws instead of exiting. */
export function createProgram(): Command {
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
  const program = new Command(NAME).description(manifest.description).version(manifest.version);
  for (const command of commands) program.addCommand(withGuidance(command, command.name()));
  return withGuidance(program, "");
}

function withGuidance(command: Command, name: string): Command {
  const examples = EXAMPLES[name]?.map((line) => `  ${NAME} ${line}`);
  if (examples) command.addHelpText("after", ["\nExamples:", ...examples].join("\n"));
  const remedy = name
    ? `Run \`${NAME} ${name} --help\` for its arguments and flags.`
    : `Run \`${NAME} --help\` for the commands. Flags go after the command.`;
  return command
    .exitOverride()
    .showHelpAfterError(remedy)
    .configureOutput({ outputError: (text, write) => write(withoutKeys(text)) });
}

/** Commander quotes an argument that it does not understand, which may hold a key or a URL's password. */
export function withoutKeys(text: string): string {
  return text.replace(/[0-9a-f]{60,}/gi, "…").replace(/(?<=:\/\/).*@/g, "…@");
}
