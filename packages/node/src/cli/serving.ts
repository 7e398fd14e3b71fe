// What the commands that serve the API share.
import type { Millis } from "@hl-replica/protocol";
import { DEFAULT_MAX_LAG } from "@hl-replica/rpc";
import { type Command, Option } from "commander";
import type { ServeOptions } from "../serve.ts";
import { readSpan, wholeNumber } from "./options.ts";

const PARENT_CHECK_MS = 200;

export interface ServerFlags {
  readonly host: string;
  readonly port: number;
  readonly rateLimits?: boolean;
  readonly maxLag: Millis;
}

export function withServerFlags(command: Command): Command {
  return command
    .option("--port <number>", "the port; 0 takes any free one", wholeNumber(0, 65_535), 3001)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--rate-limits", "apply mainnet's limits for each IP address")
    .addOption(
      new Option("--max-lag <time>", "fail /health when the last block is older than this")
        .argParser(readSpan)
        .default(DEFAULT_MAX_LAG, "10s"),
    );
}

export function serveOptionsOf(
  { host, port, rateLimits = false, maxLag }: ServerFlags,
  snapshotFolders: readonly string[],
  upstream: URL | null = null,
): ServeOptions {
  return { host, port, hasRateLimits: rateLimits, maxLag, snapshotFolders, upstream };
}

/**
 * Starts a node, and closes it on a signal or when it halts. A halt is then thrown. A signal that
 * comes during the start aborts the one that `start` gets.
 */
export async function runUntilStopped<Node extends { close(): Promise<void> }>(
  start: (onHalt: (error: unknown) => void, signal: AbortSignal) => Promise<Node>,
  announce: (node: Node) => void,
): Promise<void> {
  const signal = stopSignal();
  let onHalt: (error: unknown) => void = () => {};
  const ended = new Promise<void>((resolve, reject) => {
    signal.addEventListener("abort", () => resolve());
    onHalt = reject;
  });
  // A halt before the node is up comes out of `start` instead.
  ended.catch(() => {});
  const node = await start(onHalt, signal).catch((error: unknown) => {
    if (!signal.aborted || error !== signal.reason) throw error;
  });
  if (!node) return;
  if (signal.aborted) return node.close();

  announce(node);
  await ended.catch(async (error: unknown) => {
    await node.close().catch(() => {});
    throw error;
  });
  await node.close();
}

/** For work before a node's start. Null if a signal has ended it. */
export function unlessStopped<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | null> {
  const signal = stopSignal();
  return work(signal).catch((error: unknown) => {
    if (signal.aborted) return null;
    throw error;
  });
}

function stopSignal(): AbortSignal {
  const stop = new AbortController();
  const onSignal = (): void => stop.abort();
  // Not `once`: npm passes on the signal that the terminal has already sent to the whole group.
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);

  // npm runs a script through a shell, which a signal ends without passing it on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event === "start") {
    setInterval(() => process.ppid !== parent && onSignal(), PARENT_CHECK_MS).unref();
  }
  // A validator that a devnet has started ends with it.
  if (process.send) {
    process.on("disconnect", onSignal).channel?.unref();
    if (!process.connected) onSignal();
  }
  return stop.signal;
}
