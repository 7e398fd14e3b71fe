// Redis on loopback, a proxy that loses what passes through it, and a devnet with the export flags.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";
import { Command } from "commander";
import { pino } from "pino";
import { expect, onTestFinished } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { withExportFlags } from "../../src/cli/export-flags.ts";
import { readStorageFlags, withStorageFlags } from "../../src/cli/storage-flags.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { startDevnet } from "../../src/devnet/devnet.ts";
import { apiAt } from "../storage/nodes.ts";

const { Redis } = createRequire(new URL("../../../storage/package.json", import.meta.url))(
  "ioredis",
);

/** Where HL_REDIS names the program, its absence is a failure. */
const REDIS = process.env.HL_REDIS ?? "redis-server";
export const STREAM = "hl-replica:blocks";
export const PASSWORD = "s3cret/pass word";

export const until = (read) => expect.poll(read, { timeout: 100_000, interval: 25 });
export const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);
export const urlAt = (port, password = PASSWORD) =>
  `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** It keeps on disk only what `SAVE` has put there. */
export async function startRedis(context) {
  const isMissing = !process.env.HL_REDIS && spawnSync(REDIS, ["--version"]).error !== undefined;
  context.skip(isMissing, "redis-server is not installed, and HL_REDIS does not name it");
  const [{ port }] = await freeAddresses(1);
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", tempFolder(), "--save", ""];
  const client = new Redis(urlAt(port), {
    lazyConnect: true,
    retryStrategy: () => null,
    protocol: 2,
  });
  client.on("error", () => {});
  const redis = { port, url: urlAt(port), client };
  redis.start = async () => {
    const child = spawn(REDIS, [...args, "--requirepass", PASSWORD], { stdio: "ignore" });
    await once(child, "spawn");
    const ended = once(child, "close");
    redis.kill = () => {
      child.kill("SIGKILL");
      return ended;
    };
    await until(() => client.connect().then(() => true, String)).toBe(true);
  };
  redis.entries = async (key = STREAM) => {
    return (await client.xrange(key, "-", "+")).map(([id, words]) => {
      const fields = words.flatMap((word, at) => (at % 2 ? [] : [[word, words[at + 1]]]));
      return { id, ...Object.fromEntries(fields) };
    });
  };
  await redis.start();
  onTestFinished(() => redis.kill());
  return redis;
}

/** While `losesReplies` is above zero, it cuts a link in place of the reply to an addition. */
export async function startLossyProxy(target) {
  const proxy = { losesReplies: 0 };
  const server = createServer((client) => {
    const upstream = connect(target, "127.0.0.1");
    const cut = () => client.destroy() && upstream.destroy();
    let isAdding = false;
    client.on("data", (bytes) => {
      isAdding ||= bytes.includes("XADD");
      upstream.write(bytes);
    });
    upstream.on("data", (bytes) => {
      if (!isAdding || proxy.losesReplies === 0) return client.write(bytes);
      proxy.losesReplies--;
      cut();
    });
    for (const socket of [client, upstream]) socket.on("error", cut).on("close", cut);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return Object.assign(proxy, { url: urlAt(server.address().port) });
}

export function exportingStorage(dir, flags) {
  const command = new Command().option("--data-dir <folder>").exitOverride();
  withExportFlags(withStorageFlags(command)).configureOutput({ writeErr() {} });
  command.parse([...(dir ? ["--data-dir", dir] : []), ...flags], { from: "user" });
  return readStorageFlags(command, false);
}

export async function openExporter(dir, flags, { maxLag, ...changes } = {}) {
  const logs = [];
  const node = await startDevnet({
    serve: { host: "127.0.0.1", port: 0, snapshotFolders: [], upstream: null, maxLag },
    data: exportingStorage(dir, flags),
    genesisFile: null,
    chain: null,
    log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
    onHalt: (error) => logs.push({ level: 60, msg: error.message }),
    ...changes,
  });
  onTestFinished(() => node.close());
  const fault = () => logs.findLast(({ msg }) => msg === "cannot deliver blocks")?.cause;
  return { ...apiAt(node.url), logs, fault, close: node.close };
}

/** Waits until the reader has all that the node has now, and gives that height. */
export async function delivered(node, reader) {
  const { height } = await node.health();
  await until(async () => (await node.health()).exports[reader].height ?? 0).toBeGreaterThanOrEqual(
    height,
  );
  return height;
}
