import { GENESIS_VERSION } from "@hl-replica/engine";
import { LTHASH_BACKEND } from "@hl-replica/lthash";
import { InputError } from "@hl-replica/protocol";
import { DataDir, evmFiles, findGenesis, replicaFolderIn } from "@hl-replica/storage";
import { Command, Option } from "commander";
import { openTip, stateDigestOf } from "../chain/snapshots.ts";
import { StoredChain } from "../chain/stored-chain.ts";
import { storedGenesis } from "../chain/stored-genesis.ts";
import { loadGenesis } from "../genesis-file.ts";
import { Parity } from "../parity/parity.ts";
import { genesisTip, Pipeline } from "../pipeline.ts";
import { Releases } from "../releases.ts";
import { replay } from "../replay.ts";
import { SignerPool } from "../signers/pool.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { chainOption, notSupported, spotMetaOption } from "./options.ts";
import { createLog } from "./output.ts";
import {
  checkParityFlags,
  openEvents,
  type ParityFlags,
  printParity,
  runStateless,
  withParityFlags,
} from "./parity-flags.ts";
import { PROGRESS_BLOCKS, type ReplayFlags, runEvmReplay } from "./replay-evm.ts";
import { openReplaySource, type ReplaySource } from "./replay-source.ts";
import { readStorageFlags, withStorageFlags } from "./storage-flags.ts";

export function replayCommand(): Command {
  const command = new Command("replay")
    .description("execute replica_cmds or EVM block files, and compare with what they record")
    .argument("<source>", "a data directory, a folder of either kind of file, or one file")
    .option("--genesis <file>", "the starting state: a genesis, or for EVM files one with alloc")
    .addOption(
      new Option(
        "--snapshot <file>",
        "start after this snapshot, which may be an official one",
      ).conflicts(["genesis", "dataDir"]),
    )
    .addOption(chainOption("of EVM files, an official snapshot, or blocks without a state"))
    .addOption(spotMetaOption())
    .option("--json", "end with the result as one JSON object")
    .option("--data-dir <folder>", "keep the chain here as a node would, and resume it");
  return withStorageFlags(withParityFlags(command)).action(run);
}

async function run(
  source: string,
  flags: ReplayFlags & ParityFlags,
  command: Command,
): Promise<void> {
  if (source.startsWith("s3://")) throw notSupported("Reading from S3");
  const data = readStorageFlags(command, false);
  const ofEvm = replicaFolderIn(source) ? [] : await evmFiles(source);
  checkParityFlags(flags, ofEvm.length > 0);
  if (ofEvm.length > 0) {
    if (data) throw notSupported("--data-dir with EVM block files");
    return runEvmReplay(ofEvm, flags);
  }

  const chain = await openReplaySource(source);
  const version = await builtInVersionFor(chain);
  const genesisFile = flags.genesis ?? findGenesis(source);
  const { block: first } = await chain.firstBlock();
  const isStateless = first.height > 1 && flags.snapshot === undefined && !data;
  if (flags.spotMeta ?? (flags.chain && !isStateless && flags.snapshot === undefined)) {
    const cause = "--chain and --spot-meta are for EVM block files";
    throw new InputError("badShape", `${cause}. A genesis tells replica_cmds their chain.`);
  }
  if (isStateless) return runStateless(first, chain.blocks(0), genesisFile, flags);
  const log = createLog();
  const start = flags.snapshot ?? genesisFile ?? "default";
  log.info(
    { files: chain.fileCount, genesis: start, recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND },
    "replaying",
  );

  const releases = new Releases();
  const pool = releases.hold(new SignerPool());
  async function openPipeline(): Promise<Pipeline> {
    if (flags.snapshot !== undefined) {
      return new Pipeline(await openTip(flags.snapshot, { chain: flags.chain, log }));
    }
    if (!data) return new Pipeline(genesisTip(loadGenesis(genesisFile, null, version)));
    const dir = releases.hold(new DataDir(data.dir));
    const genesis = await storedGenesis(dir, genesisFile, null, version);
    return releases.hold(await StoredChain.open(dir, genesis, data.options, { pool, log }))
      .pipeline;
  }

  const report = await releases.unlessOpened(async () => {
    const events = releases.hold(await openEvents(source, flags));
    const pipeline = await openPipeline();
    const parity = new Parity(pipeline, { realign: flags.realign, events });
    pipeline.addReader(({ block: { height } }) => {
      if (height % PROGRESS_BLOCKS === 0) log.info({ height }, "applied block");
    });
    const counts = await replay(
      pipeline,
      chain.blocks(pipeline.head.height),
      pool,
      undefined,
      parity,
    );
    return { ...counts, stateDigest: stateDigestOf(pipeline) };
  });
  await releases.close();
  printParity(report, flags);
}

/** A chain that began under hardfork 1 or 2 began from the built-in genesis of that version. */
async function builtInVersionFor(chain: ReplaySource): Promise<number> {
  const { block } = await chain.firstBlock();
  return Math.min(block.hardfork?.version ?? GENESIS_VERSION, GENESIS_VERSION);
}
