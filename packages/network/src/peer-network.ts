import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import type { Address, Millis } from "@hl-replica/protocol";
import { AddressBook, type Endpoint, type Entry, isLoopback, nameOf } from "./address-book.ts";
import { Connection, plainIp } from "./connection.ts";
import { isPeerFault, LinkError, type Log, type PeerFault } from "./faults.ts";
import { type Identity, randomId, shakeHands } from "./handshake.ts";
import {
  MAX_HOPS,
  MAX_SHARED_ADDRESSES,
  type Packet,
  type Reply,
  type Request,
  type SharedAddress,
  type Status,
} from "./packets.ts";
import { frameOf, Peer } from "./peer.ts";

const MAX_HANDSHAKES = 256;
const MAX_HANDSHAKES_PER_IP = 128;
/** Under way at once, to addresses that are no roots. */
const MAX_DIALS = 64;
const MAX_LINKS_PER_KEY = 4;
/** Every link carries a status this often, within the time that it may be silent. */
const TICKS_PER_SILENCE = 20;

/** The node behind the network. */
export interface Host {
  status(): Omit<Status, "hops">;
  isValidator(key: Address): boolean;
  /** Asked now and then, because validators change. It throws a fault to close the link. */
  vet(peer: Peer): void;
  answer(request: Request): Reply;
  /** Those that the network does not handle itself. */
  onPacket(peer: Peer, packet: Packet): void;
}

export interface Gossip {
  readonly roots: readonly Endpoint[];
  /** Whether addresses that the user did not give are dialled. */
  readonly triesNewPeers: boolean;
  /** Of non-validators, in each direction. */
  readonly maxPeers: number;
  /** They are taken beyond that. */
  readonly reservedIps: readonly string[];
}

export interface NetworkTerms extends Omit<Identity, "nodeId" | "port"> {
  readonly listen: Endpoint;
  /** Whether peers may pass on its address. */
  readonly isPublic: boolean;
  readonly maxSilence: Millis;
  readonly log: Log;
  /** For an error that is no peer's fault. */
  onError(error: unknown): void;
}

/** Keeps links to other nodes: it listens, dials, greets and watches for silence. */
export class PeerNetwork {
  host: Host;
  port = 0;
  readonly peers = new Set<Peer>();
  readonly #terms: NetworkTerms;
  readonly #nodeId = randomId();
  readonly #server = createServer((socket) => this.#accept(socket));
  readonly #book = new AddressBook();
  /** With the ticks that each has taken. */
  readonly #handshakes = new Map<Connection, number>();
  /** The handshakes that this node began. They take no caller's place. */
  readonly #dials = new Set<Connection>();
  #gossip: Gossip = { roots: [], triesNewPeers: false, maxPeers: 0, reservedIps: [] };
  #timer: NodeJS.Timeout | undefined;
  #ticks = 0;

  constructor(terms: NetworkTerms, host: Host) {
    this.#terms = terms;
    this.host = host;
  }

  async start(gossip: Gossip): Promise<void> {
    const { listen, maxSilence, onError } = this.#terms;
    await once(this.#server.listen(listen.port, listen.ip), "listening");
    const address = this.#server.on("error", onError).address();
    this.port = typeof address === "object" && address ? address.port : listen.port;
    this.#timer = setInterval(() => this.#tick(), maxSilence / TICKS_PER_SILENCE);
    this.configure(gossip);
  }

  configure(gossip: Gossip): void {
    this.#gossip = gossip;
    this.#book.setRoots(gossip.roots);
    this.#dial();
  }

  learn(address: SharedAddress): void {
    if (this.#gossip.triesNewPeers) this.#book.learn(address);
  }

  /** Those that blocks may be taken from. Anyone can dial in, and could crowd out the others. */
  get sources(): Peer[] {
    return [...this.peers].filter((peer) => {
      return peer.status && peer.connection.isOpen && (peer.dialled || this.isValidator(peer));
    });
  }

  isValidator({ signer }: Pick<Peer, "signer">): boolean {
    return signer !== null && this.host.isValidator(signer);
  }

  /** Over the newest link to each. An older one may lead to a process that is gone. */
  sendTo(signers: readonly Address[], packet: Packet): void {
    if (signers.length === 0) return;
    const left = new Set(signers);
    const frame = frameOf(packet);
    for (const { signer, connection } of [...this.peers].reverse()) {
      if (signer && connection.isOpen && left.delete(signer)) connection.send(frame);
    }
  }

  publish(packet: Packet): void {
    const subscribers = [...this.peers].filter(({ isSubscribed }) => isSubscribed);
    if (subscribers.length === 0) return;
    const frame = frameOf(packet);
    for (const { connection } of subscribers) connection.send(frame);
  }

  /** The peers that lead to a validator, the nearest first. */
  get routes(): Peer[] {
    const routes = this.sources.filter((peer) => hopsOf(peer) < MAX_HOPS);
    return routes.sort((a, b) => hopsOf(a) - hopsOf(b));
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    const links = [...this.#handshakes.keys(), ...[...this.peers].map((peer) => peer.connection)];
    for (const link of links) link.close(new LinkError("Closed"));
    await new Promise((resolve) => this.#server.close(resolve));
  }

  #tick(): void {
    const { maxSilence } = this.#terms;
    for (const [connection, ticks] of this.#handshakes) {
      this.#handshakes.set(connection, ticks + 1);
      if (ticks >= TICKS_PER_SILENCE) connection.close(new LinkError("PeerSilent", "no greeting"));
    }
    const status = frameOf(this.#status());
    const addresses = ++this.#ticks % TICKS_PER_SILENCE === 0 ? frameOf(this.#addresses()) : null;
    for (const peer of this.peers) {
      peer.tick(maxSilence / TICKS_PER_SILENCE, maxSilence);
      peer.connection.send(status);
      if (addresses) peer.connection.send(addresses);
    }
    this.#dial();
  }

  #dial(): void {
    const { triesNewPeers, maxPeers } = this.#gossip;
    const { entries } = this.#book;
    const validators = [...this.peers].filter((peer) => this.isValidator(peer));
    const linked = new Set(validators.map(({ name }) => name));
    let count = entries.filter(({ dialledAt }) => dialledAt !== null).length;
    for (const entry of entries) {
      const isDue = entry.dialledAt === null && entry.retryAt <= performance.now();
      const isNeeded = count < maxPeers || (entry.isValidator && this.#isOwnKeyValidator);
      const isWanted = entry.isRoot || (triesNewPeers && isNeeded && this.#dials.size < MAX_DIALS);
      if (!this.#timer || !isDue || !isWanted || linked.has(nameOf(entry))) continue;
      entry.dialledAt = performance.now();
      count++;
      this.#open(connect(entry.port, entry.ip), entry);
    }
  }

  #accept(socket: Socket): void {
    const callers = [...this.#handshakes.keys()].filter((other) => !this.#dials.has(other));
    const ip = plainIp(socket.remoteAddress ?? "");
    const fromThere = callers.filter((other) => other.ip === ip);
    const isFull = callers.length >= MAX_HANDSHAKES || fromThere.length >= MAX_HANDSHAKES_PER_IP;
    if (isFull) socket.destroy();
    else this.#open(socket, null);
  }

  #open(socket: Socket, entry: Entry | null): void {
    const { isPublic, onError, log } = this.#terms;
    const connection = new Connection(socket, onError);
    const identity = { ...this.#terms, nodeId: this.#nodeId, port: isPublic ? this.port : 0 };
    const caller = entry ? nameOf(entry) : connection.ip;
    let peer: Peer | undefined;
    this.#handshakes.set(connection, 0);
    if (entry) this.#dials.add(connection);
    shakeHands(connection, identity, entry !== null, (hello) => {
      const greeted = new Peer(connection, hello, entry, (got) => this.#receive(greeted, got));
      this.#endHandshake(connection);
      if (!this.#keeps(greeted, () => this.#checkRoom(greeted))) return;
      peer = greeted;
      this.peers.add(peer);
      log.info({ peer: peer.name, signer: peer.signer }, "peer connected");
      peer.send(this.#status());
      peer.send(this.#addresses());
    });
    connection.closed.then((cause) => {
      this.#endHandshake(connection);
      if (peer) this.peers.delete(peer);
      // Failed handshakes would fill the log: a dial's at each retry, a caller's at each port scan.
      const expected = entry ? entry.lastFault : "Closed";
      const isNews = peer !== undefined || cause.code !== expected;
      if (entry) this.#book.ended(entry, cause.code, performance.now());
      if (isNews && this.#timer) this.#report(peer?.name ?? caller, cause);
    });
  }

  #endHandshake(connection: Connection): void {
    this.#handshakes.delete(connection);
    this.#dials.delete(connection);
  }

  #checkRoom(peer: Peer): void {
    const { roots, maxPeers, reservedIps } = this.#gossip;
    this.host.vet(peer);
    const others = [...this.peers];
    if (peer.dialled) {
      // A validator dials every address that is said to be a validator's, and that may be a lie.
      const rootNames = new Set(roots.map(nameOf));
      const isExtra = (other: Peer): boolean =>
        other.dialled !== null && !rootNames.has(other.name) && !this.isValidator(other);
      if (isExtra(peer) && others.filter(isExtra).length >= maxPeers)
        throw new LinkError("TooManyPeers");
      return;
    }
    const isCounted = (other: Peer): boolean =>
      !other.dialled && !this.isValidator(other) && !reservedIps.includes(other.ip);
    const isFull = isCounted(peer)
      ? others.filter(isCounted).length >= maxPeers
      : peer.signer !== null &&
        others.filter(({ signer }) => signer === peer.signer).length >= MAX_LINKS_PER_KEY;
    if (isFull) throw new LinkError("TooManyPeers");
  }

  #keeps(peer: Peer, check: () => void): boolean {
    try {
      check();
      return true;
    } catch (error) {
      if (!isPeerFault(error)) throw error;
      peer.close(error);
      return false;
    }
  }

  #receive(peer: Peer, packet: Packet): void {
    if (packet.type === "goodbye") throw new LinkError("Closed", `it says ${packet.reason}`);
    if (packet.type === "request") {
      peer.send({ type: "reply", id: packet.id, reply: this.host.answer(packet.request) });
    } else if (packet.type === "subscribe") {
      peer.isSubscribed = packet.isOn;
      peer.send(this.#status());
    } else if (packet.type === "addresses") {
      // What a distant peer calls loopback would be this machine.
      const usable = packet.addresses.filter(({ ip }) => isLoopback(peer.ip) || !isLoopback(ip));
      const isTrusted = peer.dialled !== null || this.isValidator(peer);
      if (isTrusted) for (const address of usable) this.learn(address);
      this.#dial();
    } else {
      if (packet.type === "status") {
        if (!this.#keeps(peer, () => this.host.vet(peer))) return;
        peer.status = packet.status;
      }
      this.host.onPacket(peer, packet);
    }
  }

  #status(): Packet {
    const [nearest] = this.routes;
    const overPeers = nearest ? hopsOf(nearest) + 1 : MAX_HOPS;
    const hops = this.#isOwnKeyValidator ? 0 : overPeers;
    return { type: "status", status: { ...this.host.status(), hops } };
  }

  #addresses(): Packet {
    const addresses = [...this.peers]
      .filter(({ hello }) => hello.port > 0)
      .map((peer) => {
        const { ip, port } = peer.dialled ?? { ...peer.hello, ip: peer.hello.publicIp ?? peer.ip };
        return { ip, port, isValidator: this.isValidator(peer) };
      });
    return { type: "addresses", addresses: addresses.slice(0, MAX_SHARED_ADDRESSES) };
  }

  #report(peer: string, { code, message }: PeerFault): void {
    const { log } = this.#terms;
    if (code === "Closed" || code === "SelfConnection")
      log.info({ peer, cause: message }, "no link");
    else log.warn({ peer, fault: code, cause: message }, "peer refused");
  }

  get #isOwnKeyValidator(): boolean {
    return this.isValidator({ signer: this.#terms.key?.address ?? null });
  }
}

function hopsOf({ status }: Peer): number {
  return status?.hops ?? MAX_HOPS;
}
