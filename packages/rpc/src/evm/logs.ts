import { setImmediate as nextTurn } from "node:timers/promises";
import {
  bloomProbe,
  type EvmBlock,
  type EvmLog,
  field,
  fromHex,
  type Hex,
} from "@hl-replica/protocol";
import { z } from "zod";
import type { EventReaders } from "../backend.ts";
import { blockAt, headOf } from "./blocks.ts";
import { blockHash, blockNumber } from "./params.ts";
import { CODE, RpcError } from "./rpc-error.ts";
import { logsByTx } from "./shapes.ts";

const MAX_CHOICES = 1000;
const MAX_LOGS = 20_000;
const MAX_DATA_CHARS = 64 * 1024 * 1024;
/** In all of a socket's subscriptions, and in all installed filters. */
const MAX_WATCHED_VALUES = 100_000;
/** Of the blocks that have any log. The others cost nothing. */
const MAX_SCANNED_BLOCKS = 100_000;

/** One value, or any of several. An empty list is any value at all. */
function choices(value: z.ZodType<Hex>): z.ZodType<ReadonlySet<Hex>> {
  const list = z.array(value.nullable()).max(MAX_CHOICES);
  return z
    .preprocess((given) => (Array.isArray(given) ? given : [given ?? null]), list)
    .transform(
      (values) => new Set(values.includes(null) ? [] : values.flatMap((one) => one ?? [])),
    );
}

export const logFilter = z
  .object({
    fromBlock: field.omissible(blockNumber),
    toBlock: field.omissible(blockNumber),
    blockHash: field.omissible(blockHash),
    address: choices(field.address).default(new Set()),
    topics: field.omissible(z.array(choices(field.hash)).max(4)),
  })
  .refine(
    ({ blockHash: hash, fromBlock, toBlock }) => !hash || (fromBlock ?? toBlock) === undefined,
    "cannot specify both blockHash and fromBlock/toBlock",
  );
export type LogFilter = z.output<typeof logFilter>;

/** Counts the addresses and topics of filters that are kept. */
export class WatchedValues {
  #count = 0;

  add(watched: LogFilter | string): void {
    const count = this.#count + valuesIn(watched);
    if (count > MAX_WATCHED_VALUES) {
      throw new RpcError(
        CODE.limit,
        `at most ${MAX_WATCHED_VALUES} addresses and topics can be watched`,
      );
    }
    this.#count = count;
  }

  remove(watched: LogFilter | string): void {
    this.#count -= valuesIn(watched);
  }
}

function valuesIn(watched: LogFilter | string): number {
  if (typeof watched === "string") return 0;
  return (watched.topics ?? []).reduce((count, { size }) => count + size, watched.address.size);
}

/** Every subscription asks for the same block's. */
const shaped = new WeakMap<EvmBlock, EvmLog[]>();

export function logsIn(block: EvmBlock, { address: addresses, topics = [] }: LogFilter): EvmLog[] {
  const fits = (wanted: ReadonlySet<Hex>, value: Hex | undefined): boolean =>
    value !== undefined && (wanted.size === 0 || wanted.has(value));
  const logs = shaped.get(block) ?? logsByTx(block).flat();
  shaped.set(block, logs);
  return logs.filter(
    (log) =>
      fits(addresses, log.address) && topics.every((wanted, at) => fits(wanted, log.topics[at])),
  );
}

export function findLogs(readers: EventReaders, filter: LogFilter): EvmLog[] | Promise<EvmLog[]> {
  if (filter.blockHash) return logsIn(blockAt(readers, filter.blockHash), filter);
  const head = headOf(readers);
  const [from = head, to = head] = [filter.fromBlock, filter.toBlock].map((id) =>
    typeof id === "number" ? id : head,
  );
  if (from > to) throw new RpcError(CODE.params, "invalid block range params");
  if (to > head) throw new RpcError(CODE.params, "block range extends beyond current head block");
  return logsBetween(readers, from, to, filter);
}

export async function logsBetween(
  { history: { evm } }: EventReaders,
  from: number,
  to: number,
  filter: LogFilter,
): Promise<EvmLog[]> {
  const missing = await evm.firstMissing(from, to);
  if (missing !== null)
    throw new RpcError(CODE.server, `block ${missing} is not kept by this node`);
  const probes = [filter.address, ...(filter.topics ?? [])]
    .filter((wanted) => wanted.size > 0)
    .map((wanted) => [...wanted].map(bloomProbe));

  const logs: EvmLog[] = [];
  let [scanned, chars] = [0, 0];
  for await (const [number, hex] of evm.blooms(from, to)) {
    if (logs.length > MAX_LOGS || chars > MAX_DATA_CHARS || ++scanned > MAX_SCANNED_BLOCKS) {
      const limits = `${MAX_LOGS} logs, ${MAX_DATA_CHARS} bytes of their data, or ${MAX_SCANNED_BLOCKS} blocks with logs`;
      throw new RpcError(CODE.limit, `the range has over ${limits}. Ask up to block ${number - 1}`);
    }
    const bloom = fromHex(hex);
    const block =
      probes.every((alternatives) => alternatives.some((has) => has(bloom))) && evm.block(number);
    for (const log of block ? logsIn(block, filter) : []) {
      logs.push(log);
      chars += log.data.length;
    }
    // The index hands over many blooms at once, and each block takes time to read.
    if (block) await nextTurn();
  }
  return logs;
}
