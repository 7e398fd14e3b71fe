// What `eth_newFilter` and its like install, for clients that poll.
import { randomBytes } from "node:crypto";
import { type Hex, MINUTE, toHex } from "@hl-replica/protocol";
import type { News } from "@hl-replica/storage";
import type { EventReaders, Listener } from "../backend.ts";
import { headOf } from "./blocks.ts";
import { findLogs, type LogFilter, logsBetween, WatchedValues } from "./logs.ts";
import { CODE, RpcError } from "./rpc-error.ts";

const MAX_FILTERS = 1000;
const MAX_UNPOLLED_HASHES = 20_000;
const LIFETIME = 5 * MINUTE;

type Watched = LogFilter | "blocks" | "pending";

interface Installed {
  readonly watched: Watched;
  readonly expiry: NodeJS.Timeout;
  /** The last block whose logs it has given. */
  seen: number;
  readonly hashes: Hex[];
}

export function newId(): Hex {
  // A quantity has no leading zero, and some clients drop one before they send the id back.
  return toHex(Buffer.concat([Uint8Array.of(0x10), randomBytes(15)]));
}

export class Filters implements Listener {
  readonly #installed = new Map<Hex, Installed>();
  readonly #values = new WatchedValues();

  install(readers: EventReaders, watched: Watched): Hex {
    if (this.#installed.size === MAX_FILTERS) {
      throw new RpcError(CODE.limit, `the node has ${MAX_FILTERS} filters installed`);
    }
    const id = newId();
    const seen = headOf(readers);
    this.#values.add(watched);
    const expiry = setTimeout(() => this.uninstall(id), LIFETIME).unref();
    this.#installed.set(id, { watched, expiry, seen, hashes: [] });
    return id;
  }

  uninstall(id: Hex): boolean {
    const filter = this.#installed.get(id);
    if (!filter) return false;
    clearTimeout(filter.expiry);
    this.#values.remove(filter.watched);
    return this.#installed.delete(id);
  }

  changes(readers: EventReaders, id: Hex): unknown {
    const filter = this.#polled(id);
    const { watched, seen } = filter;
    if (typeof watched === "string") return filter.hashes.splice(0);

    const { fromBlock, toBlock } = watched;
    filter.seen = headOf(readers);
    const from = Math.max(seen + 1, typeof fromBlock === "number" ? fromBlock : 0);
    const to = Math.min(filter.seen, typeof toBlock === "number" ? toBlock : Infinity);
    if (from > to) return [];
    return logsBetween(readers, from, to, watched).catch((error: unknown) => {
      filter.seen = seen;
      throw error;
    });
  }

  logs(readers: EventReaders, id: Hex): unknown {
    const { watched } = this.#polled(id);
    if (typeof watched === "string") throw new RpcError(CODE.server, "filter not found");
    return findLogs(readers, watched);
  }

  onNews(_readers: EventReaders, { events: { evmBlocks = [], evmAdmitted = [] } }: News): void {
    const [first] = evmBlocks;
    if (!first && evmAdmitted.length === 0) return;
    for (const [id, filter] of this.#installed) {
      // After a revert, numbers that it has seen come again.
      if (first) filter.seen = Math.min(filter.seen, first.block.header.number - 1);
      if (filter.watched === "blocks")
        filter.hashes.push(...evmBlocks.map(({ block }) => block.hash));
      if (filter.watched === "pending") filter.hashes.push(...evmAdmitted);
      if (filter.hashes.length > MAX_UNPOLLED_HASHES) this.uninstall(id);
    }
  }

  onRewind(): void {
    for (const { hashes } of this.#installed.values()) hashes.length = 0;
  }

  #polled(id: Hex): Installed {
    const filter = this.#installed.get(id);
    if (!filter) throw new RpcError(CODE.server, "filter not found");
    filter.expiry.refresh();
    return filter;
  }
}
