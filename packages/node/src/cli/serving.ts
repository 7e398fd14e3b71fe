// What the commands that serve the API share.
import type { Command } from "commander";
import { wholeNumber } from "./options.ts";

const PARENT_CHECK_MS = 200;

export interface ServerFlags {
  readonly host: string;
  readonly port: number;
  readonly rateLimits?: boolean;
}

export function withServerFlags(command: Command): Command {
  return command
    .option("--port <number>", "the port; 0 takes any free one", wholeNumber(0, 65_535), 3001)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--rate-limits", "apply mainnet's limits for each IP address");
}

/** Starts a node, and closes it on a signal or when it halts. A halt is then thrown. */
export async function runUntilStopped<Node extends { close(): Promise<void> }>(
  start: (onHalt: (error: unknown) => void) => Promise<Node>,
  announce: (node: Node) => void,
): Promise<void> {
  let onHalt: (error: unknown) => void = () => {};
  let onSignal = (): void => {};
  const ended = new Promise<void>((resolve, reject) => {
    onSignal = resolve;
    onHalt = reject;
  });
  // A halt before the node is up comes out of `start` instead.
  ended.catch(() => {});
  const node = await start(onHalt);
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

  announce(node);
  await ended.catch(async (error: unknown) => {
    await node.close().catch(() => {});
    throw error;
  });
  await node.close();
}
