import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { onTestFinished, vi } from "vitest";
import * as output from "../../src/cli/output.ts";
import { replayCommand } from "../../src/cli/replay-command.ts";
import { MAIN, ROOT } from "../program.ts";

/** A stored chain, and the app hash that the node which wrote it had at its last block. */
export const STORED = {
  genesis: `${ROOT}fixtures/version-2/chain/genesis.json`,
  dir: `${ROOT}fixtures/version-2/chain`,
  snapshotAt200: `${ROOT}fixtures/version-2/chain/data/periodic_abci_states/20261230/200.rmp`,
  height: 490,
  appHash: "0x81e8a6522d12b44a94e4d801e34b144be5a00aa9991ac8a5ee3109844d84a555",
};

const LINES = readFileSync(`${STORED.dir}/data/replica_cmds/start/20261225/1`, "utf8").split("\n");

export const storedLines = (from, to) => `${LINES.slice(from - 1, to).join("\n")}\n`;

/** What the latest `replayHere` has logged so far. */
export const running = { logs: [] };

/** Runs `replay --json` in this process. A refusal is thrown. */
export async function replayHere(...args) {
  const result = { logs: [], json: null, text: null };
  running.logs = result.logs;
  const note = (level) => (fields, msg) =>
    result.logs.push(
      typeof fields === "string" ? { level, msg: fields } : { level, ...fields, msg },
    );
  const spies = [
    vi.spyOn(output, "createLog").mockReturnValue({ info: note("info"), warn: note("warn") }),
    vi.spyOn(output, "printResult").mockImplementation((_, json, lines) => {
      Object.assign(result, { json: structuredClone(json), text: lines.join("\n") });
    }),
  ];
  try {
    const command = replayCommand()
      .exitOverride()
      .configureOutput({ writeErr: () => {} });
    await command.parseAsync([...args.map(String), "--json"], { from: "user" });
    return { ...result, code: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Starts the built program with this environment and no other. */
export function spawnReplay(args, env = {}) {
  const child = spawn(process.execPath, [MAIN, "replay", ...args, "--json"], { env });
  const text = { stdout: "", stderr: "" };
  for (const name of Object.keys(text)) {
    child[name].on("data", (chunk) => {
      text[name] += chunk;
    });
  }
  const logs = () =>
    text.stderr
      .split("\n")
      .slice(0, -1)
      .flatMap((line) => (line.startsWith('{"level"') ? JSON.parse(line) : []));
  const ended = once(child, "close").then(([code, signal]) => {
    const json = text.stdout ? JSON.parse(text.stdout) : null;
    return { code, signal, json, logs: logs(), stderr: text.stderr };
  });
  const stop = (signal) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop("SIGKILL"));
  return { ended, logs, stop };
}
