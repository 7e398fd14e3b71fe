import { InputError } from "@hl-replica/protocol";
import { Option } from "commander";
import type { BotWishes } from "../bots/invitation.ts";
import { wholeNumber } from "./options.ts";

export interface BotFlags {
  readonly bots?: boolean;
  readonly seed?: number;
}

export function botOptions(): Option[] {
  return [
    new Option("--bots", "run bots also with --genesis, --fork or a --data-dir that had none"),
    new Option("--no-bots", "run no bots: prices stand still and the books are empty"),
    new Option("--seed <number>", "of the bots' prices and trades (default: 1)").argParser(
      wholeNumber(0, Number.MAX_SAFE_INTEGER),
    ),
  ];
}

/** A seed asks for bots too. */
export function readBotFlags({ bots, seed }: BotFlags): BotWishes {
  if (bots === false && seed !== undefined)
    throw new InputError("badShape", "--seed is for the bots, so it cannot go with --no-bots.");
  return { bots: bots ?? (seed === undefined ? "auto" : true), seed };
}
