import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import type { Tasks } from "./engine-process.ts";

/** What V8 allows by default on a machine with 8 GB. */
const HEAP_MB = 2048;

/** Drives an engine with this share of mainnet's accounts, positions and levels. */
export class EngineHandle {
  readonly #child: ChildProcess;
  readonly #failed: Promise<never>;

  constructor(share: number) {
    const execArgv = ["--expose-gc", `--max-old-space-size=${HEAP_MB}`];
    this.#child = fork(new URL("engine-process.js", import.meta.url), [String(share)], {
      execArgv,
    });
    this.#failed = once(this.#child, "exit").then(([code, signal]) => {
      throw new Error(`The engine's process has ended (${signal ?? code}).`);
    });
    this.#failed.catch(() => {});
  }

  async ask<Name extends keyof Tasks>(
    name: Name,
    ...details: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    this.#child.send([name, ...details]);
    const [answer] = await Promise.race([once(this.#child, "message"), this.#failed]);
    return answer;
  }

  close(): void {
    this.#child.kill();
  }
}
