// The flags that take a chain beyond its machine: to Redis, to a bucket, and back from one.
import { atPlace, EVM_STREAM, InputError, MINUTE, type Millis, SECOND } from "@hl-replica/protocol";
import {
  type ArchivePlace,
  EXPORT_KINDS,
  type ExportKind,
  parseBucketUrl,
  parseRedisUrl,
} from "@hl-replica/storage";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ExportOptions } from "../exports/exports.ts";
import { givenFlags, readSize, readSpan, wholeNumber } from "./options.ts";

/** Trades repeat the fills, and the other two are no events. */
const ONLY_IF_NAMED: readonly ExportKind[] = ["node_trades", EVM_STREAM, "replica_cmds"];
const USUAL_KINDS = EXPORT_KINDS.filter((kind) => !ONLY_IF_NAMED.includes(kind));

interface Flags {
  readonly redis?: string;
  readonly redisStream: string;
  readonly redisEvents?: ExportKind[];
  readonly redisLength: number;
  readonly redisQueue: number;
  readonly archive?: string;
  readonly archiveInterval: Millis;
  readonly fromArchive?: string;
  readonly s3Endpoint?: string;
  readonly s3Region?: string;
  readonly replicaCmdsStyle: string;
}

export function exportOptions(): Option[] {
  return [
    new Option("--redis <url>", "publish each block's events to a stream of this Redis"),
    new Option("--redis-stream <key>", "the stream").default("hl-replica:blocks"),
    new Option("--redis-events <list>", "which, by their output folders' names").argParser(
      readKinds,
    ),
    new Option("--redis-length <entries>", "how many the stream keeps")
      .argParser(wholeNumber(1, 1e12))
      .default(10_000),
    new Option("--redis-queue <size>", "how much is kept on disk for when Redis is away")
      .argParser(readSize)
      .default(1e9, "1GB"),
    new Option("--archive <s3-url>", "copy blocks and snapshots to this bucket and prefix"),
    new Option("--archive-interval <time>", "how often to copy the new blocks")
      .argParser(readSpan)
      .default(5 * MINUTE, "5m"),
    ...endpointOptions(),
  ];
}

export function endpointOptions(): Option[] {
  return [
    new Option("--s3-endpoint <url>", "a server other than AWS"),
    new Option("--s3-region <name>", "the bucket's region (default: as the server says)"),
  ];
}

export function withExportFlags(command: Command): Command {
  for (const option of exportOptions()) command.addOption(option);
  return command;
}

/** Those that the user has typed. None on a command that does not export. */
export function givenExportFlags(command: Command): string[] {
  const doesExport = command.options.some(({ long }) => long === "--redis");
  return doesExport ? givenFlags(command, exportOptions()) : [];
}

export function exportsFor(command: Command): ExportOptions {
  const flags = command.opts<Flags>();
  checkTogether(flags, givenExportFlags(command));
  const { redis, archive, archiveInterval: interval } = flags;
  const password = process.env.HL_REPLICA_REDIS_PASSWORD;
  return {
    redis:
      redis === undefined
        ? undefined
        : {
            address: atPlace("--redis", () => parseRedisUrl(redis, password)),
            key: flags.redisStream,
            maxLength: flags.redisLength,
            queue: { kinds: flags.redisEvents ?? USUAL_KINDS, maxBytes: flags.redisQueue },
          },
    archive: archive === undefined ? undefined : { ...placeOf(archive, flags), interval },
  };
}

/** Of `--from-archive`. */
export function archiveToStartFrom(command: Command): ArchivePlace | undefined {
  const flags = command.opts<Flags>();
  return flags.fromArchive === undefined ? undefined : placeOf(flags.fromArchive, flags);
}

function placeOf(url: string, { s3Endpoint: endpoint, s3Region: region }: Flags): ArchivePlace {
  parseBucketUrl(url);
  return { url, endpoint, region };
}

function checkTogether(flags: Flags, given: readonly string[]): void {
  const refuse = (cause: string): never => {
    throw new InputError("badShape", `${cause}.`);
  };
  for (const flag of given) {
    if (flag.startsWith("--redis-") && flags.redis === undefined) refuse(`${flag} needs --redis`);
    const isForSource = flag.startsWith("--s3-") && flags.fromArchive !== undefined;
    if (!flag.startsWith("--redis") && flags.archive === undefined && !isForSource)
      refuse(`${flag} needs --archive`);
  }
  if (flags.archive === undefined) return;
  if (flags.archiveInterval < SECOND / 10) refuse("--archive-interval must be 100ms or more");
  if (flags.replicaCmdsStyle === "recent-actions")
    refuse("--archive needs every block, which --replica-cmds-style recent-actions does not keep");
}

function readKinds(text: string): ExportKind[] {
  const names = text.split(",").map((name) => name.trim());
  const kinds = EXPORT_KINDS.filter((kind) => names.includes(kind));
  if (kinds.length === new Set(names).size) return kinds;
  throw new InvalidArgumentError(`Expected some of ${EXPORT_KINDS.join(",")}.`);
}
