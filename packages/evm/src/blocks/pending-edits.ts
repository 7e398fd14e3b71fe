import {
  type Address,
  HYPE_SYSTEM_ADDRESS,
  least,
  notNegative,
  type StateEdit,
} from "@hl-replica/protocol";
import type { FlatState } from "../state/flat-state.ts";

const MAX_BALANCE = BigInt.asUintN(256, -1n);

/** The edits of the next block. */
export class PendingEdits {
  readonly #state: FlatState;
  readonly #edits: StateEdit[] = [];
  /** As the edits so far leave them. */
  readonly #balances = new Map<Address, bigint>();

  constructor(state: FlatState) {
    this.#state = state;
  }

  add(edit: StateEdit): void {
    this.#edits.push(edit);
    if (edit.balance !== undefined) this.#balances.set(edit.address, edit.balance);
  }

  /** It comes out of the system address, as a transfer from Core does. */
  credit(user: Address, amount: bigint): void {
    this.#addToBalance(HYPE_SYSTEM_ADDRESS, -amount);
    this.#addToBalance(user, amount);
  }

  take(): StateEdit[] {
    this.#balances.clear();
    return this.#edits.splice(0);
  }

  #addToBalance(address: Address, amount: bigint): void {
    const before = this.#balances.get(address) ?? this.#state.account(address)?.balance ?? 0n;
    this.add({ address, balance: least(notNegative(before + amount), MAX_BALANCE) });
  }
}
