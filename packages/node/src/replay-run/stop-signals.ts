const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * If `isOrderly`, Ctrl-C only aborts the signal that `work` gets. When that has wound down, the
 * process ends as Ctrl-C would have ended it.
 */
export async function withStopSignal(
  isOrderly: boolean,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  const received: NodeJS.Signals[] = [];
  // Not `once`: npm passes on the signal that the terminal has already sent to the whole group.
  const onSignal = (name: NodeJS.Signals): void => {
    received.push(name);
    stop.abort();
  };
  if (isOrderly) for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(stop.signal);
  } catch (error) {
    if (!stop.signal.aborted || error !== stop.signal.reason) throw error;
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
  process.kill(process.pid, received[0]);
}
