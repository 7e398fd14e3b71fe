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
/** Of the blocks that have any log. The others cost nothing. */
const MAX_SCANNED_BLOCKS = 100_000;

/** One value, or any of several. An empty list is any value at all. */
function choices(value: z.ZodType<Hex>): z.ZodType<Hex[]> {
  const list = z.array(value.nullable()).max(MAX_CHOICES);
  return z
    .preprocess((given) => (Array.isArray(given) ? given : [given ?? null]), list)
    .transform((values) => (values.includes(null) ? [] : values.flatMap((one) => one ?? [])));
}

export const logFilter = z
  .object({
    fromBlock: field.omissible(blockNumber),
    toBlock: field.omissible(blockNumber),
    blockHash: field.omissible(blockHash),
    address: choices(field.address).default([]),
    topics: field.omissible(z.array(choices(field.hash)).max(4)),
  })
  .refine(
    ({ blockHash: hash, fromBlock, toBlock }) => !hash || (fromBlock ?? toBlock) === undefined,
    "cannot specify both blockHash and fromBlock/toBlock",
  );
export type LogFilter = z.output<typeof logFilter>;

export function logsIn(block: EvmBlock, { address: addresses, topics = [] }: LogFilter): EvmLog[] {
  const fits = (wanted: readonly Hex[], value: Hex | undefined): boolean =>
    value !== undefined && (wanted.length === 0 || wanted.includes(value));
  return logsByTx(block)
    .flat()
    .filter(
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
    .filter((wanted) => wanted.length > 0)
    .map((wanted) => wanted.map(bloomProbe));

  const logs: EvmLog[] = [];
  let scanned = 0;
  for await (const [number, hex] of evm.blooms(from, to)) {
    if (logs.length > MAX_LOGS || ++scanned > MAX_SCANNED_BLOCKS) {
      const limits = `${MAX_LOGS} logs, or ${MAX_SCANNED_BLOCKS} blocks with logs`;
      throw new RpcError(CODE.limit, `the range has over ${limits}. Ask up to block ${number - 1}`);
    }
    const bloom = fromHex(hex);
    const block = probes.every((any) => any.some((has) => has(bloom))) && evm.block(number);
    for (const log of block ? logsIn(block, filter) : []) logs.push(log);
  }
  return logs;
}
