import { setFlagsFromString } from "node:v8";

let ownsProcess = true;

/** For the library. V8's flags hold for the whole process, which is then someone else's. */
export function leaveCollectorAlone(): void {
  ownsProcess = false;
}

/**
 * All of a block's events and responses live until the block is done. If a collection falls into
 * one large block, V8 takes them for long-lived, and allocates their kind in the old generation
 * from then on. That slows every later block by a quarter, so its guessing is turned off.
 */
export function keepEventsYoung(): void {
  if (ownsProcess) setFlagsFromString("--no-allocation-site-pretenuring");
}

/**
 * Blocks that wait for their signers outlive the young generation, and die in the old one. V8 lets
 * that grow to four times what is live before it collects, which only a long run reaches.
 */
export function keepHeapNearLive(): void {
  setFlagsFromString("--heap-growing-percent=50");
}
