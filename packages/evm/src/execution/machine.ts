// Runs transactions on `@ethereumjs/vm`. Loading that takes half a second, so this file is imported
// only when there is a transaction to run.
import { type Block, createBlock } from "@ethereumjs/block";
import {
  createEVM,
  type EVM,
  EVMError,
  type ExecResult,
  type PrecompileInput,
} from "@ethereumjs/evm";
import { createTx, type TypedTransaction } from "@ethereumjs/tx";
import { Address as Key } from "@ethereumjs/util";
import { createVM, runTx, type VM } from "@ethereumjs/vm";
import {
  type Address,
  type EvmLog,
  type EvmTx,
  fromHex,
  type Hex,
  type PrecompileResult,
  systemAddress,
  toHex,
} from "@hl-replica/protocol";
import type { Precompiles } from "../core/precompile-calls.ts";
import type { Overlay } from "../state/overlay.ts";
import { Cancun } from "./cancun.ts";
import { keepJumpTables } from "./jump-tables.ts";
import { modexp } from "./modexp.ts";
import { StateManager } from "./state-manager.ts";
import { isUnsigned } from "./validity.ts";

const MODEXP = systemAddress("00", 0x05);
/** It checks blobs on Ethereum. Here it is a precompile that always fails. */
const POINT_EVALUATION = systemAddress("00", 0x0a);
export const PRECOMPILE_ERROR: string = EVMError.errorMessages.INVALID_INPUTS;

await keepJumpTables();

export interface BlockEnv {
  readonly chainId: number;
  readonly number: number;
  readonly timestamp: number | bigint;
  readonly gasLimit: number | bigint;
  readonly baseFee: bigint;
  /** Both are zero on HyperEVM, and not in Ethereum's test vectors. */
  readonly coinbase?: Address;
  readonly prevRandao?: Hex;
}

export interface TxResult {
  readonly gasUsed: number;
  /** Before the refund. */
  readonly peakGas: number;
  readonly logs: readonly EvmLog[];
  readonly output: Hex;
  /** Null on success, and "revert" if the code asked for it. */
  readonly error: string | null;
}

export class Machine {
  readonly evm: EVM;
  readonly #vm: VM;
  readonly #state: StateManager;
  readonly #blocks: { readonly paid: Block; readonly free: Block };

  private constructor(vm: VM, evm: EVM, state: StateManager, env: BlockEnv) {
    this.#vm = vm;
    this.evm = evm;
    this.#state = state;
    this.#blocks = { paid: blockOf(vm, env), free: blockOf(vm, { ...env, baseFee: 0n }) };
    evm.events.on("beforeMessage", () => {
      state.disguised = null;
    });
  }

  static async create(overlay: Overlay, env: BlockEnv, precompiles: Precompiles): Promise<Machine> {
    const stateManager = new StateManager(overlay);
    const blockchain = {
      async getBlock(number: number): Promise<{ hash(): Uint8Array }> {
        const hash = await overlay.blockHash(number);
        return { hash: () => fromHex(hash) };
      },
      async putBlock(): Promise<void> {},
      shallowCopy: () => blockchain,
    };
    const customPrecompiles = [
      precompile(MODEXP, modexp),
      precompile(POINT_EVALUATION, () => "Error"),
      ...precompiles.addresses.map((address) =>
        precompile(address, (input, gasLimit) => precompiles.call(address, input, gasLimit)),
      ),
    ];
    const parts = { common: new Cancun(env.chainId), stateManager, blockchain };
    const evm = await createEVM({ ...parts, customPrecompiles });
    return new Machine(await createVM({ ...parts, evm }), evm, stateManager, env);
  }

  /** The transaction must be valid. One that `isFree` sees a base fee of zero. */
  async run(tx: EvmTx, from: Address, isFree: boolean): Promise<TxResult> {
    this.#state.disguised = isUnsigned(tx) ? from : null;
    const { totalGasSpent, gasRefund, execResult } = await runTx(this.#vm, {
      tx: this.#withSender(tx, from),
      block: isFree ? this.#blocks.free : this.#blocks.paid,
      skipHardForkValidation: true,
      skipBlockGasLimitValidation: true,
    });
    const logs = (execResult.logs ?? []).map(([address, topics, data]) => {
      return { address: toHex(address), topics: topics.map(toHex), data: toHex(data) };
    });
    return {
      gasUsed: Number(totalGasSpent),
      peakGas: Number(totalGasSpent + gasRefund),
      logs,
      output: toHex(execResult.returnValue),
      error: execResult.exceptionError?.error ?? null,
    };
  }

  /** The sender has been recovered already, by a far faster library. */
  #withSender(tx: EvmTx, from: Address): TypedTransaction {
    const { type, nonce, gas: gasLimit, value, maxFee, maxTip } = tx;
    const to = tx.to === null ? undefined : new Key(fromHex(tx.to));
    const accessList = tx.accessList.map(({ address, storageKeys }) => {
      return { address, storageKeys: [...storageKeys] };
    });
    const fees =
      type === 2 ? { maxFeePerGas: maxFee, maxPriorityFeePerGas: maxTip } : { gasPrice: maxFee };
    const fields = {
      type,
      nonce,
      gasLimit,
      to,
      value,
      data: fromHex(tx.input),
      accessList,
      ...fees,
    };
    const made = createTx(fields, { common: this.#vm.common, freeze: false });
    const sender = new Key(fromHex(from));
    made.getSenderAddress = () => sender;
    return made;
  }
}

function blockOf({ common }: VM, env: BlockEnv): Block {
  const {
    number,
    timestamp,
    gasLimit,
    baseFee: baseFeePerGas,
    coinbase,
    prevRandao: mixHash,
  } = env;
  const header = { number, timestamp, gasLimit, baseFeePerGas, coinbase, mixHash };
  return createBlock({ header }, { common, skipConsensusFormatValidation: true });
}

function precompile(
  address: Address,
  run: (input: Uint8Array, gasLimit: number) => PrecompileResult | Promise<PrecompileResult>,
): { address: Address; function(call: PrecompileInput): Promise<ExecResult> } {
  return {
    address,
    function: async ({ data, gasLimit }) =>
      execResultOf(await run(data, Number(gasLimit)), gasLimit),
  };
}

function execResultOf(result: PrecompileResult, gasLimit: bigint): ExecResult {
  if (typeof result === "object" && result.Ok.gas_used <= gasLimit) {
    return { executionGasUsed: BigInt(result.Ok.gas_used), returnValue: fromHex(result.Ok.bytes) };
  }
  const isFault = result === "Error" || result === "UnexpectedError";
  const error = isFault ? EVMError.errorMessages.INVALID_INPUTS : EVMError.errorMessages.OUT_OF_GAS;
  return {
    executionGasUsed: gasLimit,
    returnValue: new Uint8Array(),
    exceptionError: new EVMError(error),
  };
}
