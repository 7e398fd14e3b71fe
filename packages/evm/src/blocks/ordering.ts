import { effectiveGasPrice, type SentTx } from "@hl-replica/protocol";
import { PriorityQueue } from "js-sdsl";

/**
 * Offers transactions in mainnet's order: the highest price first, and of equal prices the highest
 * sender. `take` gives the sender's next one if this one went in; otherwise the sender is left out.
 */
export async function offerInOrder<Tx extends SentTx>(
  firsts: readonly Tx[],
  baseFee: bigint,
  take: (sent: Tx) => Promise<Tx | undefined>,
): Promise<void> {
  const queue = new PriorityQueue<Tx>([...firsts], (a, b) => {
    const lead = effectiveGasPrice(b.tx, baseFee) - effectiveGasPrice(a.tx, baseFee);
    return lead === 0n ? Number(b.from > a.from) - Number(b.from < a.from) : Number(lead);
  });
  for (let sent = queue.pop(); sent; sent = queue.pop()) {
    const next = await take(sent);
    if (next) queue.push(next);
  }
}
