// Two ways to run a devnet: in this process, which is quick, and as a child, which can be killed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { ExchangeClient, HttpTransport, InfoClient } from "@nktkas/hyperliquid";
import { Command } from "commander";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { readStorageFlags, withStorageFlags } from "../../src/cli/storage-flags.ts";
import { startDevnet } from "../../src/devnet/devnet.ts";
import { MAIN } from "../program.ts";

export const WRITE_FLAGS = [
  "--write-fills",
  "--write-order-statuses",
  "--write-raw-book-diffs",
  "--write-hip3-oracle-updates",
  "--write-misc-events",
  "--write-system-and-core-writer-actions",
];

export function storageFrom(dir, flags) {
  const command = withStorageFlags(new Command().option("--data-dir <folder>")).exitOverride();
  command.configureOutput({ writeErr: () => {} });
  command.parse([...(dir ? ["--data-dir", dir] : []), ...flags], { from: "user" });
  return readStorageFlags(command, true);
}

export async function openNode(dir, flags = [], snapshotFolders = dir ? [dir] : []) {
  const logs = [];
  const node = await startDevnet({
    serve: { host: "127.0.0.1", port: 0, hasRateLimits: false, snapshotFolders, upstream: null },
    data: storageFrom(dir, flags),
    genesisFile: null,
    chain: null,
    log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
    onHalt: (error) => logs.push({ level: 60, msg: error.message }),
  });
  onTestFinished(() => node.close());
  return { ...apiAt(node.url), logs, close: node.close };
}

/** Returns at once. `up` gives the API, or null if the node ends first. */
export function spawnNode(args, { fileLimitBytes, env } = {}) {
  const program = [process.execPath, MAIN, "devnet", "--no-bots", "--port", "0", ...args];
  // POSIX counts this limit in blocks of 512 bytes.
  const limited = ["sh", "-c", `ulimit -f ${fileLimitBytes >> 9} && exec "$@"`, "sh", ...program];
  const [command, ...rest] = fileLimitBytes ? limited : program;
  const child = spawn(command, rest, { env: { ...process.env, ...env } });
  const ended = once(child, "close").then(([code]) => code);
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop("SIGKILL"));

  const node = { pid: child.pid, log: "", hasEnded: false, ended, stop };
  child.stderr.on("data", (chunk) => {
    node.log += chunk;
  });
  node.up = new Promise((resolve) => {
    let output = "";
    child.stdout.on("data", (chunk) => {
      output += chunk;
      const found = /devnet: (http:\S+),/.exec(output);
      if (found) resolve(apiAt(found[1]));
    });
    ended.then(() => {
      node.hasEnded = true;
      resolve(null);
    });
  });
  return node;
}

export function apiAt(url) {
  const transport = new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet: true, timeout: null });
  const post = async (route, body, headers = {}) => {
    const response = await fetch(url + route, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  };
  const answer = async (route, request) => {
    const { status, body } = await post(route, request);
    if (status !== 200) throw new Error(`${route} ${request.type}: ${JSON.stringify(body)}`);
    return body;
  };
  return {
    url,
    post,
    transport,
    info: new InfoClient({ transport }),
    client: (wallet) => new ExchangeClient({ transport, wallet }),
    query: (request) => answer("/info", request),
    explore: (request) => answer("/explorer", request),
    dev: (request) => answer("/dev", request),
    health: async () => (await fetch(`${url}/health`)).json(),
  };
}
