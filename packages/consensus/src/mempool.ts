import {
  type Address,
  type Hex,
  isDevnetAction,
  MINUTE,
  type Millis,
  type SignedAction,
} from "@hl-replica/protocol";
import { MAX_BLOCK_BYTES, MAX_BLOCK_TXS, type Tx } from "./blocks.ts";
import { demand } from "./faults.ts";
import type { Domain } from "./signing.ts";
import { actionsIn, checkTxSigned, txHash } from "./tx.ts";

/** A broadcaster's nonce is its clock, and a bundle waits no longer than this after it. */
const TX_LIFETIME: Millis = MINUTE;
/** Longer, so that clocks a little apart do not cost a leader its round. */
export const PROPOSED_TX_LIFETIME: Millis = 2 * TX_LIFETIME;
export const MAX_WAITING_TXS = 20_000;
export const MAX_WAITING_BYTES = 16 * MAX_BLOCK_BYTES;
const MAX_REMEMBERED_TXS = 500_000;

export interface MempoolTerms {
  readonly domain: Domain;
  /** Whether the actions behind `/dev` may enter blocks. Otherwise one founder could mint money. */
  readonly takesControls: boolean;
  isBroadcaster(address: Address): boolean;
}

export function checkActions(actions: readonly SignedAction[], takesControls: boolean): void {
  for (const { action } of actions) {
    demand(action.type !== "unsupported", "CouldNotParseAction", "it is not supported");
    const isAllowed = takesControls || !isDevnetAction(action.type);
    demand(isAllowed, "CouldNotParseAction", "this chain is no devnet");
  }
}

/** The bundles that wait for a block, in order of arrival. */
export class Mempool {
  readonly #terms: MempoolTerms;
  readonly #waiting = new Map<Hex, Tx>();
  #waitingBytes = 0;
  /** The bundle behind each broadcaster's nonce, waiting or lately committed. */
  readonly #nonces = new Map<string, Hex>();
  readonly #committed = new Map<Hex, Pick<Tx, "broadcaster" | "nonce">>();

  constructor(terms: MempoolTerms) {
    this.#terms = terms;
  }

  get size(): number {
    return this.#waiting.size;
  }

  /** The official node's seven stages. Its last has no limit; this one has. */
  admit(tx: Tx, now: Millis): void {
    const hash = txHash(tx);
    this.#checkOrigin(tx);
    const isFree = (this.#nonces.get(nonceKey(tx)) ?? hash) === hash;
    demand(isFree && Math.abs(now - tx.nonce) <= TX_LIFETIME, "TxInvalidBroadcasterNonce");
    demand(!this.#waiting.has(hash), "AddTxDuplicate");
    demand(!this.#committed.has(hash), "AddTxCommitted");

    const bytes = this.#waitingBytes + tx.body.length;
    demand(this.#waiting.size < MAX_WAITING_TXS && bytes <= MAX_WAITING_BYTES, "MempoolFull");
    this.#waiting.set(hash, tx);
    this.#waitingBytes = bytes;
    this.#nonces.set(nonceKey(tx), hash);
  }

  /** `inFlight` holds the bundles of the block's uncommitted ancestors. */
  checkProposed(txs: readonly Tx[], inFlight: ReadonlySet<Hex>, now: Millis): void {
    const seen = new Set(inFlight);
    for (const tx of txs) {
      const hash = txHash(tx);
      if (!this.#waiting.has(hash)) this.#checkOrigin(tx);
      demand(Math.abs(now - tx.nonce) <= PROPOSED_TX_LIFETIME, "TxInvalidBroadcasterNonce");
      demand(!seen.has(hash), "AddTxDuplicate");
      demand(!this.#committed.has(hash), "AddTxCommitted");
      seen.add(hash);
    }
  }

  /** The oldest that fit a block. They stay until they are committed. */
  select(inFlight: ReadonlySet<Hex>): Tx[] {
    const txs: Tx[] = [];
    let bytes = 0;
    for (const [hash, tx] of this.#waiting) {
      if (inFlight.has(hash)) continue;
      bytes += tx.body.length;
      if (txs.length === MAX_BLOCK_TXS || bytes > MAX_BLOCK_BYTES) break;
      txs.push(tx);
    }
    return txs;
  }

  commit(tx: Tx): void {
    const hash = txHash(tx);
    this.#remove(hash);
    this.#committed.set(hash, { broadcaster: tx.broadcaster, nonce: tx.nonce });
    this.#nonces.set(nonceKey(tx), hash);
  }

  evict(now: Millis): void {
    for (const [hash, { nonce, broadcaster }] of this.#waiting) {
      if (now - nonce > TX_LIFETIME || !this.#terms.isBroadcaster(broadcaster)) this.#remove(hash);
    }
    for (const [hash, tx] of this.#committed) {
      const isRecent = now - tx.nonce <= PROPOSED_TX_LIFETIME;
      if (isRecent && this.#committed.size <= MAX_REMEMBERED_TXS) break;
      this.#committed.delete(hash);
      this.#nonces.delete(nonceKey(tx));
    }
  }

  #checkOrigin(tx: Tx): void {
    const { domain, takesControls, isBroadcaster } = this.#terms;
    checkActions(actionsIn(tx.body), takesControls);
    checkTxSigned(domain, tx);
    demand(isBroadcaster(tx.broadcaster), "TxUnexpectedBroadcaster", tx.broadcaster);
  }

  #remove(hash: Hex): void {
    const tx = this.#waiting.get(hash);
    if (!tx) return;
    this.#waiting.delete(hash);
    this.#waitingBytes -= tx.body.length;
    this.#nonces.delete(nonceKey(tx));
  }
}

function nonceKey({ broadcaster, nonce }: Pick<Tx, "broadcaster" | "nonce">): string {
  return `${broadcaster} ${nonce}`;
}
