import {
  type Address,
  type EvmAccount,
  type Hex,
  type StateEntry,
  type StateView,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { isSameAccount } from "./accounts.ts";
import type { Overlay } from "./overlay.ts";

/** As far back as BLOCKHASH reaches. */
const KEPT_HASHES = 256;

export type Change = readonly [before: StateEntry, after: StateEntry];

/** The latest state. HyperEVM has no state root, so it needs no trie. */
export class FlatState implements StateView {
  /** By number, oldest first. */
  readonly hashes = new Map<number, Hex>();
  readonly accounts = new Map<Address, EvmAccount>();
  readonly codes = new Map<Address, Hex>();
  readonly storages = new Map<Address, Map<Hex, Hex>>();

  account(address: Address): EvmAccount | null {
    return this.accounts.get(address) ?? null;
  }

  code(address: Address): Hex {
    return this.codes.get(address) ?? "0x";
  }

  slot(address: Address, slot: Hex): Hex {
    return this.storages.get(address)?.get(slot) ?? ZERO_HASH;
  }

  blockHash(number: number): Hex {
    return this.hashes.get(number) ?? ZERO_HASH;
  }

  addBlockHash(number: number, hash: Hex): void {
    this.hashes.set(number, hash);
    this.hashes.delete(number - KEPT_HASHES);
  }

  /** Setting them in this order gives an equal state. */
  *entries(): Generator<StateEntry> {
    for (const [address, account] of this.accounts) yield ["account", address, account];
    for (const [address, code] of this.codes) yield ["code", address, code];
    for (const [address, slots] of this.storages) {
      for (const [slot, value] of slots) yield ["slot", address, slot, value];
    }
  }

  set(entry: StateEntry): void {
    const [kind, address] = entry;
    if (kind === "account") setOrDelete(this.accounts, address, entry[2], null);
    else if (kind === "code") setOrDelete(this.codes, address, entry[2], "0x");
    else {
      const slots = this.storages.get(address) ?? new Map<Hex, Hex>();
      setOrDelete(slots, entry[2], entry[3], ZERO_HASH);
      setOrDelete(this.storages, address, slots.size > 0 ? slots : null, null);
    }
  }

  /** Takes over an overlay of this state, and gives the entries that really changed. */
  commit(overlay: Overlay): Change[] {
    const changes = [...this.#changesIn(overlay)];
    for (const [, after] of changes) this.set(after);
    return changes;
  }

  *#changesIn({ accounts, codes, storages }: Overlay): Generator<Change> {
    for (const [address, account] of accounts) {
      const before = this.account(address);
      if (isSameAccount(before, account)) continue;
      yield [
        ["account", address, before],
        ["account", address, account],
      ];
    }
    for (const [address, code] of codes) {
      if (this.code(address) === code) continue;
      yield [
        ["code", address, this.code(address)],
        ["code", address, code],
      ];
    }
    for (const [address, { isWiped, slots }] of storages) {
      const wiped = isWiped ? (this.storages.get(address)?.keys() ?? []) : [];
      for (const slot of new Set([...wiped, ...slots.keys()])) {
        const [before, after] = [this.slot(address, slot), slots.get(slot) ?? ZERO_HASH];
        if (before === after) continue;
        yield [
          ["slot", address, slot, before],
          ["slot", address, slot, after],
        ];
      }
    }
  }
}

function setOrDelete<Key, Value>(
  map: Map<Key, Value>,
  key: Key,
  value: Value | null,
  absent: Value | null,
): void {
  if (value === null || value === absent) map.delete(key);
  else map.set(key, value);
}
