import { join } from "node:path";
import type { Chain } from "@hl-replica/protocol";
import { makeScratchFolder, removeFolder, withSnapshotFile } from "@hl-replica/storage";
import { Command } from "commander";
import { type ImportOptions, importTip, logImport } from "../chain/official-snapshot.ts";
import { saveTip } from "../chain/snapshots.ts";
import { compareSnapshots } from "../diff/compare-snapshots.ts";
import { describeSnapshotDifference } from "../diff/describe.ts";
import { chainOption } from "./options.ts";
import { createLog, EXIT, printResult } from "./output.ts";

export function diffCommand(): Command {
  return new Command("diff")
    .description("compare two snapshots, and name the first record and field that differ")
    .argument("<a>", "a snapshot of this program or of the official node")
    .argument("<b>", "another")
    .addOption(chainOption("of an official snapshot (default: Mainnet)"))
    .option("--json", "end with the result as one JSON object")
    .action(run);
}

async function run(a: string, b: string, flags: { chain?: Chain; json?: boolean }): Promise<void> {
  const options = { chain: flags.chain, log: createLog() };
  const imported: string[] = [];
  const difference = await inOwnFormat(a, options, imported, (ofA) =>
    inOwnFormat(b, options, imported, async (ofB) => compareSnapshots(ofA, ofB)),
  );
  printResult(flags.json ?? false, { ...difference, imported }, [
    ...imported.map((name) => `Of ${name}, only what an import takes is compared.`),
    ...describeSnapshotDifference(difference),
  ]);
  process.exitCode = difference.equal ? EXIT.ok : EXIT.mismatch;
}

/** An official file is converted in a temporary folder, so two states are never in memory at once. */
function inOwnFormat<T>(
  name: string,
  options: ImportOptions,
  imported: string[],
  use: (path: string) => Promise<T>,
): Promise<T> {
  return withSnapshotFile(name, async ({ path, readOfficial }) => {
    if (!readOfficial) return use(path);
    const folder = makeScratchFolder();
    try {
      const converted = join(folder, "imported.rmp");
      readOfficial((cursor) => {
        const { tip, report } = importTip(cursor, options);
        logImport(options.log, name, report);
        saveTip(converted, tip);
      });
      imported.push(name);
      return await use(converted);
    } finally {
      removeFolder(folder);
    }
  });
}
