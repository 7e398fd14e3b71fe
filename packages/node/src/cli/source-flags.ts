// The flags of `replay` that say which blocks to read, from where, and how to go on after a stop.
import { InputError, MINUTE, SECOND } from "@hl-replica/protocol";
import { BLOCKS_PER_FILE, isBucketUrl } from "@hl-replica/storage";
import { type Command, Option } from "commander";
import { endpointOptions } from "./export-flags.ts";
import { givenFlags, notSupported, readSize, readSpan, wholeNumber } from "./options.ts";

export interface SourceFlags {
  readonly from?: number;
  readonly to?: number;
  readonly blocksPerFile: number;
  readonly dryRun?: boolean;
  readonly checkpoint?: string;
  readonly checkpointEvery: number;
  readonly s3Endpoint?: string;
  readonly s3Region?: string;
  readonly s3Retries: number;
  readonly s3Timeout: number;
  readonly cache?: string;
  readonly cacheSize: number;
}

const MAX_TIMEOUT = 60 * MINUTE;

function rangeOptions(): Option[] {
  const height = wholeNumber(1, Number.MAX_SAFE_INTEGER);
  return [
    new Option("--from <height>", "the first block to report on").argParser(height),
    new Option("--to <height>", "the last block to read").argParser(height),
    new Option("--blocks-per-file <count>", "the most that a file holds, to find holes by name")
      .argParser(height)
      .default(BLOCKS_PER_FILE),
    new Option("--dry-run", "say what would be read and downloaded, and stop"),
    new Option("--checkpoint <folder>", "save progress here, and resume it").conflicts("dataDir"),
    new Option("--checkpoint-every <time>", "how often to save it")
      .argParser(readSpan)
      .default(10 * MINUTE, "10m"),
  ];
}

function bucketOptions(): Option[] {
  return [
    ...endpointOptions(),
    new Option("--s3-retries <count>", "how often in a row a request is tried again")
      .argParser(wholeNumber(0, 10_000))
      .default(12),
    new Option("--s3-timeout <time>", "try again when nothing has come for so long")
      .argParser(readSpan)
      .default(30 * SECOND, "30s"),
    new Option("--cache <folder>", "keep what is downloaded here"),
    new Option("--cache-size <size>", "the most to keep").argParser(readSize).default(50e9, "50GB"),
  ];
}

export function withSourceFlags(command: Command): Command {
  for (const option of [...rangeOptions(), ...bucketOptions()]) command.addOption(option);
  return command;
}

export function checkSourceFlags(command: Command, source: string): void {
  const { from = 0, to = Infinity, cache, checkpoint, s3Timeout } = command.opts<SourceFlags>();
  const [forBucket] = givenFlags(command, bucketOptions());
  const given = givenFlags(command, command.options);
  const refuse = (cause: string): never => {
    throw new InputError("badShape", `${cause}.`);
  };
  if (from > to) refuse(`--from ${from} is after --to ${to}`);
  if (forBucket && !isBucketUrl(source)) refuse(`${forBucket} is for a source in s3://`);
  if (given.includes("--cache-size") && !cache) refuse("--cache-size needs --cache, a folder");
  if (given.includes("--checkpoint-every") && !checkpoint) {
    refuse("--checkpoint-every needs --checkpoint, a folder");
  }
  if (s3Timeout < 1 || s3Timeout > MAX_TIMEOUT) refuse("--s3-timeout must be from 1ms to 1h");
}

export function refuseSourceFlagsForEvm(command: Command): void {
  const [given] = givenFlags(command, rangeOptions());
  if (given) throw notSupported(`${given} with EVM block files`);
}
