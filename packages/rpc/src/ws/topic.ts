import type { EventReaders } from "../backend.ts";
import type { Channel } from "./declare.ts";
import type { Peer } from "./peer.ts";

interface Backlog {
  readonly messages: Buffer[];
  bytes: number;
}

/** One channel and its subscribers. Each message is serialized once, however many they are. */
export class Topic {
  readonly channel: Channel;
  /** A subscriber whose first messages are still being read has a backlog. */
  readonly subscribers = new Map<Peer, Backlog | null>();

  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** Must be called between blocks: the first messages then end exactly where the later begin. */
  async add(peer: Peer, readers: EventReaders): Promise<void> {
    const backlog: Backlog = { messages: [], bytes: 0 };
    this.subscribers.set(peer, backlog);
    const first = (await this.channel.first?.(readers)) ?? [];
    if (this.subscribers.get(peer) !== backlog) return;
    this.subscribers.set(peer, null);
    for (const text of [...first, ...backlog.messages]) peer.send(text);
  }

  send(texts: readonly string[] | undefined): void {
    for (const text of texts ?? []) {
      const bytes = Buffer.from(text);
      for (const [peer, backlog] of this.subscribers) {
        if (!backlog) {
          peer.send(bytes);
        } else if (peer.keepsUp(backlog.bytes)) {
          backlog.messages.push(bytes);
          backlog.bytes += bytes.length;
        }
      }
    }
  }
}
