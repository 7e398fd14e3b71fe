import type { Genesis } from "@hl-replica/engine";
import { InputError } from "@hl-replica/protocol";
import { VALIDATOR } from "../devnet/validator.ts";
import type { BotsFile } from "./bots-file.ts";

export const DEFAULT_SEED = 1;

export interface BotWishes {
  /** Off unless asked for. With "auto", a new chain of the built-in genesis gets them, and one that had them. */
  readonly bots?: boolean | "auto" | undefined;
  /** Of their prices and trades. A data directory remembers it. */
  readonly seed?: number | undefined;
}

/** Whether bots are to run. If so, their file is there afterwards. */
export function inviteBots(
  { bots = false, seed }: BotWishes,
  file: BotsFile,
  chain: { readonly genesis: Genesis; readonly isNewAndBuiltIn: boolean },
): boolean {
  if (!(bots === "auto" ? chain.isNewAndBuiltIn || file.exists : bots)) return false;
  if (!chain.genesis.validators.includes(VALIDATOR)) {
    const remedy = "Leave out the genesis's validators, or run without bots.";
    throw new InputError("badShape", `Bots need the validator ${VALIDATOR}. ${remedy}`);
  }
  const stored = file.read();
  file.write({ seed: seed ?? stored?.seed ?? DEFAULT_SEED, held: stored?.held ?? [] });
  return true;
}
