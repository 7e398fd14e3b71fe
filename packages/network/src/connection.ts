import type { Socket } from "node:net";
import { isPeerFault, LinkError, type PeerFault } from "./faults.ts";
import { FrameReader, MAX_FRAME_BYTES } from "./frames.ts";

const MAX_GREETING_BYTES = 1024;
export const MAX_UNSENT_BYTES = 4 * MAX_FRAME_BYTES;

/** Frames over a socket. A fault that a handler throws closes it. */
export class Connection {
  readonly reader = new FrameReader(MAX_GREETING_BYTES);
  /** Resolves with the cause. */
  readonly closed: Promise<PeerFault>;
  onPayload: (payload: Buffer) => void = () => {};
  /** Any byte counts, so that a slow transfer is not taken for a stall. */
  hasNews = false;
  isOpen = true;
  readonly #socket: Socket;
  #onClosed: (cause: PeerFault) => void = () => {};

  /** `onError` is given what a handler throws that is no fault of the peer. */
  constructor(socket: Socket, onError: (error: unknown) => void) {
    this.#socket = socket;
    this.closed = new Promise((resolve) => {
      this.#onClosed = resolve;
    });
    socket.setNoDelay(true);
    socket.on("error", ({ message }) => this.close(new LinkError("Closed", message)));
    socket.on("close", () => this.close(new LinkError("Closed")));
    socket.on("data", (bytes) => {
      this.hasNews = true;
      try {
        for (const payload of this.reader.read(bytes)) if (this.isOpen) this.onPayload(payload);
      } catch (error) {
        this.close(isPeerFault(error) ? error : new LinkError("Closed"));
        if (!isPeerFault(error)) onError(error);
      }
    });
  }

  get ip(): string {
    return plainIp(this.#socket.remoteAddress ?? "");
  }

  send(frame: Buffer): void {
    if (!this.isOpen) return;
    if (this.#socket.writableLength + frame.length <= MAX_UNSENT_BYTES) this.#socket.write(frame);
    else this.close(new LinkError("PeerNotReading"));
  }

  close(cause: PeerFault): void {
    this.isOpen = false;
    this.#socket.destroy();
    this.#onClosed(cause);
  }
}

/** One spelling for each address. A socket that listens on IPv6 gives IPv4 peers a prefix. */
export function plainIp(ip: string): string {
  const address = ip.replace(/^::ffff:(?=\d+\.)/i, "");
  if (!address.includes(":") || !URL.canParse(`tcp://[${address}]`)) return address;
  return new URL(`tcp://[${address}]`).hostname.slice(1, -1);
}
