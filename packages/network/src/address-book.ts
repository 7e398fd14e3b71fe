import { isIP, isIPv6 } from "node:net";
import { type Millis, SECOND } from "@hl-replica/protocol";
import { plainIp } from "./connection.ts";
import type { SharedAddress } from "./packets.ts";

export const GOSSIP_PORT = 4001;
const MAX_KNOWN_ADDRESSES = 1024;
const FIRST_BACKOFF: Millis = 100;
const MAX_BACKOFF: Millis = 5 * SECOND;
/** A link that lasted this long was a success, however it ended. */
const STEADY: Millis = 30 * SECOND;
/** After so many in a row, an address that is no root is forgotten. */
const MAX_FAILURES = 8;

export interface Endpoint {
  readonly ip: string;
  readonly port: number;
}

export interface Entry extends SharedAddress {
  isRoot: boolean;
  isValidator: boolean;
  /** Null unless a link to it is open or being opened. */
  dialledAt: Millis | null;
  retryAt: Millis;
  failures: number;
  /** Why the last link ended. */
  lastFault: string | null;
}

export function nameOf({ ip, port }: Endpoint): string {
  return `${isIPv6(ip) ? `[${ip}]` : ip}:${port}`;
}

export function isLoopback(ip: string): boolean {
  return /^(?:127\.|0\.|::1?$|::ffff:(?:7f..|0):)/.test(plainIp(ip));
}

/** Whom to dial, and when to try again. Times are those of `performance.now`. */
export class AddressBook {
  readonly #entries = new Map<string, Entry>();

  get entries(): Entry[] {
    return [...this.#entries.values()];
  }

  setRoots(roots: readonly Endpoint[]): void {
    for (const entry of this.#entries.values()) entry.isRoot = false;
    for (const root of roots) this.#entry(root).isRoot = true;
  }

  learn({ ip, port, isValidator }: SharedAddress): void {
    if (!isIP(ip) || port === 0 || this.#entries.size >= MAX_KNOWN_ADDRESSES) return;
    this.#entry({ ip, port }).isValidator ||= isValidator;
  }

  /** The wait doubles with each failure, and is spread so that nodes do not retry in step. */
  ended(entry: Entry, fault: string, now: Millis): void {
    const wasSteady = now - (entry.dialledAt ?? now) >= STEADY;
    entry.failures = wasSteady ? 1 : entry.failures + 1;
    entry.dialledAt = null;
    entry.lastFault = fault;
    const backoff = Math.min(FIRST_BACKOFF * 2 ** entry.failures, MAX_BACKOFF);
    entry.retryAt =
      fault === "SelfConnection" ? Infinity : now + backoff * (0.75 + Math.random() / 4);
    if (!entry.isRoot && entry.failures >= MAX_FAILURES) this.#entries.delete(nameOf(entry));
  }

  #entry({ ip: written, port }: Endpoint): Entry {
    const ip = plainIp(written);
    const untried = { dialledAt: null, retryAt: 0, failures: 0, lastFault: null };
    const fresh = { ip, port, isRoot: false, isValidator: false, ...untried };
    const entry = this.#entries.get(nameOf(fresh)) ?? fresh;
    this.#entries.set(nameOf(entry), entry);
    return entry;
  }
}
