// Gives a call the EVM's state and Core's as they were at one moment.
import { views } from "@hl-replica/engine";
import { type CoreSource, readPrecompile, type Simulation } from "@hl-replica/evm";
import type { Address, EvmBlock, Hex } from "@hl-replica/protocol";
import type { Backend, Readers } from "../../backend.ts";
import { blockAt, stateAfter, withState } from "../blocks.ts";
import type { EvmService } from "../declare.ts";
import type { BlockId } from "../params.ts";
import { CODE, RpcError } from "../rpc-error.ts";
import { Budget } from "./simulator.ts";

const CALL_SECONDS = 5;
/** The transactions before it in its block have to run too. */
const TRACE_SECONDS = 60;

type Unplaced<Job> = Job extends { header: unknown } ? Omit<Job, "chainId" | "header"> : never;
type Read = readonly [address: Address, input: Hex];

class CoreMoved extends Error {}

export async function call(
  { backend, simulator }: EvmService,
  id: BlockId,
  terms: Unplaced<Simulation>,
): Promise<unknown> {
  const budget = new Budget(CALL_SECONDS);
  const reads = new Map<string, Read>();
  for (;;) {
    const { job, sources } = await backend.read((available) => {
      const readers = withState(available, id);
      const block = blockAt(readers, id);
      const { header } = block;
      const isLatest = header.number === readers.evm.number;
      const core = isLatest ? liveCore(backend, readers, reads) : recordedCore(block);
      return {
        job: { ...terms, chainId: readers.evm.chainId, header },
        sources: { state: stateAfter(readers, header.number), core },
      };
    });
    try {
      return await simulator.run(job, sources, budget);
    } catch (error) {
      if (!(error instanceof CoreMoved)) throw error;
    }
  }
}

export async function traceTx(
  { backend, simulator }: EvmService,
  hash: Hex,
  tracer: Extract<Simulation, { kind: "traceTx" }>["tracer"],
): Promise<unknown> {
  const { job, sources } = await backend.read((available) => {
    const readers = withState(available, { hash });
    const block = readers.history.evm.blockWithTx(hash);
    if (!block) throw new RpcError(CODE.server, `transaction ${hash} not found`);
    return {
      job: { kind: "traceTx", chainId: readers.evm.chainId, block, hash, tracer } as const,
      sources: { state: stateAfter(readers, block.header.number - 1), core: recordedCore(block) },
    };
  });
  return simulator.run(job, sources, new Budget(TRACE_SECONDS));
}

/**
 * Core keeps no earlier state. If a block comes between a call's start and one of its reads, the
 * call starts again, and all that it has asked for so far is then read at once.
 */
function liveCore(backend: Backend, { state }: Readers, reads: Map<string, Read>): CoreSource {
  const { height } = state;
  const core = views.coreReads(state);
  const answers = new Map([...reads].map(([name, read]) => [name, readPrecompile(core, ...read)]));
  return (...read) => {
    const name = read.join();
    const known = answers.get(name);
    if (known !== undefined) return known;
    reads.set(name, read);
    return backend.read((later) => {
      if (later.state !== state || state.height !== height) throw new CoreMoved();
      return readPrecompile(core, ...read);
    });
  };
}

function recordedCore({ header, precompileCalls }: EvmBlock): CoreSource {
  return (address, input) => {
    for (const { result, ...made } of precompileCalls) {
      if (made.address !== address || made.input !== input || result === "OutOfGas") continue;
      return typeof result === "object" ? result.Ok.bytes : null;
    }
    const cause = `HyperCore's state at block ${header.number} is not kept`;
    throw new RpcError(
      CODE.server,
      `${cause}, and no transaction made this read of ${address} then`,
    );
  };
}
