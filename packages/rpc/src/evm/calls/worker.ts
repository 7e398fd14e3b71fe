import { once } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { type Simulation, type SimulationResult, simulate } from "@hl-replica/evm/simulate";
import type { Address, Hex, StateView } from "@hl-replica/protocol";

export interface Task {
  readonly job: Simulation;
  readonly port: MessagePort;
}

/** What a worker asks the main thread, one at a time. Null in reply means that it must give up. */
export type Question =
  | readonly ["start"]
  | readonly ["account" | "code", Address]
  | readonly ["slot" | "core", Address, Hex]
  | readonly ["blockHash", number];

export default async function run({ job, port }: Task): Promise<SimulationResult> {
  const asked = new Map<string, ReturnType<typeof once>>();
  async function ask<Answer>(...question: Question): Promise<Answer> {
    const name = question.join();
    const message = asked.get(name) ?? once(port, "message");
    if (!asked.has(name)) port.postMessage(question);
    asked.set(name, message);
    const [reply] = await message;
    if (reply === null) throw new Error("The main thread has the cause.");
    return reply.value;
  }

  await ask("start");
  const state: StateView = {
    account: (address) => ask("account", address),
    code: (address) => ask("code", address),
    slot: (address, slot) => ask("slot", address, slot),
    blockHash: (number) => ask("blockHash", number),
  };
  return simulate(job, state, (address, input) => ask("core", address, input));
}
