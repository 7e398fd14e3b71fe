// Calls run in threads, so that a long one holds up no block and can be ended at any opcode.
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { MessageChannel } from "node:worker_threads";
import type { CoreSource, Simulation, SimulationResult } from "@hl-replica/evm";
import { type Millis, SECOND, type StateView } from "@hl-replica/protocol";
import { Piscina } from "piscina";
import { CODE, RpcError } from "../rpc-error.ts";
import type { Question, Task } from "./worker.ts";

const MAX_WAITING = 1000;
const MAX_THREADS = 4;
const MAX_HEAP_MB = 1024;
const IDLE_THREAD_TIME: Millis = 600 * SECOND;
const FAILURE_CODES = { invalid: CODE.server, halted: CODE.halted, reverted: CODE.reverted };

export interface Sources {
  readonly state: StateView;
  readonly core: CoreSource;
}

/** The time that a request may still run. Waiting for a thread does not count. */
export class Budget {
  readonly whole: Millis;
  left: Millis;

  constructor(seconds: number) {
    this.whole = seconds * SECOND;
    this.left = this.whole;
  }
}

export class Simulator {
  #threads: Piscina<Task, SimulationResult> | null = null;

  async run(job: Simulation, sources: Sources, budget: Budget): Promise<unknown> {
    const threads = this.#open();
    if (threads.queueSize >= MAX_WAITING) {
      throw new RpcError(CODE.limit, `${MAX_WAITING} calls are waiting already. Try again`);
    }
    const { port1: own, port2: port } = new MessageChannel();
    const stop = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let start = 0;
    let cause: unknown;
    const timeOut = (): void => {
      cause = new RpcError(CODE.server, `execution aborted (timeout = ${budget.whole / SECOND}s)`);
      stop.abort();
    };
    own.on("message", async (question: Question) => {
      if (question[0] === "start") {
        start = performance.now();
        timer = setTimeout(timeOut, budget.left);
      }
      try {
        own.postMessage({ value: await answerTo(question, sources) });
      } catch (error) {
        cause = error;
        own.postMessage(null);
      }
    });

    try {
      const result = await threads.run(
        { job, port },
        { transferList: [port], signal: stop.signal },
      );
      if ("answer" in result) return result.answer;
      const data = result.failure === "reverted" ? result.data : undefined;
      throw new RpcError(FAILURE_CODES[result.failure], result.message, data);
    } catch (error) {
      throw cause ?? error;
    } finally {
      if (timer) budget.left -= performance.now() - start;
      clearTimeout(timer);
      own.close();
    }
  }

  async close(): Promise<void> {
    await this.#threads?.destroy();
  }

  /** A node that gets no call starts no thread. */
  #open(): Piscina<Task, SimulationResult> {
    this.#threads ??= new Piscina({
      filename: createRequire(import.meta.url).resolve("#call-worker"),
      minThreads: 1,
      maxThreads: Math.max(2, Math.min(availableParallelism(), MAX_THREADS)),
      idleTimeout: IDLE_THREAD_TIME,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
      recordTiming: false,
      execArgv: [],
    });
    return this.#threads;
  }
}

function answerTo(question: Question, { state, core }: Sources): unknown {
  switch (question[0]) {
    case "start":
      return null;
    case "account":
    case "code":
      return state[question[0]](question[1]);
    case "slot":
      return state.slot(question[1], question[2]);
    case "blockHash":
      return state.blockHash(question[1]);
    case "core":
      return core(question[1], question[2]);
  }
}
