import { isDeepStrictEqual } from "node:util";
import type { Outcome } from "@hl-replica/evm";
import {
  atPlace,
  EVM_CHAIN_IDS,
  evmTxHash,
  type Hex,
  InputError,
  type RecordedSystemTx,
} from "@hl-replica/protocol";
import { describeHole, type EvmFile, type PlacedRecord, readEvmChain } from "@hl-replica/storage";
import { countUnsupported, MAX_DIFFERENCES, type ReplayReport } from "../parity/report.ts";
import { chainIdOf, systemSenders, type TokenLinks, userSenders } from "./senders.ts";
import type { StartingState } from "./starting-state.ts";

/** As far back as BLOCKHASH reaches. */
const HASHES_NEEDED = 256;

export interface EvmDifference {
  readonly place: string;
  readonly height: number;
  /** `index` and `txHash` are null for a block. */
  readonly kind: "tx" | "systemTx" | "block";
  readonly index: number | null;
  readonly txHash: Hex | null;
  readonly recorded: object;
  readonly replayed: object;
}

/** Transactions count as actions. Core is not run, so there is no app hash. */
export interface EvmReplayReport extends Omit<ReplayReport, "appHash" | "differences"> {
  readonly appHash: null;
  /** What execution gave for the last block. */
  blockHash: Hex | null;
  mismatchedBlocks: number;
  readonly differences: EvmDifference[];
}

/** Executes the blocks that follow the state, and compares each receipt and block hash. */
export async function replayEvm(
  files: readonly EvmFile[],
  start: StartingState,
  links: TokenLinks,
  afterBlock?: (number: number) => void,
): Promise<EvmReplayReport> {
  const report: EvmReplayReport = {
    blocks: 0,
    actions: 0,
    matched: 0,
    mismatched: 0,
    unsupported: 0,
    unchecked: 0,
    mismatchedBlocks: 0,
    height: start.number ?? 0,
    appHash: null,
    blockHash: null,
    unsupportedByName: Object.create(null),
    differences: [],
  };
  let { chainId } = start;
  for await (const placed of blocksAfter(start, files)) {
    const { record, place } = placed;
    const { number } = record.header;
    const ofSystemTxs = atPlace(`${place}: block ${number}`, () => {
      chainId = chainIdOf(record, chainId);
      return systemSenders(record, links);
    });
    const senders = { ofSystemTxs, ofTxs: userSenders(record) };
    const ran = await start.replayer.run(record, senders, chainId ?? EVM_CHAIN_IDS.Mainnet);

    compareTxs(report, placed, "systemTx", record.systemTxs, ran.systemTxs);
    compareTxs(report, placed, "tx", record.txs, ran.txs);
    if (ran.hash !== record.hash) {
      report.mismatchedBlocks++;
      const hashes = { recorded: { hash: record.hash }, replayed: { hash: ran.hash } };
      list(report, { place, height: number, kind: "block", index: null, txHash: null, ...hashes });
    }
    report.blocks++;
    report.height = number;
    report.blockHash = ran.hash;
    afterBlock?.(number);
  }
  return report;
}

/** Blocks that the state already follows give only their hashes. */
async function* blocksAfter(
  { replayer, number: start }: StartingState,
  files: readonly EvmFile[],
): AsyncGenerator<PlacedRecord> {
  const { hashes } = replayer.state;
  let last = start;
  let isAnyRead = false;
  for await (const placed of readEvmChain(files, (start ?? 0) - HASHES_NEEDED)) {
    const { record, place } = placed;
    const { number, parentHash } = record.header;
    isAnyRead = true;
    const [own = record.hash, parent = parentHash] = [hashes.get(number), hashes.get(number - 1)];
    if (own !== record.hash || parent !== parentHash) {
      const cause = `block ${number} does not follow the block or the state before it`;
      throw new InputError("badShape", `${place}: ${cause}. Are two chains mixed?`);
    }
    if (last !== null && number > last + 1) throw missingBefore(placed, last, last === start);
    if (last !== null && number <= last) {
      replayer.learnHashes(record);
      continue;
    }
    last = number;
    yield placed;
  }
  if (isAnyRead) return;
  const reach = start ? ` from block ${start} on` : "";
  throw new InputError("missingBlocks", `The files hold no EVM block${reach}.`);
}

function missingBefore(
  { record, place }: PlacedRecord,
  last: number,
  isFirst: boolean,
): InputError {
  const gap = describeHole({ from: last + 1, to: record.header.number - 1 });
  const state = isFirst ? "give the state before it with --genesis or --snapshot, or " : "";
  const remedy = `Add those files, or ${state}use \`verify\` for the checks that need no state.`;
  return new InputError("missingBlocks", `${place}: ${gap} before this one. ${remedy}`);
}

function compareTxs(
  report: EvmReplayReport,
  { record, place }: PlacedRecord,
  kind: "tx" | "systemTx",
  txs: readonly Pick<RecordedSystemTx, "tx" | "receipt">[],
  outcomes: readonly Outcome[],
): void {
  for (const [index, replayed] of outcomes.entries()) {
    const { tx, receipt } = txs[index] ?? {};
    report.actions++;
    if ("unsupported" in replayed) countUnsupported(report, replayed.unsupported);
    else if (!tx || !receipt) report.unchecked++;
    else {
      // After a transaction with no receipt, the running total does not tell this one's share.
      const before = index === 0 ? 0 : txs[index - 1]?.receipt?.cumulativeGasUsed;
      const gasUsed = before === undefined ? replayed.gasUsed : receipt.cumulativeGasUsed - before;
      const recorded = { isSuccess: receipt.isSuccess, gasUsed, logs: receipt.logs };
      const { invalid: _reason, ...compared } = replayed;
      if (isDeepStrictEqual(recorded, compared)) report.matched++;
      else {
        report.mismatched++;
        const at = { place, height: record.header.number, kind, index, txHash: evmTxHash(tx) };
        list(report, { ...at, recorded, replayed });
      }
    }
  }
}

function list({ differences }: EvmReplayReport, difference: EvmDifference): void {
  if (differences.length < MAX_DIFFERENCES) differences.push(difference);
}
