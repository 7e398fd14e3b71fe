// The official node's output flags, and this project's own for snapshots and retention.
import { EVM_STREAM, InputError } from "@hl-replica/protocol";
import {
  type EventKind,
  type Layout,
  type ReplicaStyle,
  replicaStyle,
  runName,
  type StreamSpec,
} from "@hl-replica/storage";
import { Command, Option } from "commander";
import type { StorageOptions } from "../chain/stored-chain.ts";
import { exportsFor, givenExportFlags } from "./export-flags.ts";
import { givenFlags, readAge, readSize, wholeNumber } from "./options.ts";

const STREAMS = {
  "--write-trades": ["node_trades"],
  "--write-fills": ["node_fills", "node_twap_statuses"],
  "--write-order-statuses": ["node_order_statuses"],
  "--write-raw-book-diffs": ["node_raw_book_diffs"],
  "--write-hip3-oracle-updates": ["hip3_oracle_updates"],
  "--write-misc-events": ["misc_events"],
  "--write-system-and-core-writer-actions": ["system_and_core_writer_actions"],
} satisfies Record<string, EventKind[]>;

interface Flags {
  readonly dataDir?: string;
  readonly batchByBlock?: boolean;
  readonly streamWithBlockInfo?: boolean;
  readonly replicaCmdsStyle: ReplicaStyle;
  readonly disableOutputFileBuffering?: boolean;
  readonly snapshotInterval: number;
  readonly retainAge?: number;
  readonly retainSize?: number;
}

function storageOptions(): Option[] {
  return [
    ...Object.entries(STREAMS).map(
      ([flag, kinds]) => new Option(flag, `write data/${kinds.join(" and ")}`),
    ),
    new Option("--batch-by-block", "write a line a block, to folders ending in _by_block"),
    new Option(
      "--stream-with-block-info",
      "write a line an event, to folders ending in _streaming",
    ),
    new Option("--replica-cmds-style <style>", "what data/replica_cmds holds")
      .choices(replicaStyle.options)
      .default("actions-and-responses"),
    new Option(
      "--disable-output-file-buffering",
      "write each block's lines before answering for it",
    ),
    new Option("--snapshot-interval <blocks>", "how often to write a snapshot")
      .argParser(wholeNumber(1, 1e9))
      .default(10_000),
    new Option("--retain-age <age>", "remove files older than this, such as 48h").argParser(
      readAge,
    ),
    new Option(
      "--retain-size <size>",
      "remove the oldest files beyond this, such as 50GB",
    ).argParser(readSize),
  ];
}

export function withStorageFlags(command: Command): Command {
  for (const option of storageOptions()) command.addOption(option);
  return command;
}

/** Null without `--data-dir`, which all of these flags need. */
export function readStorageFlags(
  command: Command,
  syncsEachBlock: boolean,
): { dir: string; options: StorageOptions } | null {
  const { dataDir } = command.opts<Flags>();
  if (dataDir !== undefined) return { dir: dataDir, options: storageFor(command, syncsEachBlock) };
  const [given] = [...givenFlags(command, storageOptions()), ...givenExportFlags(command)];
  if (given === undefined) return null;
  throw new InputError("badShape", `${given} needs --data-dir, the folder to write to.`);
}

/** What `--data-dir` gives with no other flag. */
export function defaultStorage(): StorageOptions {
  return storageFor(withStorageFlags(new Command()), true);
}

export function storageFor(command: Command, syncsEachBlock: boolean): StorageOptions {
  const flags = command.opts<Flags>();
  const given = givenFlags(command, storageOptions());
  const { retainAge: maxAge = null, retainSize: maxBytes = null, snapshotInterval } = flags;
  const kinds = Object.entries(STREAMS).flatMap(([flag, own]) => (given.includes(flag) ? own : []));
  const streams = [
    { kind: "replica_cmds", style: flags.replicaCmdsStyle, run: runName(new Date()) } as const,
    { kind: EVM_STREAM } as const,
    ...eventStreams(kinds, flags),
  ];
  const retention = (maxAge ?? maxBytes) === null ? null : { maxAge, maxBytes };
  const isBuffered = !flags.disableOutputFileBuffering;
  return {
    streams,
    isBuffered,
    snapshotInterval,
    retention,
    syncsEachBlock,
    ...exportsFor(command),
  };
}

/** As on the official node, fills take the place of trades. */
function eventStreams(kinds: readonly EventKind[], flags: Flags): StreamSpec[] {
  const layouts: Layout[] = [];
  if (flags.batchByBlock) layouts.push("_by_block");
  if (flags.streamWithBlockInfo) layouts.push("_streaming");
  if (layouts.length === 0) layouts.push("");
  return kinds
    .filter((kind) => kind !== "node_trades" || !kinds.includes("node_fills"))
    .flatMap((kind) => layouts.map((layout) => ({ kind, layout })));
}
