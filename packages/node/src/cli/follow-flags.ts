// `run-non-validator --follow`, which takes its blocks from files instead of peers.
import { type Chain, InputError } from "@hl-replica/protocol";
import { type Command, Option } from "commander";
import { KEEP_NOTHING } from "../devnet/devnet.ts";
import { type FollowingNode, startFollowing } from "../follow/follow.ts";
import { forwardOption, givenFlags, readAge } from "./options.ts";
import { createLog, printText } from "./output.ts";
import { checkParityFlags, writeHtmlReport } from "./parity-flags.ts";
import { runUntilStopped, type ServerFlags, serveOptionsOf } from "./serving.ts";
import { readStorageFlags } from "./storage-flags.ts";

export interface FollowFlags extends ServerFlags {
  readonly follow?: string;
  readonly snapshot?: string;
  readonly genesis?: string;
  readonly realign?: boolean;
  readonly forward?: URL;
  readonly historyAge?: number;
  readonly skipRejections?: boolean;
  readonly html?: string;
  readonly chain?: Chain;
  readonly fromGenesis?: boolean;
  readonly fileSnapshotDir?: string[];
}

export function followOptions(): Option[] {
  return [
    new Option(
      "--follow <folder>",
      "execute the replica_cmds in an official node's data folder as they are written",
    ).conflicts(["home", "gossipHost", "gossipPort"]),
    new Option(
      "--snapshot <file>",
      "with --follow: start after it (default: the folder's newest)",
    ).conflicts(["genesis", "fromGenesis"]),
    new Option("--genesis <file>", "with --follow: start at block 1, from this state"),
    new Option(
      "--realign",
      "with --follow: take ids and signers from the recorded responses",
    ).conflicts("dataDir"),
    new Option(
      "--history-age <age>",
      "with --follow: drop fills, trades and statuses older than this",
    ).argParser(readAge),
    new Option("--skip-rejections", "with --follow: keep rejected orders out of history"),
    new Option("--html <file>", "with --follow: write the parity report here when the node stops"),
    forwardOption("with --follow: the API that /exchange passes actions to"),
  ];
}

export function refuseFollowFlags(command: Command): void {
  const [given] = givenFlags(command, followOptions());
  if (given) throw new InputError("badShape", `${given} needs --follow, the folder to read.`);
}

export async function runFollower(
  followed: string,
  flags: FollowFlags,
  command: Command,
): Promise<void> {
  const log = createLog();
  // The followed files outlast a power cut, so no block has to be synced.
  const data = readStorageFlags(command, false);
  checkParityFlags(flags, false);
  const thrift = {
    skipsRejections: flags.skipRejections ?? false,
    maxAge: flags.historyAge ?? null,
  };
  if (thrift.maxAge === null)
    log.warn("history has no limit, and mainnet's can fill a disk in hours. See --history-age");
  const snapshotFolders = [...(data ? [data.dir] : []), ...(flags.fileSnapshotDir ?? [])];
  const options = {
    followed,
    dataDir: data?.dir ?? null,
    storage: { ...(data?.options ?? KEEP_NOTHING), thrift },
    snapshotFile: flags.snapshot ?? null,
    genesisFile: flags.genesis ?? null,
    takesSnapshot: !flags.fromGenesis,
    chain: flags.chain ?? null,
    realign: flags.realign ?? false,
    serve: serveOptionsOf(flags, snapshotFolders, flags.forward),
    log,
  };
  let report: FollowingNode["report"] | undefined;
  await runUntilStopped(
    (onHalt, signal) => startFollowing({ ...options, onHalt, signal }),
    ({ url, height, ...node }) => {
      report = node.report;
      const line = `hl-replica non-validator: ${url}, following ${followed} after block ${height}`;
      printText(process.stdout, [line]);
    },
  ).finally(() => report && writeHtmlReport(report(), flags));
}
