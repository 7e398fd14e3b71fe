import { wire } from "@hl-replica/consensus";
import { type Address, type Millis, SECOND } from "@hl-replica/protocol";
import { type Endpoint, nameOf } from "./address-book.ts";
import type { Connection } from "./connection.ts";
import { LinkError, type PeerFault } from "./faults.ts";
import { encodeFrame, MAX_FRAME_BYTES } from "./frames.ts";
import {
  type Hello,
  type Packet,
  packet,
  type Reply,
  type Request,
  type Status,
} from "./packets.ts";

/** A reply gets a second more for each so many of its bytes that have come. */
const MIN_BYTES_PER_SECOND = 16 * 1024;

type ReplyTo<Asked extends Request> = Extract<Reply, { type: Asked["type"] }>;

interface Pending {
  readonly type: Request["type"];
  waited: Millis;
  resolve(reply: Reply): void;
  reject(fault: PeerFault): void;
}

export function frameOf(sent: Packet): Buffer {
  return encodeFrame(wire.encode(packet, sent));
}

/** A link whose handshake is done. */
export class Peer {
  readonly connection: Connection;
  readonly hello: Hello;
  readonly ip: string;
  /** Null if it dialled this node. */
  readonly dialled: Endpoint | null;
  /** As it claims. Null until it has said. */
  status: Status | null = null;
  isSubscribed = false;
  readonly #pending = new Map<number, Pending>();
  #lastId = 0;
  #silentFor: Millis = 0;

  constructor(
    connection: Connection,
    hello: Hello,
    dialled: Endpoint | null,
    onPacket: (received: Packet) => void,
  ) {
    this.connection = connection;
    this.hello = hello;
    this.ip = connection.ip;
    this.dialled = dialled;
    connection.reader.limit = MAX_FRAME_BYTES;
    connection.onPayload = (payload) => {
      const received = wire.decode(packet, payload);
      if (received.type === "reply") this.#settle(received.id, received.reply);
      else onPacket(received);
    };
    connection.closed.then((cause) => {
      for (const { reject } of this.#pending.values()) reject(cause);
    });
  }

  /** The key that it has proved. */
  get signer(): Address | null {
    return this.hello.signer;
  }

  get name(): string {
    return nameOf(this.dialled ?? { ip: this.ip, port: this.hello.port });
  }

  send(sent: Packet): void {
    this.connection.send(frameOf(sent));
  }

  /** Rejects with the cause if the link closes first. */
  async request<Asked extends Request>(request: Asked): Promise<ReplyTo<Asked>> {
    if (!this.connection.isOpen) throw await this.connection.closed;
    const id = ++this.#lastId;
    const reply = await new Promise<Reply>((resolve, reject) => {
      this.#pending.set(id, { type: request.type, waited: 0, resolve, reject });
      this.send({ type: "request", id, request });
    });
    return reply as ReplyTo<Asked>;
  }

  /** Tells it why, so that its operator can find out too. */
  close(cause: PeerFault): void {
    this.send({ type: "goodbye", reason: cause.code });
    this.connection.close(cause);
  }

  /** Time is counted in ticks, so that a pause of this process is not blamed on the peer. */
  tick(elapsed: Millis, maxSilence: Millis): void {
    const { connection } = this;
    this.#silentFor = connection.hasNews ? 0 : this.#silentFor + elapsed;
    connection.hasNews = false;
    if (this.#silentFor >= maxSilence) this.close(new LinkError("PeerSilent"));
    const patience = maxSilence + (SECOND * connection.reader.filled) / MIN_BYTES_PER_SECOND;
    for (const pending of this.#pending.values()) {
      pending.waited += elapsed;
      if (pending.waited > patience)
        this.close(new LinkError("PeerSilent", `it does not answer for ${pending.type}`));
    }
  }

  #settle(id: number, reply: Reply): void {
    const pending = this.#pending.get(id);
    if (pending?.type !== reply.type) throw new LinkError("BadReply", "nothing such was asked");
    this.#pending.delete(id);
    pending.resolve(reply);
  }
}
