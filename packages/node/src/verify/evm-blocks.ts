import { offerInOrder } from "@hl-replica/evm";
import {
  type Address,
  byteLength,
  commitmentsIn,
  type EvmRecord,
  type EvmTx,
  type PrecompileCall,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { type EvmFile, mergeEvmFiles } from "@hl-replica/storage";
import { userSenders } from "../evm-files/senders.ts";
import { EvmLinks } from "./evm-links.ts";
import type { Tally } from "./report.ts";

const CHECK_NAMES = {
  hash: "blockHashes",
  transactionsRoot: "transactionsRoots",
  receiptsRoot: "receiptsRoots",
  logsBloom: "blooms",
  gasUsed: "gasUsed",
};

/** Today's, and the two that the official docs have given. No height is known for any change. */
const PRECOMPILE_PRICES = [
  (input: number, output: number) => 1000 + 33 * (input + output),
  (input: number, output: number) => 2000 + 65 * (input + output),
  (_input: number, output: number) => 2000 + 65 * output,
];

export async function verifyEvmBlocks(files: readonly EvmFile[], tally: Tally): Promise<void> {
  const links = new EvmLinks(tally);
  // A changed byte is a mismatch, whether it breaks a hash or the form around it.
  const blocks = mergeEvmFiles(files, ({ message }) => tally.check("forms", false, () => message));
  for await (const placed of blocks) {
    const { record } = placed;
    const at = `${placed.place}: block ${record.header.number}`;
    tally.check("forms", true, () => at);
    for (const { name, recorded, computed } of commitmentsIn(record)) {
      const describe = (): string => `${at} states ${name} ${recorded}, and gives ${computed}`;
      tally.check(CHECK_NAMES[name], recorded === computed, describe);
    }
    await checkTxs(record, at, tally);
    for (const calls of record.precompileCalls?.values() ?? []) {
      for (const call of calls) checkPrecompileGas(call, at, tally);
    }
    for (const _tx of record.systemTxs) tally.take("systemTxs");
    for (const _edit of record.edits) tally.take("edits");
    links.add(placed);
  }
  links.finish();
}

async function checkTxs(record: EvmRecord, at: string, tally: Tally): Promise<void> {
  const senders = userSenders(record);
  const sent = record.txs.flatMap(({ tx, impersonated }, index) => {
    const from = senders[index];
    const describe = (): string => `${at}, transaction ${index}: its signature recovers no sender`;
    if (impersonated) tally.take("impersonatedTxs");
    else tally.check("signatures", Boolean(from), describe);
    return from ? { tx, from, index } : [];
  });
  if (sent.length < 2 || sent.length < record.txs.length) return;
  const order = await mainnetOrder(sent, record.header.baseFee);
  const place = order.findIndex((index, due) => index !== due);
  const describe = (): string => `${at}: transaction ${order[place]} belongs in place ${place}`;
  tally.check("order", place < 0, describe);
}

async function mainnetOrder(
  txs: readonly { tx: EvmTx; from: Address; index: number }[],
  baseFee: bigint,
): Promise<number[]> {
  const queues = new Map<Address, ((typeof txs)[number] & { hash: typeof ZERO_HASH })[]>();
  for (const sent of txs.toSorted((a, b) => Number(b.tx.nonce - a.tx.nonce))) {
    const queue = queues.get(sent.from) ?? [];
    queues.set(sent.from, queue);
    queue.push({ ...sent, hash: ZERO_HASH });
  }
  const order: number[] = [];
  const firsts = [...queues.values()].flatMap((queue) => queue.pop() ?? []);
  await offerInOrder(firsts, baseFee, async ({ from, index }) => {
    order.push(index);
    return queues.get(from)?.pop();
  });
  return order;
}

function checkPrecompileGas(call: PrecompileCall, at: string, tally: Tally): void {
  const { address, input, gasLimit, result } = call;
  if (typeof result === "string") {
    tally.take("failedPrecompileCalls");
    return;
  }
  const { gas_used: gas, bytes } = result.Ok;
  const prices = PRECOMPILE_PRICES.map((price) => price(byteLength(input), byteLength(bytes)));
  tally.check("precompileGas", prices.includes(gas) && gas <= gasLimit, () => {
    return `${at}: a call of ${address} used ${gas} gas of ${gasLimit}, and costs ${prices[0]}`;
  });
}
