import type { Millis } from "@hl-replica/protocol";

/** Skips a turn while the last is under way. Returns the function that stops it. */
export function repeat(interval: Millis, task: () => Promise<unknown>): () => Promise<void> {
  let running: Promise<unknown> | null = null;
  const timer = setInterval(() => {
    running ??= task().finally(() => {
      running = null;
    });
  }, interval);
  return async () => {
    clearInterval(timer);
    await running;
  };
}
