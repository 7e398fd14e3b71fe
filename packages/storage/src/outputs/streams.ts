// The official node's output streams: which file a block's lines go to, and what they are.

import {
  type Block,
  type BlockResult,
  EVM_STREAM,
  encodeEvmLine,
  encodeReplicaLine,
  evmRecordOf,
  stringifyJson,
  tradeRecords,
} from "@hl-replica/protocol";
import { z } from "zod";
import { BLOCKS_PER_FILE } from "../replica-files.ts";
import { hasLongFunding, miscLinePieces } from "./long-lines.ts";

const EVENTS = {
  node_trades: ({ fills, block }) => tradeRecords(fills, block.time),
  node_fills: ({ fills }) => fills,
  node_twap_statuses: ({ twapStatuses }) => twapStatuses,
  node_order_statuses: ({ orderStatuses }) => orderStatuses,
  node_raw_book_diffs: ({ bookDiffs }) => bookDiffs,
  hip3_oracle_updates: ({ oracleUpdates }) => oracleUpdates,
  misc_events: ({ miscEvents }) => miscEvents,
  // Indexers take a line here for a thing done, so what Core refused or has delayed gets none.
  system_and_core_writer_actions: ({ systemActions }) =>
    systemActions
      .filter(({ res }) => res?.status === "ok")
      .map(({ user, nonce, evmTxHash, action }) => ({
        user,
        nonce,
        evm_tx_hash: evmTxHash,
        action,
      })),
} satisfies Record<string, (result: BlockResult) => readonly unknown[]>;

export type EventKind = keyof typeof EVENTS;
export const EVENT_KINDS = Object.keys(EVENTS) as EventKind[];
const eventKind = z.custom<EventKind>(
  (name) => typeof name === "string" && Object.hasOwn(EVENTS, name),
);

/** Each is also the suffix of the stream's folder. */
const layout = z.enum(["", "_by_block", "_streaming"]);
export type Layout = z.output<typeof layout>;

export const replicaStyle = z.enum(["actions", "actions-and-responses", "recent-actions"]);
export type ReplicaStyle = z.output<typeof replicaStyle>;

export const streamSpec = z.union([
  z.object({ kind: eventKind, layout }),
  z.object({ kind: z.literal(EVM_STREAM) }),
  /** `run` names the folder of one start of the node. */
  z.object({
    kind: z.literal("replica_cmds"),
    style: replicaStyle,
    run: z.string().regex(/^[\w:-]+$/),
  }),
]);
export type StreamSpec = z.output<typeof streamSpec>;

export function folderOf(spec: StreamSpec): string {
  return "layout" in spec ? spec.kind + spec.layout : spec.kind;
}

export function isStreamFolder(name: string): boolean {
  if (name === "replica_cmds" || name === EVM_STREAM) return true;
  return Object.hasOwn(EVENTS, name.replace(/_(?:by_block|streaming)$/, ""));
}

export function runName(start: Date): string {
  const name = `${start.toISOString().slice(0, 19)}Z`;
  // Windows allows no colon in a name.
  return process.platform === "win32" ? name.replaceAll(":", "-") : name;
}

/** Hours go by the block's time, so that a line lands in the same file whenever it is written. */
export function fileFor(
  spec: StreamSpec,
  { time, height }: Pick<Block, "time" | "height">,
  current: string | null,
): string {
  const date = time.slice(0, 10).replaceAll("-", "");
  if (spec.kind === "replica_cmds") {
    const goesOn = current !== null && height % BLOCKS_PER_FILE !== 0;
    return goesOn ? current : `${spec.kind}/${spec.run}/${date}/${height}`;
  }
  const folder = folderOf(spec);
  const hours = folder === "node_twap_statuses" ? folder : `${folder}/hourly`;
  return `${hours}/${date}/${Number(time.slice(11, 13))}`;
}

/** Whole lines. Only those of a large funding come in pieces, each made when it is asked for. */
export function linesFor(
  spec: StreamSpec,
  result: BlockResult,
  localTime: string,
): string[] | Generator<string> {
  const { block, responses } = result;
  if (spec.kind === "replica_cmds") {
    return [encodeReplicaLine(block, spec.style === "actions-and-responses" ? responses : null)];
  }
  if (spec.kind === EVM_STREAM) {
    return result.evmBlocks.map((made) => encodeEvmLine(block.time, evmRecordOf(made.block)));
  }
  const events: readonly unknown[] = EVENTS[spec.kind](result);
  const line = (value: unknown): string => `${stringifyJson(value)}\n`;
  const head = { local_time: localTime, block_time: block.time, block_number: block.height };
  if (spec.kind === "misc_events" && result.miscEvents.some(hasLongFunding))
    return miscLinePieces(result.miscEvents, spec.layout, head);
  if (spec.layout === "") return events.map(line);
  if (spec.layout === "_by_block") return [line({ ...head, events })];
  return events.map((event) => line({ ...head, events: [event] }));
}

const LOCAL_TIME = /^\{"local_time":"[\d:.T-]{29}"/;

/** `local_time` has a fixed length, so a line that is made again has the place that it had. */
export function isSameLine(stored: string, made: string): boolean {
  return stored.replace(LOCAL_TIME, "") === made.replace(LOCAL_TIME, "");
}
