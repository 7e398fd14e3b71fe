import { existsSync, realpathSync, statSync } from "node:fs";
import { views } from "@hl-replica/engine";
import { InputError } from "@hl-replica/protocol";
import { writeJsonList } from "@hl-replica/rpc";
import { SnapshotReader, snapshotAsJson, writeWholeFile, writing } from "@hl-replica/storage";
import { Command } from "commander";
import { loadTip } from "../chain/snapshots.ts";
import { chainOption } from "./options.ts";

export function translateCommand(): Command {
  return snapshotCommand("translate-abci-state", "write a snapshot as JSON").action(
    (input, output) => {
      const reader = new SnapshotReader(input);
      try {
        const path = fileToReplace(output, input);
        writing(output, () => writeWholeFile(path, snapshotAsJson(reader)));
      } finally {
        reader.close();
      }
    },
  );
}

export function l4Command(): Command {
  return snapshotCommand("compute-l4-snapshots", "write every open order in a snapshot as JSON")
    .option("--include-users", "give each order as [user, order]")
    .action((input, output, { includeUsers = false }) => {
      const { state } = loadTip(input);
      writeJsonList(
        fileToReplace(output, input),
        views.l4Books(state, { includeUsers, triggers: "last" }),
        state,
      );
    });
}

/** The official commands need the chain. A snapshot of ours states it. */
function snapshotCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .argument("<snapshot>", "a file from data/periodic_abci_states")
    .argument("<out>", "the JSON file to write")
    .addOption(chainOption("").hideHelp());
}

/** The output is put in place by a rename, which would also replace a link, device or pipe. */
function fileToReplace(output: string, input: string): string {
  if (!existsSync(output)) return output;
  const [existing, source] = [statSync(output), statSync(input)];
  if (!existing.isFile()) throw new InputError("badShape", `${output} is not a file.`);
  if (existing.ino !== source.ino || existing.dev !== source.dev) return realpathSync(output);
  throw new InputError("badShape", `${output} is the snapshot itself. Name another file.`);
}
