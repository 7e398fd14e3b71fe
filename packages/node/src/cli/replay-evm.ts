// `replay`, where its source turns out to hold EVM block files.
import { type Chain, EVM_CHAIN_IDS, InputError, stringifyJson } from "@hl-replica/protocol";
import type { EvmFile } from "@hl-replica/storage";
import { type EvmDifference, type EvmReplayReport, replayEvm } from "../evm-files/replay-evm.ts";
import { loadTokenLinks } from "../evm-files/senders.ts";
import { evmStateDigest, loadStartingState } from "../evm-files/starting-state.ts";
import { PROGRESS_BLOCKS } from "../replay-run/progress.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { createLog, EXIT, printResult } from "./output.ts";

export interface ReplayFlags {
  readonly genesis?: string;
  readonly snapshot?: string;
  readonly chain?: Chain;
  readonly spotMeta?: string;
  readonly json?: boolean;
}

export async function runEvmReplay(files: readonly EvmFile[], flags: ReplayFlags): Promise<void> {
  const links = loadTokenLinks(flags.spotMeta);
  const start = await loadStartingState(flags);
  const state = flags.snapshot ?? flags.genesis ?? "empty";
  const chainId = flags.chain ? EVM_CHAIN_IDS[flags.chain] : start.chainId;
  if ((start.chainId ?? chainId) !== chainId) {
    const cause = `the chain id is ${start.chainId}, but --chain says ${flags.chain}`;
    throw new InputError("badShape", `${state}: ${cause}`);
  }
  const log = createLog();
  log.info({ files: files.length, state, recovery: RECOVERY_BACKEND }, "replaying EVM blocks");

  const counts = await replayEvm(files, { ...start, chainId }, links, (height) => {
    if (height % PROGRESS_BLOCKS === 0) log.info({ height }, "applied block");
  });
  const report = { ...counts, stateDigest: evmStateDigest(start.replayer.state) };
  printResult(flags.json ?? false, report, describe(report));
  const faults = report.mismatched + report.mismatchedBlocks + report.unsupported;
  process.exitCode = faults > 0 ? EXIT.mismatch : EXIT.ok;
}

function describe(report: EvmReplayReport & { stateDigest: string }): string[] {
  const { blocks, mismatchedBlocks, actions, matched, mismatched, unsupported, unchecked } = report;
  return [
    ...report.differences.flatMap(describeDifference),
    ...Object.entries(report.unsupportedByName).map(([name, n]) => `unsupported: ${name} (${n})`),
    `${blocks} EVM blocks, of which ${mismatchedBlocks} have another hash`,
    `${actions} transactions: ${matched} matched, ${mismatched} mismatched, ` +
      `${unsupported} unsupported, ${unchecked} with no recorded receipt`,
    `state digest ${report.stateDigest}`,
    `height ${report.height}${report.blockHash ? `, block hash ${report.blockHash}` : ""}`,
  ];
}

function describeDifference(difference: EvmDifference): string[] {
  const { place, height, kind, index, txHash, recorded, replayed } = difference;
  const tx = `, ${kind === "systemTx" ? "system " : ""}transaction ${index} (${txHash})`;
  return [
    `${place}: block ${height}${kind === "block" ? "" : tx}`,
    `  recorded: ${stringifyJson(recorded)}`,
    `  replayed: ${stringifyJson(replayed)}`,
  ];
}
