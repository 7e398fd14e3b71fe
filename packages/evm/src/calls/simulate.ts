// Runs that change nothing: calls, gas estimates and traces.
import {
  type AccessEntry,
  type Address,
  EVM_GAS_LIMITS,
  type EvmBlock,
  type EvmHeader,
  type EvmTx,
  type Hex,
  InputError,
  least,
  NO_SIGNATURE,
  notNegative,
  type StateEdit,
  type StateView,
  toQuantity,
} from "@hl-replica/protocol";
import { type CoreSource, LivePrecompiles, recordedPrecompiles } from "../core/precompile-calls.ts";
import { BlockRun } from "../execution/block-run.ts";
import { PRECOMPILE_ERROR, type TxResult } from "../execution/machine.ts";
import { NO_ACCOUNT } from "../state/accounts.ts";
import { CallTracer, type Frame, type TracerOptions } from "./call-tracer.ts";
import { revertReason } from "./revert-reason.ts";

const MIN_TX_GAS = 21_000n;
const MAX_CALL_GAS = 50_000_000n;
/** A slot cannot be written with this much gas left or less (EIP-2200). */
const CALL_STIPEND = 2300;
/** An estimate may be too high by one part in so many. */
const ESTIMATE_SLACK = 100n;

export interface CallRequest {
  readonly from: Address;
  readonly to: Address | null;
  readonly input: Hex;
  readonly value: bigint;
  readonly accessList: readonly AccessEntry[];
  readonly gas: bigint | null;
  /** With a `maxFee` of zero it pays nothing, and sees a base fee of zero. */
  readonly maxFee: bigint;
  readonly maxTip: bigint;
}

export interface Override extends StateEdit {
  readonly replacesStorage: boolean;
}

interface CallTerms {
  readonly header: EvmHeader;
  readonly request: CallRequest;
  readonly overrides: readonly Override[];
}

/** A call runs on the state after its block. A transaction is traced from the state before. */
export type Simulation = { readonly chainId: number } & (
  | (CallTerms & { readonly kind: "call" | "estimate" })
  | (CallTerms & { readonly kind: "traceCall"; readonly tracer: TracerOptions })
  | { readonly kind: "traceTx"; block: EvmBlock; hash: Hex; readonly tracer: TracerOptions }
);

export type SimulationResult =
  | { readonly answer: Hex | Frame }
  | { readonly failure: "invalid" | "halted"; readonly message: string }
  | { readonly failure: "reverted"; readonly message: string; readonly data: Hex };

export async function simulate(
  job: Simulation,
  state: StateView,
  core: CoreSource,
): Promise<SimulationResult> {
  try {
    return job.kind === "traceTx" ? await traceTx(job, state) : await runCall(job, state, core);
  } catch (error) {
    if (error instanceof InputError) return { failure: "invalid", message: error.message };
    throw error;
  }
}

async function runCall(
  job: Exclude<Simulation, { kind: "traceTx" }>,
  state: StateView,
  core: CoreSource,
): Promise<SimulationResult> {
  const { chainId, header, request } = job;
  const run = new BlockRun(state, { chainId, ...header }, new LivePrecompiles(core));
  for (const override of job.overrides) {
    if (override.replacesStorage) run.overlay.wipeStorage(override.address);
    await run.overlay.edit(override);
  }
  const { from, maxFee, value } = request;
  const { nonce, balance } = (await run.overlay.account(from)) ?? NO_ACCOUNT;
  const cap = job.kind === "estimate" ? BigInt(EVM_GAS_LIMITS.big) : MAX_CALL_GAS;
  const affordable = maxFee > 0n ? notNegative(balance - value) / maxFee : cap;
  // Where that is too little for any transaction, the refusal should name the funds.
  const gas = least(request.gas ?? (affordable < MIN_TX_GAS ? MIN_TX_GAS : affordable), cap);
  const maxTip = maxFee > 0n ? request.maxTip : 0n;
  const tx: EvmTx = { ...request, type: 2, chainId, nonce, gas, maxTip, ...NO_SIGNATURE };
  if (job.kind === "traceCall") return trace(run, tx, from, maxFee === 0n, job.tracer);

  const mark = run.overlay.mark();
  const attempt = async (limit: bigint): Promise<TxResult | string> => {
    run.overlay.revertTo(mark);
    return run.execute({ ...tx, gas: limit }, from, maxFee === 0n);
  };
  const result = await attempt(gas);
  if (typeof result === "string") return { failure: "invalid", message: result };
  if (result.error !== null) return failureOf(result.error, result.output);
  if (job.kind === "call") return { answer: result.output };

  const suffices = async (limit: bigint): Promise<boolean> => {
    const other = await attempt(limit);
    return typeof other !== "string" && other.error === null;
  };
  return { answer: toQuantity(await leastGas(result, gas, suffices)) };
}

/** Refunds, and the 64th that each call keeps back, make a limit higher than the gas used. */
async function leastGas(
  { gasUsed, peakGas }: TxResult,
  enough: bigint,
  suffices: (limit: bigint) => Promise<boolean>,
): Promise<bigint> {
  const guesses = [BigInt(gasUsed), (BigInt(peakGas + CALL_STIPEND) * 64n) / 63n];
  let [low, high] = [BigInt(gasUsed) - 1n, enough];
  while (high - low > high / ESTIMATE_SLACK) {
    // The answer is usually near the gas used, so the search at most doubles that at each step.
    const guess = guesses.shift() ?? least((low + high) / 2n, 2n * low);
    const limit = least(guess, high - 1n);
    if (await suffices(limit)) high = limit;
    else low = limit;
  }
  return high;
}

async function traceTx(
  { chainId, block, hash, tracer }: Extract<Simulation, { kind: "traceTx" }>,
  state: StateView,
): Promise<SimulationResult> {
  const run = new BlockRun(state, { chainId, ...block.header }, recordedPrecompiles(block));
  for (const edit of block.edits) await run.overlay.edit(edit);
  for (const [at, sent] of [...block.systemTxs, ...block.txs].entries()) {
    const isFree = at < block.systemTxs.length;
    if (sent.hash === hash) return trace(run, sent.tx, sent.from, isFree, tracer);
    await run.execute(sent.tx, sent.from, isFree);
  }
  throw new InputError("badShape", `block ${block.header.number} has no transaction ${hash}`);
}

async function trace(
  run: BlockRun,
  tx: EvmTx,
  from: Address,
  isFree: boolean,
  options: TracerOptions,
): Promise<SimulationResult> {
  const tracer = new CallTracer((await run.machine()).evm, options);
  const result = await run.execute(tx, from, isFree);
  const answer = typeof result === "string" ? null : tracer.finish(tx.gas, result.gasUsed);
  return answer ? { answer } : { failure: "invalid", message: String(result) };
}

function failureOf(error: string, data: Hex): SimulationResult {
  if (error !== "revert") {
    const name = error === PRECOMPILE_ERROR ? "PrecompileError" : error;
    return { failure: "halted", message: `EVM error: ${name}` };
  }
  const reason = revertReason(data);
  const message = reason === null ? "execution reverted" : `execution reverted: ${reason}`;
  return { failure: "reverted", message, data };
}
