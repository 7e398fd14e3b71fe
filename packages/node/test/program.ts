import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { ExchangeClient, HttpTransport, InfoClient } from "@nktkas/hyperliquid";
import { mnemonicToAccount } from "viem/accounts";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const MAIN = `${ROOT}dist/main.js`;
/** As a user types it, which brings bots. */
export const DEVNET = [process.execPath, MAIN, "devnet"];

export const wallet = (addressIndex) =>
  mnemonicToAccount("test test test test test test test test test test test junk", {
    addressIndex,
  });

/** Runs the built program to its end. `json` is the last line of its standard output. */
export function run(...args) {
  return new Promise((resolve) => {
    // A command that serves when it should have refused must not outlive its test.
    execFile(process.execPath, [MAIN, ...args], { timeout: 110_000 }, (error, stdout, stderr) => {
      const json = args.includes("--json") ? JSON.parse(stdout.trim().split("\n").at(-1)) : null;
      resolve({ code: error?.code ?? 0, stdout, stderr, json });
    });
  });
}

/** Starts a devnet without bots that ends with the test. */
export function startNode(args = [], command = undefined) {
  return launchNode(onTestFinished, args, command);
}

/** The same for a mirror of the folder. */
export function startMirror(dir, args = []) {
  return launchNode(onTestFinished, args, [process.execPath, MAIN, "mirror", dir]);
}

/** Starts a devnet in its own process group, on a free port. `atEnd` is given what kills it. */
export async function launchNode(atEnd, args, command = [...DEVNET, "--no-bots"]) {
  const child = spawn(command[0], [...command.slice(1), "--port", "0", ...args], {
    cwd: ROOT,
    detached: true,
  });
  const closed = once(child, "close");
  const stop = async (signal = "SIGTERM") => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, signal);
    return (await closed)[0];
  };
  atEnd(() => stop("SIGKILL"));

  const node = { log: "", output: "", pid: child.pid, closed, stop };
  child.stderr.on("data", (chunk) => {
    node.log += chunk;
  });
  const url = await new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      node.output += chunk;
      const found = /(?:devnet|mirror|validator): (http:\S+),/.exec(node.output);
      if (found) resolve(found[1]);
    });
    closed.then(() => reject(new Error(node.log)));
  });

  const transport = (isTestnet = true) =>
    new HttpTransport({ apiUrl: url, rpcUrl: url, isTestnet });
  const post = async (route, body, headers = {}) => {
    const response = await fetch(url + route, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  };
  return Object.assign(node, {
    url,
    post,
    info: new InfoClient({ transport: transport() }),
    client: (signer, isTestnet) =>
      new ExchangeClient({ transport: transport(isTestnet), wallet: signer }),
    health: async () => (await fetch(`${url}/health`)).json(),
  });
}

/** One ETH limit order, as the SDK takes it. */
export function limit(side, s, p, tif = "Gtc", extra = {}) {
  return {
    orders: [{ a: 1, b: side === "buy", p, s, r: false, t: { limit: { tif } }, ...extra }],
    grouping: "na",
  };
}
