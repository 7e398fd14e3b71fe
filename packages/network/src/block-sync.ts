import { type ClientBlock, clientBlock, wire } from "@hl-replica/consensus";
import type { Millis } from "@hl-replica/protocol";
import { isPeerFault, LinkError, type Log } from "./faults.ts";
import { MAX_FRAME_BYTES } from "./frames.ts";
import { MAX_RANGE_BLOCKS } from "./packets.ts";
import type { Peer } from "./peer.ts";
import type { PeerNetwork } from "./peer-network.ts";
import { Shunned } from "./shunned.ts";

/** What is streamed beyond these is dropped, and fetched by range later. */
const MAX_QUEUED_BLOCKS = 64;
/** With their proofs, which are not checked yet and can be most of a block. */
const MAX_QUEUED_BYTES = 4 * MAX_FRAME_BYTES;
const POLL: Millis = 100;

export interface Follower {
  readonly height: number;
  /** False on a validator that votes, which only fetches what it has missed. */
  readonly wantsStream: boolean;
  /** Throws a fault unless the block is proved. Resolves when there is room for the next. */
  accept(block: ClientBlock): Promise<void>;
}

/** Takes committed blocks from one peer at a time, and leaves one that lags or lies. */
export class BlockSync {
  upstream: Peer | null = null;
  readonly #network: PeerNetwork;
  readonly #follower: Follower;
  readonly #maxLag: Millis;
  readonly #log: Log;
  readonly #shunned = new Shunned();
  /** Those of the shunned that failed a check, and did not merely seem to lag. */
  readonly #caught = new Shunned();
  #queue: { readonly block: ClientBlock; readonly bytes: number }[] = [];
  #isStreaming = false;
  #isStopped = false;
  #isStranded = false;
  #wake = (): void => {};
  /** Where the others stood, and how long this node has since waited for its upstream. */
  #marks = new Map<Peer, { readonly height: number; readonly lead: number }>();
  #waited: Millis = 0;

  constructor(network: PeerNetwork, follower: Follower, maxLag: Millis, log: Log) {
    this.#network = network;
    this.#follower = follower;
    this.#maxLag = maxLag;
    this.#log = log;
  }

  /** In blocks, by the word of the peers that have not been caught out. */
  get lag(): number {
    const trusted = this.#network.sources.filter((peer) => !this.#shunned.has(peer));
    return Math.max(0, ...trusted.map((peer) => this.#leadOf(peer)));
  }

  onStreamed(peer: Peer, block: ClientBlock): void {
    if (peer !== this.upstream) return;
    const queue = [...this.#queue, { block, bytes: wire.encode(clientBlock, block).length }];
    const bytes = queue.reduce((sum, queued) => sum + queued.bytes, 0);
    if (queue.length <= MAX_QUEUED_BLOCKS && bytes <= MAX_QUEUED_BYTES) this.#queue = queue;
    if (peer.status && block.header.height > peer.status.height)
      peer.status = { ...peer.status, height: block.header.height };
    this.#wake();
  }

  onStatus(peer: Peer): void {
    if (!this.upstream || this.#leadOf(peer) > 0) this.#wake();
  }

  /** Resolves after `stop`, once no request is under way. */
  async run(): Promise<void> {
    while (!this.#isStopped) {
      const peer = this.#choose();
      try {
        await (peer ? this.#takeFrom(peer) : this.#pause());
      } catch (error) {
        if (!peer || !isPeerFault(error)) throw error;
        if (error.code !== "Closed") {
          this.#shunned.add(peer);
          this.#caught.add(peer);
        }
        peer.close(error);
      }
    }
  }

  stop(): void {
    this.#isStopped = true;
    this.#wake();
  }

  async #takeFrom(peer: Peer): Promise<void> {
    const follower = this.#follower;
    if (this.#isStreaming !== follower.wantsStream) {
      this.#isStreaming = follower.wantsStream;
      peer.send({ type: "subscribe", isOn: this.#isStreaming });
    }
    const streamed = this.#queue.shift()?.block;
    const first = follower.height + 1;
    if (streamed) return streamed.header.height === first ? follower.accept(streamed) : undefined;
    if (this.#leadOf(peer) <= 0) return this.#waitFor(this.#pause());

    const last = first + MAX_RANGE_BLOCKS - 1;
    const { blocks } = await this.#waitFor(peer.request({ type: "blocks", first, last }));
    const isInOrder = blocks.every(({ header }, at) => header.height === first + at);
    if (blocks.length === 0 || !isInOrder)
      throw new LinkError("BadReply", `it does not give the blocks from ${first}`);
    for (const block of blocks) if (!this.#isStopped) await follower.accept(block);
  }

  #choose(): Peer | null {
    const { height, wantsStream } = this.#follower;
    const { sources } = this.#network;
    const able = sources.filter(({ status }) => status && status.base <= height);
    this.#noteIfStranded(able.length === 0 && sources.some(keepsBlocks));
    const { upstream } = this;
    const isOfUse = (peer: Peer): boolean => wantsStream || this.#leadOf(peer) > 0;
    if (upstream && able.includes(upstream) && isOfUse(upstream) && !this.#leavesLagging(able))
      return upstream;

    const byLead = able.filter(isOfUse).sort((a, b) => this.#leadOf(b) - this.#leadOf(a));
    const [next = null] = this.#shunned.rank(byLead);
    if (this.#isStreaming) upstream?.send({ type: "subscribe", isOn: false });
    if (next && wantsStream) this.#log.info({ peer: next.name, lag: this.lag }, "following a peer");
    this.upstream = next;
    this.#isStreaming = false;
    this.#queue = [];
    this.#mark(able);
    return next;
  }

  /** The upstream lags if another peer has been ahead for a whole wait, and its lead has held. */
  #leavesLagging(able: readonly Peer[]): boolean {
    const { upstream } = this;
    if (!upstream || this.#waited < this.#maxLag) return false;
    // A liar's word must not draw a node away from an honest peer, even one that it has got shunned.
    const isHeard = (peer: Peer): boolean =>
      [this.#shunned, this.#caught].every((list) => list.has(upstream) || !list.has(peer));
    const isLagging = able.filter(isHeard).some((peer) => {
      const mark = peer !== upstream && this.#marks.get(peer);
      return mark && mark.height > this.#follower.height && this.#leadOf(peer) >= mark.lead;
    });
    this.#mark(able);
    if (!isLagging) return false;
    const { code, message } = new LinkError("PeerLagging");
    this.#log.warn(
      { peer: upstream.name, fault: code, cause: message, lag: this.lag },
      "peer left",
    );
    this.#shunned.add(upstream);
    return true;
  }

  #mark(peers: readonly Peer[]): void {
    const { height } = this.#follower;
    this.#waited = 0;
    this.#marks = new Map();
    for (const peer of peers) {
      const lead = this.#leadOf(peer);
      this.#marks.set(peer, { height: height + lead, lead });
    }
  }

  #noteIfStranded(isStranded: boolean): void {
    if (isStranded && !this.#isStranded) {
      const remedy =
        "Add a root that has them, or start in a new data directory to use a snapshot.";
      this.#log.warn({ from: this.#follower.height + 1, remedy }, "no peer keeps the next blocks");
    }
    this.#isStranded = isStranded;
  }

  #leadOf({ status }: Peer): number {
    return (status?.height ?? 0) - this.#follower.height;
  }

  async #waitFor<Result>(task: Promise<Result>): Promise<Result> {
    const start = performance.now();
    const result = await task;
    this.#waited += performance.now() - start;
    return result;
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}

function keepsBlocks({ status }: Peer): boolean {
  return status !== null && status.height > status.base;
}
