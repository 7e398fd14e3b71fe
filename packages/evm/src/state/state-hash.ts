// The EVM's half of the app hash: each entry of the state is one element of an accumulator.
import type { Accumulators, HashCategory, HashScheme } from "@hl-replica/lthash";
import { fromHex, type Hex, padded, type StateEntry, ZERO_HASH } from "@hl-replica/protocol";
import type { Change } from "./flat-state.ts";

const CATEGORIES: Record<StateEntry[0], HashCategory> = {
  account: "accounts_hash",
  code: "contracts_hash",
  slot: "storage_hash",
};

export interface StateHash {
  readonly accumulators: Accumulators;
  readonly scheme: HashScheme;
}

export function hashChanges({ accumulators, scheme }: StateHash, changes: readonly Change[]): void {
  for (const [before, after] of changes) {
    const category = CATEGORIES[after[0]];
    const [removed, added] = [elementOf(before), elementOf(after)];
    if (removed) accumulators.remove(category, removed, scheme);
    if (added) accumulators.add(category, added, scheme);
  }
}

/** Null for an entry that is absent. */
function elementOf(entry: StateEntry): Uint8Array | null {
  const [kind, address] = entry;
  if (kind === "code") return entry[2] === "0x" ? null : joined(address, entry[2]);
  if (kind === "slot") return entry[3] === ZERO_HASH ? null : joined(address, entry[2], entry[3]);
  const [, , account] = entry;
  if (!account) return null;
  return joined(address, padded(account.balance, 32), padded(account.nonce, 8), account.codeHash);
}

function joined(...parts: Hex[]): Uint8Array {
  return fromHex(`0x${parts.map((part) => part.slice(2)).join("")}`);
}
