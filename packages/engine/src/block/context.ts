import type { Millis } from "@hl-replica/protocol";
import type { Position } from "../perps/position.ts";
import type { Rules } from "../rules.ts";
import type { ExchangeState } from "../state.ts";
import type { EventLog } from "./event-log.ts";

/** What every step and handler of one block works with. */
export interface BlockContext {
  readonly state: ExchangeState;
  readonly rules: Rules;
  readonly now: Millis;
  readonly events: EventLog<Position>;
}
