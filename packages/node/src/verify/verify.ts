import { bookDiff, type Chain, InputError } from "@hl-replica/protocol";
import { byHeight, filesBelow, isFolder, type Source, sourcesIn } from "@hl-replica/storage";
import { SignerPool } from "../signers/pool.ts";
import { followSnapshot } from "./book/follow.ts";
import { Scales } from "./book/scales.ts";
import { checkSnapshotOrders, readSnapshots } from "./book/snapshot.ts";
import { type Detected, detect, type EventFile } from "./detect.ts";
import { eventBlocks } from "./event-blocks.ts";
import { verifyEvmBlocks } from "./evm-blocks.ts";
import { verifyFills } from "./fills.ts";
import { verifyMiscEvents } from "./misc-events.ts";
import { Report, type Tally } from "./report.ts";
import { SignerCheck } from "./signers.ts";
import { verifyStatuses } from "./statuses.ts";

/** Runs every check that the files at `paths` allow. */
export async function verify(paths: readonly string[], chain: Chain): Promise<Report> {
  const report = new Report();
  const tally = report.scope("");
  const files = await detectAll(paths, tally);

  await verifySigners(files, chain, tally);
  await verifyEvents(files, report);
  const evmFiles = files.filter((file) => file.kind === "evmBlocks");
  await verifyEvmBlocks(evmFiles, report.scope("evm."));

  if (Object.keys(report.checks).length === 0) {
    const unchecked = Object.keys(report.given).map((name) => `The files hold only ${name}.`);
    const causes = [
      `Nothing in ${paths.join(", ")} can be checked.`,
      ...unchecked,
      ...report.notes,
    ];
    throw new InputError("unsupported", causes.join("\n"));
  }
  return report;
}

/** A file of unknown kind is an error if the user named it, and a note if it was only found. */
async function detectAll(paths: readonly string[], tally: Tally): Promise<Detected[]> {
  const found = new Map<string, Detected>();
  for (const path of paths) {
    for (const file of (await isFolder(path)) ? await filesBelow(path) : [path]) {
      for (const source of await sourcesIn(file)) {
        const detected = await detect(source);
        if (detected.kind !== "unknown") found.set(source.name, detected);
        else if (source.name !== path) tally.note(`Passed over ${source.name}: ${detected.reason}`);
        else throw new InputError("unsupported", `${path}: ${detected.reason}`);
      }
    }
  }
  return [...found.values()];
}

async function verifySigners(files: Detected[], chain: Chain, tally: Tally): Promise<void> {
  const blockFiles = sourcesOf(files, "replicaCmds");
  const actionFiles = sourcesOf(files, "signedActions");
  if (blockFiles.length + actionFiles.length === 0) return;
  blockFiles.sort(byHeight);

  const pool = new SignerPool();
  try {
    const check = new SignerCheck(pool, chain, tally);
    for (const source of blockFiles) await check.replicaCmds(source);
    for (const source of actionFiles) await check.signedActions(source);
  } finally {
    await pool.close();
  }
}

async function verifyEvents(files: Detected[], report: Report): Promise<void> {
  const eventFiles = files
    .filter((file): file is EventFile => "firstHeight" in file)
    .sort((a, b) => a.firstHeight - b.firstHeight);
  // Both layouts can hold the same blocks, so each has its own counts.
  const layouts = [
    { tally: report.scope(""), files: eventFiles.filter((file) => !file.isStreaming) },
    { tally: report.scope("streaming."), files: eventFiles.filter((file) => file.isStreaming) },
  ];

  const scales = new Scales();
  for (const { tally, files: laidOut } of layouts) {
    await verifyFills(
      laidOut.filter((file) => file.kind === "fills"),
      scales,
      tally,
    );
    for (const file of laidOut) {
      if (file.kind === "statuses") await verifyStatuses(file, scales, tally);
      if (file.kind === "diffs") await readThrough(file, tally);
      if (file.kind === "misc") await verifyMiscEvents(file, tally);
    }
  }

  let isAnyFollowed = false;
  for (const source of sourcesOf(files, "snapshot")) {
    for await (const snapshot of readSnapshots(source)) {
      checkSnapshotOrders(snapshot, scales, report.scope(""));
      for (const layout of layouts) {
        if (await followSnapshot(snapshot, layout.files, scales, layout.tally))
          isAnyFollowed = true;
      }
    }
  }
  const hasBookData = files.some(({ kind }) => ["snapshot", "statuses", "diffs"].includes(kind));
  if (hasBookData && !isAnyFollowed) {
    report.notes.push("The book was not run: it needs an L4 snapshot and the statuses after it");
  }
}

/** Without a snapshot, only the form and the heights of book diffs can be checked. */
async function readThrough(file: EventFile, tally: Tally): Promise<void> {
  for await (const _block of eventBlocks(file, bookDiff, tally));
}

function sourcesOf(files: readonly Detected[], kind: Detected["kind"]): Source[] {
  return files.filter((file) => file.kind === kind).map((file) => file.source);
}
