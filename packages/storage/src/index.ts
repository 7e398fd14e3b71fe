export { Archive, type ArchiveIndex, type ArchivePlace } from "./archive/archive.ts";
export { BlockLines } from "./archive/block-lines.ts";
export { BlockLog, type LoggedBlock, type Waypoint } from "./block-log.ts";
export { DataDir, findGenesis } from "./data-dir.ts";
export { Database, sortable, under } from "./database.ts";
export { makeFolder, syncFolder, writeWholeFile } from "./durable-file.ts";
export * from "./evm-files.ts";
export {
  areRivals,
  compareIds,
  ENTRY_VERSION,
  type Entry,
  EXPORT_KINDS,
  type ExportKind,
} from "./export/entries.ts";
export { EventQueue, type QueueTerms } from "./export/event-queue.ts";
export { parseRedisUrl, type RedisAddress } from "./export/redis-address.ts";
export { RedisStream, type StreamEnd } from "./export/redis-stream.ts";
export { tooNew, WriteError, writing } from "./faults.ts";
export { lockFolder } from "./folder-lock.ts";
export {
  type Activity,
  type Entries,
  entriesOf,
  type ListKind,
  type OrderRecord,
} from "./history/activity.ts";
export { addSizes, INTERVALS } from "./history/candles.ts";
export type { EvmReader } from "./history/evm-reader.ts";
export type { EvmExtent } from "./history/evm-records.ts";
export { explore } from "./history/explorer.ts";
export { History, type News, type Thrift } from "./history/history.ts";
export type { HistoryReader } from "./history/history-reader.ts";
export type { Span } from "./history/keys.ts";
export type { Appraiser, Sample } from "./history/portfolio.ts";
export { LINE_FORMS, LineTail, type TailedLine } from "./outputs/line-tail.ts";
export { Outputs } from "./outputs/outputs.ts";
export { packedHours, rankOf, streamFiles } from "./outputs/stream-files.ts";
export {
  type EventKind,
  type Layout,
  type ReplicaStyle,
  replicaStyle,
  runName,
  type StreamSpec,
} from "./outputs/streams.ts";
export * from "./replica-chain.ts";
export * from "./replica-files.ts";
export { prune, type Retention } from "./retention.ts";
export { Bucket, type BucketObject } from "./s3/bucket.ts";
export { type Cost, Download } from "./s3/download.ts";
export * from "./s3/listing.ts";
export { PieceCache } from "./s3/piece-cache.ts";
export { makeScratchFolder, removeFolder } from "./scratch-folder.ts";
export { snapshotAsJson } from "./snapshots/as-json.ts";
export { withSnapshotFile } from "./snapshots/either-kind.ts";
export type { Digests, Sections, SnapshotHead } from "./snapshots/encoding.ts";
export * from "./snapshots/periodic.ts";
export { SnapshotJob } from "./snapshots/snapshot-job.ts";
export { SnapshotReader } from "./snapshots/snapshot-reader.ts";
export { digestsOf, writeSnapshot } from "./snapshots/write-snapshot.ts";
export * from "./sources.ts";
export { unpack } from "./unpack.ts";
