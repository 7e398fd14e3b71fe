import {
  type Address,
  type EvmAccount,
  type Hex,
  type StateEdit,
  type StateView,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { codeHashOf, NO_ACCOUNT } from "./accounts.ts";

export interface StorageChanges {
  /** Whether all that the account had stored before is gone. */
  readonly isWiped: boolean;
  readonly slots: Map<Hex, Hex>;
}

/** Changes on top of a state that stays as it is. They can be taken back to any mark. */
export class Overlay implements StateView {
  readonly accounts = new Map<Address, EvmAccount | null>();
  readonly codes = new Map<Address, Hex>();
  readonly storages = new Map<Address, StorageChanges>();
  readonly #base: StateView;
  readonly #undo: (() => void)[] = [];

  constructor(base: StateView) {
    this.#base = base;
  }

  account(address: Address): ReturnType<StateView["account"]> {
    const changed = this.accounts.get(address);
    return changed === undefined ? this.#base.account(address) : changed;
  }

  code(address: Address): ReturnType<StateView["code"]> {
    return this.codes.get(address) ?? this.#base.code(address);
  }

  slot(address: Address, slot: Hex): ReturnType<StateView["slot"]> {
    const storage = this.storages.get(address);
    const changed = storage?.slots.get(slot);
    return changed ?? (storage?.isWiped ? ZERO_HASH : this.#base.slot(address, slot));
  }

  blockHash(number: number): ReturnType<StateView["blockHash"]> {
    return this.#base.blockHash(number);
  }

  /** Creates the account if there is none. */
  async update(address: Address, fields: Partial<EvmAccount>): Promise<void> {
    const account = (await this.account(address)) ?? NO_ACCOUNT;
    this.#set(this.accounts, address, { ...account, ...fields });
  }

  async setCode(address: Address, code: Hex): Promise<void> {
    this.#set(this.codes, address, code);
    await this.update(address, { codeHash: codeHashOf(code) });
  }

  setSlot(address: Address, slot: Hex, value: Hex): void {
    let storage = this.storages.get(address);
    if (!storage) {
      storage = { isWiped: false, slots: new Map() };
      this.#set(this.storages, address, storage);
    }
    this.#set(storage.slots, slot, value);
  }

  wipeStorage(address: Address): void {
    this.#set(this.storages, address, { isWiped: true, slots: new Map() });
  }

  remove(address: Address): void {
    this.#set(this.accounts, address, null);
    this.#set(this.codes, address, "0x");
    this.wipeStorage(address);
  }

  async edit({ address, balance, nonce, code, storage = [] }: StateEdit): Promise<void> {
    if (balance !== undefined) await this.update(address, { balance });
    if (nonce !== undefined) await this.update(address, { nonce });
    if (code !== undefined) await this.setCode(address, code);
    for (const [slot, value] of storage) this.setSlot(address, slot, value);
    const hasStorage = storage.some(([, value]) => value !== ZERO_HASH);
    if (hasStorage) await this.update(address, { hasPresetStorage: true });
  }

  mark(): number {
    return this.#undo.length;
  }

  revertTo(mark: number): void {
    while (this.#undo.length > mark) this.#undo.pop()?.();
  }

  #set<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
    const before = map.get(key);
    this.#undo.push(() => (before === undefined ? map.delete(key) : map.set(key, before)));
    map.set(key, value);
  }
}
