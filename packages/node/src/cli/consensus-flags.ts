import type { Timing } from "@hl-replica/consensus";
import { HOUR, MINUTE, type Millis, SECOND } from "@hl-replica/protocol";
import { InvalidArgumentError, Option } from "commander";
import { APP_HASH_INTERVAL } from "../devnet/duties.ts";
import { readSpan, wholeNumber } from "./options.ts";

export interface ConsensusFlags {
  readonly roundTimeout: Millis;
  readonly jailAfter: Millis;
  readonly appHashInterval: number;
}

export function consensusOptions(): Option[] {
  return [
    new Option("--round-timeout <time>", "how long to wait for a round's block")
      .argParser(spanWithin(50, MINUTE, "50ms to 1m"))
      .default(SECOND, "1s"),
    new Option("--jail-after <time>", "vote to jail a validator that is silent or slow for so long")
      .argParser(spanWithin(SECOND, 1000 * HOUR, "1s to 1000h"))
      .default(5 * MINUTE, "5m"),
    new Option("--app-hash-interval <blocks>", "how often to vote on the app hash")
      .argParser(wholeNumber(10, 1e9))
      .default(APP_HASH_INTERVAL),
  ];
}

export function timingOf({ roundTimeout, jailAfter }: ConsensusFlags): Timing {
  const heartbeatInterval = Math.max(roundTimeout, SECOND / 2);
  return { idleInterval: SECOND, roundTimeout, heartbeatInterval, jailAfter };
}

function spanWithin(min: Millis, max: Millis, range: string): (text: string) => Millis {
  return (text) => {
    const span = Math.round(readSpan(text));
    if (span < min || span > max) throw new InvalidArgumentError(`Expected ${range}.`);
    return span;
  };
}
