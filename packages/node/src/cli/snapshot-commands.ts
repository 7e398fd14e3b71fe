import { existsSync, realpathSync, statSync } from "node:fs";
import { readL4Books, views } from "@hl-replica/engine";
import { InputError, packedAsJson } from "@hl-replica/protocol";
import { writeJsonList } from "@hl-replica/rpc";
import {
  SnapshotReader,
  snapshotAsJson,
  withSnapshotFile,
  writeWholeFile,
  writing,
} from "@hl-replica/storage";
import { Command } from "commander";
import { loadTip } from "../chain/snapshots.ts";
import { describeLeftOut } from "./import-report.ts";
import { chainOption } from "./options.ts";
import { EXIT, printText } from "./output.ts";

export function translateCommand(): Command {
  return snapshotCommand("translate-abci-state", "write a snapshot as JSON").action(translate);
}

export function l4Command(): Command {
  return snapshotCommand("compute-l4-snapshots", "write every open order in a snapshot as JSON")
    .option("--include-users", "give each order as [user, order]")
    .action((input, output, { includeUsers = false }) => writeL4(input, output, includeUsers));
}

function translate(input: string, output: string): Promise<void> {
  const write = (json: Iterable<string>): void =>
    writing(output, () => writeWholeFile(fileToReplace(output, input), json));
  return withSnapshotFile(input, ({ path, readOfficial }) => {
    if (readOfficial) return readOfficial((cursor) => write(packedAsJson(cursor)));
    const reader = new SnapshotReader(path);
    try {
      write(snapshotAsJson(reader));
    } finally {
      reader.close();
    }
  });
}

function writeL4(input: string, output: string, includeUsers: boolean): Promise<void> {
  return withSnapshotFile(input, ({ path, readOfficial }) => {
    const target = fileToReplace(output, input);
    if (!readOfficial) {
      const { state } = loadTip(path);
      return writeJsonList(target, views.l4Books(state, { includeUsers, triggers: "last" }), state);
    }
    const leftOut = readOfficial((cursor) => {
      const filed = readL4Books(cursor, includeUsers);
      writeJsonList(target, filed.books, filed);
      return filed.leftOut();
    });
    printText(process.stderr, leftOut.map(describeLeftOut));
    if (leftOut.length > 0) process.exitCode = EXIT.mismatch;
  });
}

/** The official commands need the chain. Neither output depends on it here. */
function snapshotCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument("<snapshot>", "a file from data/periodic_abci_states")
    .argument("<out>", "the JSON file to write")
    .addOption(chainOption("").hideHelp());
}

/** The output is put in place by a rename, which would also replace a link, device or pipe. */
export function fileToReplace(output: string, input: string): string {
  if (!existsSync(output)) return output;
  const [existing, source] = [statSync(output), statSync(input)];
  if (!existing.isFile()) throw new InputError("badShape", `${output} is not a file.`);
  if (existing.ino !== source.ino || existing.dev !== source.dev) return realpathSync(output);
  throw new InputError("badShape", `${output} is the snapshot itself. Name another file.`);
}
