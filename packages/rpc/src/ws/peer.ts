import { type Millis, SECOND } from "@hl-replica/protocol";
import type { FastifyBaseLogger } from "fastify";
import type { WebSocket } from "ws";

export const MAX_UNSENT_BYTES = 16 * 1024 * 1024;
const IDLE_AFTER: Millis = 60 * SECOND;

export const CLOSE = { normal: 1000, policy: 1008, failed: 1011, restart: 1012 } as const;

/** One client's socket. Sending never waits: a client that falls too far behind is dropped. */
export class Peer {
  readonly ip: string;
  readonly #socket: WebSocket;
  readonly #log: FastifyBaseLogger;
  readonly #idle: NodeJS.Timeout | undefined;

  constructor(
    socket: WebSocket,
    ip: string,
    log: FastifyBaseLogger,
    { dropsWhenIdle = true } = {},
  ) {
    this.ip = ip;
    this.#socket = socket;
    this.#log = log;
    if (dropsWhenIdle) {
      this.#idle = setTimeout(() => this.drop(CLOSE.normal, "Inactive"), IDLE_AFTER).unref();
    }
    // `ws` answers each ping frame by itself, however much the client has left unread.
    socket.on("ping", () => this.keepsUp(socket.bufferedAmount));
    socket.once("close", () => clearTimeout(this.#idle));
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** Many peers are given the same bytes, which are then held once. */
  send(text: string | Buffer): void {
    if (!this.isOpen || !this.keepsUp(this.#socket.bufferedAmount)) return;
    this.#socket.send(text, { binary: false });
    this.#idle?.refresh();
  }

  /** Drops the client if this much is too much to hold for it. */
  keepsUp(unsentBytes: number): boolean {
    if (unsentBytes <= MAX_UNSENT_BYTES) return true;
    this.drop(CLOSE.policy, `Too slow: over ${MAX_UNSENT_BYTES} bytes were waiting to be read`);
    return false;
  }

  /** The reason follows what is already on its way. `ws` gives the client 30 s to read that far. */
  drop(code: number, reason: string): void {
    if (!this.isOpen) return;
    if (code !== CLOSE.normal) this.#log.warn({ ip: this.ip, code, reason }, "socket closed");
    this.#socket.close(code, reason);
  }
}
