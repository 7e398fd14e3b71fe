// How a replay of another node's record looks into a block. A chain's own blocks run without it.
import type { ActionResult } from "@hl-replica/protocol";
import type { Authorization } from "../accounts/authorize.ts";

/** Decides ids and signers in the engine's place. It must never repeat an id that is in use. */
export interface Guide {
  startAction(bundle: number, index: number): void;
  endAction(): void;
  /** `found` is whose authority the state gives the signer. */
  owner(found: Authorization): Authorization;
  /** `sub` is the order's place in a user's batch, or null for an order of the protocol. */
  oid(sub: number | null): number;
  twapId(): number;
}

export interface BlockHooks {
  /** Called when an action is done and before the next begins. It must change nothing. */
  readonly watch: ((bundle: number, index: number, result: ActionResult) => void) | null;
  readonly guide: Guide | null;
}

export const NO_HOOKS: BlockHooks = { watch: null, guide: null };
