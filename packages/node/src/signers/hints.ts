import type { Address, SignedAction } from "@hl-replica/protocol";
import { NO_HINT } from "./task.ts";

/**
 * A number that tends to be the same for the actions of one signer. It only chooses which key is
 * tried first, so a wrong or colliding one costs time and nothing else.
 */
export function hintOf({ action, vaultAddress }: SignedAction, user?: Address | null): number {
  const account = user ?? vaultAddress;
  if (account) return mix(0, account.slice(-10));
  switch (action.type) {
    case "order": {
      // Makers quote the same size again and again.
      const [first] = action.orders;
      return first ? mix(first.a, first.s) : NO_HINT;
    }
    case "cancel":
      return mix(action.cancels[0]?.a ?? 0, "oid");
    case "cancelByCloid":
      return mix(action.cancels[0]?.asset ?? 0, "cloid");
    default:
      return NO_HINT;
  }
}

/** FNV-1a, cut to the 30 bits that make a small integer in V8. */
function mix(seed: number, text: string): number {
  let hash = Math.imul(seed + 1, 0x9e3779b1);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}
