// The tree of calls, in the form of geth's `callTracer`.
import type { EVM, EVMResult, Message } from "@ethereumjs/evm";
import {
  type Address,
  type EvmLog,
  type Hex,
  InputError,
  padded,
  toHex,
  toQuantity,
} from "@hl-replica/protocol";
import { PRECOMPILE_ERROR } from "../execution/machine.ts";
import { revertReason } from "./revert-reason.ts";

const MAX_TRACE_BYTES = 32 * 1024 * 1024;
const FRAME_BYTES = 300;
const CALLS = ["CALL", "CALLCODE", "DELEGATECALL", "STATICCALL", "CREATE", "CREATE2"];
const ERRORS: Readonly<Record<string, string>> = {
  revert: "execution reverted",
  "code store out of gas": "contract creation code storage out of gas",
  "create collision": "contract address collision",
  "static state change": "write protection",
  [PRECOMPILE_ERROR]: "precompiled failed",
};

export interface TracerOptions {
  readonly onlyTopCall?: boolean | undefined;
  readonly withLog?: boolean | undefined;
}

export interface Frame {
  from: Address;
  gas: Hex;
  gasUsed: Hex;
  to?: Address | undefined;
  input: Hex;
  output?: Hex | undefined;
  error?: string | undefined;
  revertReason?: string | undefined;
  calls?: Frame[] | undefined;
  logs?: (EvmLog & { position: Hex })[] | undefined;
  value?: Hex | undefined;
  type: string;
}

/** Follows the next transaction of the EVM that it is given. */
export class CallTracer {
  readonly #options: TracerOptions;
  readonly #open: Frame[] = [];
  #top: Frame | null = null;
  #opcode: string | null = null;
  #bytes = 0;

  constructor(evm: EVM, options: TracerOptions) {
    this.#options = options;
    evm.events.on("beforeMessage", (message) => this.#enter(message));
    evm.events.on("afterMessage", (result) => this.#leave(result));

    // The library's `step` event copies the memory at every opcode, so only these are wrapped.
    // biome-ignore lint/complexity/useLiteralKeys: the table is protected.
    for (const entry of evm["_opcodeMap"]) {
      const { opHandler: run, opcodeInfo } = entry;
      const { name } = opcodeInfo;
      if (![...CALLS, "LOG", "SELFDESTRUCT"].includes(name)) continue;
      entry.opHandler = (state, common) => {
        const { interpreter, stack } = state;
        this.#opcode = name;
        if (name === "SELFDESTRUCT") {
          const heir = padded(BigInt.asUintN(160, stack.peek()[0] ?? 0n), 20);
          this.#destroy(interpreter.getAddress().toString(), heir, interpreter.getSelfBalance());
        }
        const pending = run(state, common);
        const log = name === "LOG" && interpreter._result.logs.at(-1);
        if (log)
          this.#log({ address: toHex(log[0]), topics: log[1].map(toHex), data: toHex(log[2]) });
        return pending;
      };
    }
  }

  /** The top frame counts the transaction's own gas too. */
  finish(gas: bigint, gasUsed: number): Frame | null {
    if (!this.#top) return null;
    const calls = this.#options.onlyTopCall ? undefined : this.#top.calls;
    return { ...this.#top, gas: toQuantity(gas), gasUsed: toQuantity(gasUsed), calls };
  }

  #enter(message: Message): void {
    const type = (message.depth > 0 && this.#opcode) || (message.to ? "CALL" : "CREATE");
    // Code that is delegated to sees its caller's caller, but the call is the delegating contract's.
    const from = type === "DELEGATECALL" && message.to ? message.to : message.caller;
    const frame = this.#add({
      from: from.toString(),
      gas: toQuantity(message.gasLimit),
      gasUsed: "0x0",
      to: message.to && message.codeAddress.toString(),
      input: toHex(message.data),
      value: type === "STATICCALL" ? undefined : toQuantity(message.value),
      type,
    });
    this.#open.push(frame);
    this.#top ??= frame;
  }

  #leave({ createdAddress, execResult }: EVMResult): void {
    const frame = this.#open.pop();
    if (!frame) return;
    const { executionGasUsed, returnValue, exceptionError } = execResult;
    frame.gasUsed = toQuantity(executionGasUsed);
    const hasOutput = returnValue.length > 0 && (exceptionError?.error ?? "revert") === "revert";
    if (hasOutput) frame.output = toHex(returnValue);
    this.#count(2 * returnValue.length);
    if (!exceptionError) {
      frame.to ??= createdAddress?.toString();
      return;
    }
    const { error } = exceptionError;
    frame.error = error.startsWith("invalid JUMP")
      ? "invalid jump destination"
      : (ERRORS[error] ?? error);
    frame.revertReason = revertReason(frame.output ?? "0x") ?? undefined;
    dropLogs(frame);
  }

  #destroy(from: Address, to: Address, balance: bigint): void {
    const value = toQuantity(balance);
    this.#add({ from, gas: "0x0", gasUsed: "0x0", to, input: "0x", value, type: "SELFDESTRUCT" });
  }

  #log(log: EvmLog): void {
    const frame = this.#open.at(-1);
    if (!frame || !this.#options.withLog) return;
    this.#count(FRAME_BYTES + log.data.length);
    frame.logs ??= [];
    frame.logs.push({ ...log, position: toQuantity(frame.calls?.length ?? 0) });
  }

  #add(frame: Frame): Frame {
    this.#count(FRAME_BYTES + frame.input.length);
    const parent = this.#open.at(-1);
    if (parent) {
      parent.calls ??= [];
      parent.calls.push(frame);
    }
    return frame;
  }

  #count(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes <= MAX_TRACE_BYTES) return;
    throw new InputError("tooLarge", `the trace is over ${MAX_TRACE_BYTES} bytes long`);
  }
}

function dropLogs(frame: Frame): void {
  frame.logs = undefined;
  for (const call of frame.calls ?? []) dropLogs(call);
}
