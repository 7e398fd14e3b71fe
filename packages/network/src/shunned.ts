import { MINUTE, type Millis } from "@hl-replica/protocol";
import type { Peer } from "./peer.ts";

const TERM: Millis = MINUTE;

/** Peers that lately lagged or lied, by what outlasts their link. They are the last to be asked. */
export class Shunned {
  readonly #until = new Map<string, Millis>();

  add(peer: Peer): void {
    const now = performance.now();
    for (const [name, until] of this.#until) if (until < now) this.#until.delete(name);
    this.#until.set(identityOf(peer), now + TERM);
  }

  has(peer: Peer): boolean {
    return this.#endOf(peer) > performance.now();
  }

  /** The others first, in their order, and then who was shunned longest ago. */
  rank(peers: readonly Peer[]): Peer[] {
    const place = (peer: Peer): number => (this.has(peer) ? this.#endOf(peer) : 0);
    return peers.toSorted((a, b) => place(a) - place(b));
  }

  #endOf(peer: Peer): Millis {
    return this.#until.get(identityOf(peer)) ?? 0;
  }
}

function identityOf({ dialled, name, signer }: Peer): string {
  return dialled ? name : (signer ?? name);
}
