import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import type { Genesis } from "@hl-replica/engine";
import { type Chain, InputError } from "@hl-replica/protocol";
import { type DataDir, readChain } from "@hl-replica/storage";
import type { Logger } from "pino";
import { loadGenesis } from "../genesis-file.ts";
import type { Pipeline } from "../pipeline.ts";
import { describeDifference, replay } from "../replay.ts";
import type { SignerPool } from "../signers/pool.ts";

/** The directory's genesis. A new directory gets the one asked for; a used one must agree with it. */
export async function storedGenesis(
  dir: DataDir,
  askedFile: string | null,
  askedChain: Chain | null,
): Promise<Genesis> {
  if (!existsSync(dir.genesisFile)) {
    if ((await dir.blockFiles()).length > 0) {
      const remedy = "Put the file back, or use another --data-dir.";
      throw new InputError("unreadable", `${dir.path} has blocks but no genesis.json. ${remedy}`);
    }
    const genesis = loadGenesis(askedFile, askedChain);
    dir.writeGenesis(genesis);
    return genesis;
  }

  const stored = loadGenesis(dir.genesisFile, askedChain);
  const asked = askedFile === null ? stored : loadGenesis(askedFile, stored.chain);
  if (!isDeepStrictEqual(asked, stored)) {
    const cause = `${dir.path} holds a chain whose genesis differs from ${askedFile}`;
    throw new InputError("badShape", `${cause}. Leave out --genesis, or use another --data-dir.`);
  }
  return stored;
}

/** Brings the pipeline to the end of the directory's log, and has it log every later block. */
export async function resumeChain(
  dir: DataDir,
  pipeline: Pipeline,
  pool: SignerPool,
  log: Logger,
): Promise<void> {
  const torn = await dir.setAsideTornLine();
  if (torn) log.warn({ file: torn }, "set aside a half-written block that was never answered");

  const report = await replay(pipeline, readChain(await dir.blockFiles()), pool);
  if (report.matched < report.actions) {
    const [first] = report.differences;
    const detail = first ? describeDifference(first) : "It has actions that cannot be compared.";
    const cause = `${dir.path} does not replay to its recorded responses`;
    throw new InputError("badShape", `${cause}. Was its genesis or a block edited?\n${detail}`);
  }
  if (report.blocks > 0) log.info({ height: report.height }, "resumed the stored chain");
  pipeline.addReader((result) => dir.log.append(result));
}
