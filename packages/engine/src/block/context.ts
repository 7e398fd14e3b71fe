import { type Block, type EvmAccess, floorDiv, type Millis } from "@hl-replica/protocol";
import type { Participant } from "../orders/participant.ts";
import type { Rules } from "../rules.ts";
import type { ExchangeState } from "../state.ts";
import type { EventLog } from "./event-log.ts";
import type { Guide } from "./hooks.ts";

/** What every step and handler of one block works with. */
export interface BlockContext {
  readonly state: ExchangeState;
  readonly rules: Rules;
  readonly block: Block;
  readonly now: Millis;
  /** The time of the block before; in the first block, its own. */
  readonly previous: Millis;
  readonly events: EventLog<Participant>;
  /** Null under the hardforks that have none. */
  readonly evm: EvmAccess | null;
  /** Null unless a replay realigns. */
  readonly guide: Guide | null;
}

/** How many multiples of `period` this block is the first to reach. */
export function periodsBegun({ now, previous }: BlockContext, period: Millis): number {
  return floorDiv(now, period) - floorDiv(previous, period);
}

/** The first multiple of `period` after `time`. */
export function nextMultiple(time: Millis, period: Millis): Millis {
  return (floorDiv(time, period) + 1) * period;
}
