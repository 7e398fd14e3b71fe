import { type Millis, SECOND } from "@hl-replica/protocol";
import type { Logger } from "pino";

const INTERVAL: Millis = 10 * SECOND;

/** A reader that logs the official node's sign of health, at the first block and then now and again. */
export function logProgress(
  log: Logger,
): (result: { block: { height: number; round?: number } }) => void {
  let dueAt = 0;
  return ({ block: { height, round } }) => {
    if (performance.now() < dueAt) return;
    dueAt = performance.now() + INTERVAL;
    log.info({ height, round }, `applied block ${height}`);
  };
}
