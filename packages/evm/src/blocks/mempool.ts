import {
  type Address,
  byteLength,
  DAY,
  type EvmAccount,
  type Hex,
  MIN_BASE_FEE,
  type Millis,
  type SentTx,
} from "@hl-replica/protocol";
import { whyInvalid, whyOutOfTurn } from "../execution/validity.ts";
import { NO_ACCOUNT } from "../state/accounts.ts";
import type { FlatState } from "../state/flat-state.ts";

const NONCE_WINDOW = 8n;
const MAX_AGE: Millis = DAY;
const REPLACEMENT_PERCENT = 110n;
export const MAX_POOLED_TXS = 10_000;
const MAX_POOLED_BYTES = 32 * 1024 * 1024;

export interface PooledTx extends SentTx {
  readonly since: Millis;
}

/** The transactions that wait for one kind of block. It is part of the chain's state. */
export class Mempool {
  /** Oldest first. */
  readonly byHash = new Map<Hex, PooledTx>();
  readonly #bySender = new Map<Address, Map<bigint, PooledTx>>();
  readonly #state: FlatState;
  #bytes = 0;

  constructor(state: FlatState) {
    this.#state = state;
  }

  at(sender: Address, nonce: bigint): PooledTx | undefined {
    return this.#bySender.get(sender)?.get(nonce);
  }

  /** Each sender's next transaction. */
  runnable(): PooledTx[] {
    return [...this.#bySender.keys()].flatMap(
      (from) => this.at(from, this.#sender(from).nonce) ?? [],
    );
  }

  /** Gives the reason if it is refused. One that is under the base fee waits for that to fall. */
  admit(pooled: PooledTx, baseFee: bigint): string | null {
    const { tx, hash, from } = pooled;
    if (this.byHash.has(hash)) return "already known";
    const sender = this.#sender(from);
    const fault = whyOutOfTurn(tx, sender, NONCE_WINDOW) ?? whyInvalid(tx, sender, MIN_BASE_FEE);
    if (fault) return fault;

    const rival = this.at(from, tx.nonce);
    if (rival && !outbids(pooled, rival)) return "replacement transaction underpriced";
    const leaving = this.#roomFor(pooled, rival, baseFee);
    if (!leaving) return "txpool is full";
    for (const other of leaving) this.remove(other);
    this.add(pooled);
    return null;
  }

  add(pooled: PooledTx): void {
    const own = this.#bySender.get(pooled.from) ?? new Map<bigint, PooledTx>();
    this.#bySender.set(pooled.from, own.set(pooled.tx.nonce, pooled));
    this.byHash.set(pooled.hash, pooled);
    this.#bytes += sizeOf(pooled);
  }

  remove(pooled: PooledTx): void {
    const own = this.#bySender.get(pooled.from);
    own?.delete(pooled.tx.nonce);
    if (own?.size === 0) this.#bySender.delete(pooled.from);
    this.byHash.delete(pooled.hash);
    this.#bytes -= sizeOf(pooled);
  }

  /** Must follow a change of the sender's nonce. */
  dropSpent(from: Address): void {
    for (const pooled of this.#bySender.get(from)?.values() ?? []) {
      if (pooled.tx.nonce < this.#sender(from).nonce) this.remove(pooled);
    }
  }

  dropExpired(now: Millis): void {
    for (const pooled of this.byHash.values()) {
      if (now - pooled.since <= MAX_AGE) return;
      this.remove(pooled);
    }
  }

  /** What has to go for it: its rival, then the oldest that are stuck. Null if that is not enough. */
  #roomFor(pooled: PooledTx, rival: PooledTx | undefined, baseFee: bigint): PooledTx[] | null {
    const leaving = rival ? [rival] : [];
    let bytes = this.#bytes + sizeOf(pooled) - (rival ? sizeOf(rival) : 0);
    const fits = (): boolean =>
      this.byHash.size - leaving.length < MAX_POOLED_TXS && bytes <= MAX_POOLED_BYTES;
    for (const other of this.byHash.values()) {
      if (fits()) break;
      if (other === rival || !this.#isStuck(other, baseFee)) continue;
      leaving.push(other);
      bytes -= sizeOf(other);
    }
    return fits() ? leaving : null;
  }

  #isStuck({ tx, from }: PooledTx, baseFee: bigint): boolean {
    const sender = this.#sender(from);
    for (let nonce = sender.nonce; nonce <= tx.nonce; nonce++) {
      const step = this.at(from, nonce)?.tx;
      if (!step || step.maxFee < baseFee) return true;
      if (step.gas * step.maxFee + step.value > sender.balance) return true;
    }
    return false;
  }

  #sender(address: Address): EvmAccount {
    return this.#state.account(address) ?? NO_ACCOUNT;
  }
}

function outbids({ tx }: PooledTx, { tx: rival }: PooledTx): boolean {
  const raises = (fee: bigint, before: bigint): boolean =>
    100n * fee >= REPLACEMENT_PERCENT * before;
  return raises(tx.maxFee, rival.maxFee) && raises(tx.maxTip, rival.maxTip);
}

function sizeOf({ tx }: PooledTx): number {
  const keys = tx.accessList.reduce((count, { storageKeys }) => count + 1 + storageKeys.length, 0);
  return byteLength(tx.input) + 32 * keys;
}
