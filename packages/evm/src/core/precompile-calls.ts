// Where a block's calls to the read precompiles get their results: from Core, or from a record.
import {
  type Address,
  byteLength,
  type EvmBlock,
  type Hex,
  type PrecompileCall,
  type PrecompileResult,
  toHex,
} from "@hl-replica/protocol";
import { HIGHEST_PRECOMPILE, precompilesUpTo } from "./precompiles.ts";

const BASE_GAS = 1000;
const GAS_PER_BYTE = 33;

export interface Precompiles {
  readonly addresses: readonly Address[];
  /** Megabytes of input cost the caller no more than none, so the length is looked at first. */
  call(
    address: Address,
    data: Uint8Array,
    gasLimit: number,
  ): PrecompileResult | Promise<PrecompileResult>;
}

/** Gives null where the precompile fails. */
export type CoreSource = (address: Address, input: Hex) => Hex | null | Promise<Hex | null>;

/** Asks Core, and keeps what a later replay will need. */
export class LivePrecompiles implements Precompiles {
  readonly addresses = precompilesUpTo(HIGHEST_PRECOMPILE);
  readonly #source: CoreSource;
  readonly #calls = new Map<string, PrecompileCall>();

  constructor(source: CoreSource) {
    this.#source = source;
  }

  /** Grouped by address, as the official files have them. */
  get calls(): PrecompileCall[] {
    return [...this.#calls.values()].sort((a, b) => Number(a.address) - Number(b.address));
  }

  async call(address: Address, data: Uint8Array, gasLimit: number): Promise<PrecompileResult> {
    // Not recorded: its input could be as long as memory allows, and a replay gives the same.
    if (gasFor(data.length) > gasLimit) return "OutOfGas";
    const input = toHex(data);
    const bytes = await this.#source(address, input);
    const gas = bytes === null ? 0 : gasFor(data.length + byteLength(bytes));
    let result: PrecompileResult = "Error";
    if (bytes !== null) result = gas > gasLimit ? "OutOfGas" : { Ok: { gas_used: gas, bytes } };
    const call = { address, input, gasLimit, result };
    this.#calls.set(keyOf(call), call);
    return result;
  }
}

/** A call that the block does not list runs out of gas, as in the official replayer. */
export function recordedPrecompiles(
  { precompileCalls, highestPrecompile }: EvmBlock,
  addresses = precompilesUpTo(highestPrecompile ?? HIGHEST_PRECOMPILE),
): Precompiles {
  const results = new Map(precompileCalls.map((call) => [keyOf(call), call.result]));
  const shapes = new Set(
    precompileCalls.map((call) => `${call.gasLimit} ${byteLength(call.input)}`),
  );
  return {
    addresses,
    call(address, data, gasLimit) {
      if (!shapes.has(`${gasLimit} ${data.length}`)) return "OutOfGas";
      return results.get(keyOf({ address, input: toHex(data), gasLimit })) ?? "OutOfGas";
    },
  };
}

function gasFor(bytes: number): number {
  return BASE_GAS + GAS_PER_BYTE * bytes;
}

function keyOf({ address, input, gasLimit }: Omit<PrecompileCall, "result">): string {
  return `${address} ${gasLimit} ${input}`;
}
