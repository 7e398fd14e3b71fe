import { existsSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import {
  type FetchedSnapshot,
  SnapshotSync,
  type SnapshotSyncTerms,
  transferFile,
} from "@hl-replica/network";
import { InputError, isRecord } from "@hl-replica/protocol";
import {
  BlockLog,
  type DataDir,
  listSnapshots,
  makeFolder,
  removeFolder,
  syncFolder,
  WriteError,
  writing,
} from "@hl-replica/storage";
import type { ArchiveSource } from "./archive-source.ts";
import type { ConsensusLog } from "./consensus-log.ts";
import { snapshotFile } from "./snapshot-shelf.ts";

/** Before the consensus log is made, which would keep a devnet from opening the directory again. */
export async function refuseBlocksWithoutProofs(dir: DataDir): Promise<void> {
  if (existsSync(dir.consensusFolder)) return;
  let height = listSnapshots(dir.dataFolder).at(-1)?.height ?? 0;
  if (existsSync(dir.blockLogFolder)) {
    const blocks = await BlockLog.open(dir.blockLogFolder);
    height ||= blocks.extent.head;
    await blocks.close();
  }
  if (height === 0 && (await dir.blockFiles()).length === 0) return;
  const cause = `${dir.path} has blocks, but no consensus folder with their proofs`;
  throw new InputError("badShape", `${cause}. Put that back, or use another --data-dir.`);
}

/** Gives a node that has no block yet a snapshot to start from, if an archive or a peer has one. */
export async function bootstrap(
  dir: DataDir,
  committed: ConsensusLog,
  terms: Omit<SnapshotSyncTerms, "folder" | "firstEpoch">,
  archive: ArchiveSource | null,
): Promise<void> {
  if (committed.height === 0) {
    const all = { ...terms, firstEpoch: committed.firstEpoch, folder: dir.transferFolder };
    const fetched = await fetchSnapshot(all, archive).catch((error: unknown) => {
      throw isRecord(error) && error.syscall ? new WriteError(dir.transferFolder, error) : error;
    });
    // This write decides. After a crash, the next start does the rest.
    if (fetched) await committed.startAt(fetched);
  }
  const { head } = committed;
  const fetchedFile = head && transferFile(dir.transferFolder, head.height);
  if (fetchedFile && existsSync(fetchedFile)) {
    const file = snapshotFile(dir, head);
    writing(file, () => {
      // An earlier start may have left them, at the genesis.
      for (const empty of [dir.blockLogFolder, dir.historyFolder, dir.outputMarksFile])
        rmSync(empty, { recursive: true, force: true });
      makeFolder(dirname(file));
      renameSync(fetchedFile, file);
      syncFolder(dirname(file));
    });
    terms.log.info({ height: head.height, epoch: committed.tip.epoch.number }, "took a snapshot");
  }
  removeFolder(dir.transferFolder);
}

async function fetchSnapshot(
  terms: SnapshotSyncTerms,
  archive: ArchiveSource | null,
): Promise<FetchedSnapshot | null> {
  if (archive) {
    const { certifiedHeight, firstHeight } = await archive.index();
    const takesSnapshot = terms.patience > 0;
    if (takesSnapshot && certifiedHeight > 0)
      return archive.fetchSnapshot(certifiedHeight, terms.folder);
    if (firstHeight === 1) return null;
  }
  return new SnapshotSync(terms).run();
}
