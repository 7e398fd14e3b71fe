import type { AccountFields, StateManagerInterface } from "@ethereumjs/common";
import { Account, KECCAK256_RLP, type Address as Key, unpadBytes } from "@ethereumjs/util";
import { type Address, fromHex, type Hex, padded, toHex } from "@hl-replica/protocol";
import { EMPTY_CODE_HASH } from "../state/accounts.ts";
import type { Overlay } from "../state/overlay.ts";

/** The library looks at a storage root only to see whether it is the empty one. */
const SOME_ROOT = new Uint8Array(32);

/** An overlay, as `@ethereumjs/vm` wants to see its state. */
export class StateManager implements StateManagerInterface {
  /** Whose code the account does not show. The library lets no contract send a transaction. */
  disguised: Address | null = null;
  readonly originalStorageCache: StateManagerInterface["originalStorageCache"];
  readonly #overlay: Overlay;
  readonly #marks: number[] = [];
  readonly #codes = new Map<Hex, Uint8Array>();

  constructor(overlay: Overlay) {
    this.#overlay = overlay;
    const originals = new Map<string, Uint8Array>();
    this.originalStorageCache = {
      // It is asked before each write, so its first answer is the value before the transaction.
      get: async (key, slot) => {
        const name = toHex(key.bytes) + toHex(slot);
        const value = originals.get(name) ?? (await this.getStorage(key, slot));
        originals.set(name, value);
        return value;
      },
      clear: () => originals.clear(),
    };
  }

  async getAccount({ bytes }: Key): Promise<Account | undefined> {
    const address = toHex(bytes);
    const account = await this.#overlay.account(address);
    if (!account) return undefined;
    const codeHash = address === this.disguised ? EMPTY_CODE_HASH : account.codeHash;
    const root = account.hasPresetStorage ? SOME_ROOT : KECCAK256_RLP;
    return new Account(account.nonce, account.balance, root, fromHex(codeHash));
  }

  /** Code changes only through `putCode`. */
  async putAccount(key: Key, account?: Account): Promise<void> {
    if (!account) return this.deleteAccount(key);
    return this.#overlay.update(toHex(key.bytes), {
      balance: account.balance,
      nonce: account.nonce,
    });
  }

  async deleteAccount({ bytes }: Key): Promise<void> {
    const address = toHex(bytes);
    if (await this.#overlay.account(address)) this.#overlay.remove(address);
  }

  async modifyAccountFields(key: Key, fields: AccountFields): Promise<void> {
    const account = (await this.getAccount(key)) ?? new Account();
    return this.putAccount(key, Object.assign(account, fields));
  }

  putCode({ bytes }: Key, code: Uint8Array): Promise<void> {
    return this.#overlay.setCode(toHex(bytes), toHex(code));
  }

  async getCode({ bytes }: Key): Promise<Uint8Array> {
    const hex = await this.#overlay.code(toHex(bytes));
    const code = this.#codes.get(hex) ?? new Uint8Array(fromHex(hex));
    this.#codes.set(hex, code);
    return code;
  }

  async getCodeSize(key: Key): Promise<number> {
    return (await this.getCode(key)).length;
  }

  async getStorage({ bytes }: Key, slot: Uint8Array): Promise<Uint8Array> {
    return unpadBytes(fromHex(await this.#overlay.slot(toHex(bytes), toHex(slot))));
  }

  async putStorage({ bytes }: Key, slot: Uint8Array, value: Uint8Array): Promise<void> {
    this.#overlay.setSlot(toHex(bytes), toHex(slot), padded(toHex(value), 32));
  }

  async clearStorage({ bytes }: Key): Promise<void> {
    this.#overlay.wipeStorage(toHex(bytes));
  }

  async checkpoint(): Promise<void> {
    this.#marks.push(this.#overlay.mark());
  }

  async commit(): Promise<void> {
    this.#marks.pop();
  }

  async revert(): Promise<void> {
    this.#overlay.revertTo(this.#marks.pop() ?? this.#overlay.mark());
  }

  clearCaches(): void {
    this.#codes.clear();
  }

  readonly getStateRoot = unsupported;
  readonly setStateRoot = unsupported;
  readonly hasStateRoot = unsupported;
  readonly shallowCopy = unsupported;
}

function unsupported(): never {
  throw new Error("HyperEVM's state is flat: it has no root, and is not copied.");
}
