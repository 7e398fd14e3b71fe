import type { KnownToken } from "@hl-replica/engine";
import {
  atPlace,
  type Chain,
  field,
  InputError,
  parseJson,
  parseShape,
} from "@hl-replica/protocol";
import { withSnapshotFile } from "@hl-replica/storage";
import { Command } from "commander";
import { z } from "zod";
import { importTip, isWhole } from "../chain/official-snapshot.ts";
import { saveTip } from "../chain/snapshots.ts";
import { readText } from "../text-file.ts";
import { describeImport } from "./import-report.ts";
import { chainOption } from "./options.ts";
import { createLog, EXIT, printResult } from "./output.ts";
import { fileToReplace } from "./snapshot-commands.ts";

interface ImportFlags {
  readonly chain?: Chain;
  readonly spotMeta?: string;
  readonly json?: boolean;
}

const spotMeta = z.object({
  tokens: z.array(z.object({ index: field.uint, name: z.string(), tokenId: field.bytes16 })),
});

export function importCommand(): Command {
  return new Command("import-abci-state")
    .description("convert a snapshot of the official node, and report what it holds")
    .argument("<snapshot>", "a file from the official node's data/periodic_abci_states")
    .argument("<out>", "the snapshot to write")
    .addOption(chainOption("the chain that it is of (default: Mainnet)"))
    .option("--spot-meta <file>", "a saved spotMeta answer, for the tokens' ids")
    .option("--json", "end with the report as one JSON object")
    .action(run);
}

async function run(input: string, output: string, flags: ImportFlags): Promise<void> {
  const knownTokens = flags.spotMeta === undefined ? undefined : loadTokens(flags.spotMeta);
  const options = { chain: flags.chain, knownTokens, log: createLog() };
  const result = await withSnapshotFile(input, ({ readOfficial }) => {
    if (!readOfficial) {
      throw new InputError("unsupported", `${input} is not a snapshot of the official node.`);
    }
    const target = fileToReplace(output, input);
    const { tip, report } = readOfficial((cursor) => importTip(cursor, options));
    return { ...report, stateDigest: saveTip(target, tip).stateDigest };
  });
  const { chain, height, stateDigest } = result;
  printResult(flags.json ?? false, result, [
    ...describeImport(result),
    `wrote ${output}: ${chain} at height ${height}, state digest ${stateDigest}`,
  ]);
  process.exitCode = isWhole(result) ? EXIT.ok : EXIT.mismatch;
}

/** It also takes the answer to `spotMetaAndAssetCtxs`. */
function loadTokens(path: string): KnownToken[] {
  return atPlace(path, () => {
    const saved = parseJson(readText(path));
    return parseShape(spotMeta, Array.isArray(saved) ? saved[0] : saved).tokens;
  });
}
