import {
  actionsIn,
  actionText,
  bodyOf,
  checkActions,
  type Domain,
  type Key,
  MAX_TX_ACTIONS,
  MAX_TX_BYTES,
  sealTx,
} from "@hl-replica/consensus";
import { MAX_HOPS, type Packet, type Peer, type PeerNetwork } from "@hl-replica/network";
import type { Driver } from "./driver.ts";

/** With the brackets of a list around it. */
export const MAX_ACTION_BYTES = MAX_TX_BYTES - 2;

/** Of peers' actions that wait for a bundle. More are dropped, and their senders try again. */
const MAX_RECEIVED_BYTES = 8 * MAX_TX_BYTES;

/** Where an action has gone: into this node's mempool, to a peer, or for now nowhere. */
export type Dispatch = "mempool" | "refused" | "noRoute" | Peer;

type Carried = Extract<Packet, { type: "actions" | "tx" }>;

interface Outgoing {
  readonly text: string;
  readonly onDispatch?: (to: Dispatch) => void;
}

export interface RelayParts {
  readonly domain: Domain;
  readonly key: Key | null;
  readonly takesControls: boolean;
  readonly driver: Driver;
  readonly network: PeerNetwork;
}

/** Passes actions on until they meet a broadcaster, and its bundles until they meet a validator. */
export class Relay {
  readonly #parts: RelayParts;
  readonly #outgoing: Outgoing[] = [];
  #timer: NodeJS.Timeout | null = null;
  #receivedBytes = 0;
  #lastNonce = 0;
  #distrusted: Peer[] = [];

  constructor(parts: RelayParts) {
    this.#parts = parts;
  }

  /** False once this node has left the validators, whose successors may lack what it held. */
  get hasMempool(): boolean {
    return this.#parts.driver.isVoting;
  }

  /** What comes within a millisecond shares a bundle, so nonces keep up with the clock. */
  send(outgoing: Outgoing): void {
    this.#outgoing.push(outgoing);
    this.#timer ??= setTimeout(() => this.#flush(), 1);
  }

  /** It throws a fault for actions that no node would have taken. */
  receive(from: Peer, packet: Carried): void {
    const { driver, takesControls } = this.#parts;
    const actions = actionsIn(packet.type === "tx" ? packet.tx.body : packet.body);
    checkActions(actions, takesControls);
    if (packet.type === "tx" && driver.isVoting) {
      driver.step({ type: "tx", tx: packet.tx });
    } else if (packet.type === "actions" && this.#broadcaster) {
      for (const text of actions.map(actionText)) this.#take(text);
    } else if (packet.hopsLeft > 0) {
      this.#route(from)?.send({ ...packet, hopsLeft: packet.hopsLeft - 1 });
    }
  }

  /** It took an action that never reached a block, so the others are tried first from now on. */
  distrust(peer: Peer): void {
    const others = this.#distrusted.filter((other) => other !== peer && other.connection.isOpen);
    this.#distrusted = [...others, peer];
  }

  /** One read of a socket can hold hundreds of full bodies, because frames are compressed. */
  #take(text: string): void {
    const bytes = Buffer.byteLength(text);
    if (bytes > MAX_ACTION_BYTES || this.#receivedBytes + bytes > MAX_RECEIVED_BYTES) return;
    this.#receivedBytes += bytes;
    this.send({ text });
  }

  #flush(): void {
    this.#timer = null;
    this.#receivedBytes = 0;
    while (this.#outgoing.length > 0) {
      let bytes = 1;
      const count = this.#outgoing.findIndex(({ text }, at) => {
        bytes += Buffer.byteLength(text) + 1;
        return at > 0 && (at === MAX_TX_ACTIONS || bytes > MAX_TX_BYTES);
      });
      const batch = this.#outgoing.splice(0, count < 0 ? Infinity : count);
      const to = this.#dispatch(bodyOf(batch.map(({ text }) => text)));
      for (const { onDispatch } of batch) onDispatch?.(to);
    }
  }

  #dispatch(body: Uint8Array): Dispatch {
    const { domain, driver } = this.#parts;
    const key = this.#broadcaster;
    this.#lastNonce = Math.max(this.#lastNonce + 1, Date.now());
    const tx = key && sealTx(domain, key, this.#lastNonce, body);
    if (tx && driver.isVoting) return driver.step({ type: "tx", tx }) ? "refused" : "mempool";
    const route = this.#route(null);
    const hopsLeft = MAX_HOPS;
    route?.send(tx ? { type: "tx", hopsLeft, tx } : { type: "actions", hopsLeft, body });
    return route ?? "noRoute";
  }

  #route(except: Peer | null): Peer | undefined {
    const routes = this.#parts.network.routes.filter((peer) => peer !== except);
    return routes.sort((a, b) => this.#distrusted.indexOf(a) - this.#distrusted.indexOf(b))[0];
  }

  get #broadcaster(): Key | null {
    const { key, driver } = this.#parts;
    return key && driver.replica.isBroadcaster(key.address) ? key : null;
  }
}
