import { type Hex, type Millis, SECOND } from "@hl-replica/protocol";
import type { Backend } from "../backend.ts";

/** An idle chain makes a block a second, and a network commits it two rounds later. */
export const DEFAULT_MAX_LAG: Millis = 10 * SECOND;

export type Mode = "devnet" | "validator" | "nonValidator" | "mirror" | "follow";

export interface Lag {
  readonly behindMs: Millis;
  /** What to tell an operator if that is too much. */
  readonly cause: string;
  /** A node that has none is unhealthy however young it is. */
  readonly hasBlock: boolean;
}

/** Of the last finished block. Each mode adds fields of its own. */
export interface Vitals {
  readonly height: number;
  readonly appHash: Hex | null;
  readonly lag: Lag;
  readonly details?: object;
}

export interface Health {
  readonly height: number;
  readonly appHash: Hex | null;
  readonly mode: Mode;
  readonly hasDev: boolean;
  readonly isHealthy: boolean;
  readonly behindMs: Millis;
  readonly reason?: string;
}

export async function healthOf(backend: Backend, maxLag: Millis): Promise<Health> {
  const { height, appHash, lag, details } = await backend.vitals();
  const { behindMs, cause, hasBlock } = lag;
  const isHealthy = hasBlock && behindMs <= maxLag;
  const limit = hasBlock ? ` --max-lag allows ${maxLag} ms.` : "";
  return {
    height,
    appHash,
    ...details,
    mode: backend.mode,
    hasDev: backend.control !== null,
    isHealthy,
    behindMs,
    ...(!isHealthy && { reason: cause + limit }),
  };
}
