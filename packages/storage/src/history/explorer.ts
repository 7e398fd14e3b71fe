import { createHash } from "node:crypto";
import {
  type ActionResponse,
  type Address,
  type BlockResult,
  executionOrder,
  type Hex,
  type Millis,
  timeToMillis,
  txHash,
  wireForm,
} from "@hl-replica/protocol";

export interface BlockSummary {
  readonly height: number;
  readonly blockTime: Millis;
  readonly hash: Hex;
  readonly proposer: Address;
  readonly numTxs: number;
}

export interface Transaction {
  readonly time: Millis;
  readonly user: Address;
  readonly action: unknown;
  readonly block: number;
  readonly hash: Hex;
  readonly error: string | null;
}

/** What a transaction's place does not tell. */
export type Executed = Pick<Transaction, "user" | "action" | "error">;

export interface ExploredBlock {
  readonly summary: BlockSummary;
  /** By their place in the order of execution. An action that names no known user is left out. */
  readonly txs: ReadonlyMap<number, Executed>;
}

export function explore({ block, responses, systemActions, appHash }: BlockResult): ExploredBlock {
  const { height, proposer, bundles } = block;
  const time = timeToMillis(block.time);
  const txs = new Map<number, Executed>();
  let place = 0;
  for (const [bundle, { actions }] of bundles.entries()) {
    for (const at of executionOrder(actions)) {
      const [signed, record] = [actions[at], responses[bundle]?.[at]];
      if (signed && record?.user) {
        const { user, res } = record;
        txs.set(place, { user, action: wireForm(signed.action), error: errorIn(res) });
      }
      place++;
    }
  }
  for (const { user, action, index, res } of systemActions) {
    txs.set(index, { user, action, error: res && errorIn(res) });
  }
  // Mainnet's block hash covers certificates that no output file has, so this one is our own.
  const preimage = [height, block.time, appHash, ...bundles.map(({ hash }) => hash)].join(" ");
  const hash: Hex = `0x${createHash("sha256").update(preimage).digest("hex")}`;
  return { summary: { height, blockTime: time, hash, proposer, numTxs: txs.size }, txs };
}

export function transactionOf(
  { height, blockTime }: Pick<BlockSummary, "height" | "blockTime">,
  index: number,
  { user, action, error }: Executed,
): Transaction {
  const hash = txHash({ height, index, sub: 0 });
  return { time: blockTime, user, action, block: height, hash, error };
}

export function transactionsIn({ summary, txs }: ExploredBlock): Transaction[] {
  return [...txs].map(([index, tx]) => transactionOf(summary, index, tx));
}

/** The action's refusal, or that of the first of its orders or cancels that failed. */
export function errorIn({ status, response }: ActionResponse): string | null {
  if (status === "err") return response;
  if (response.type !== "order" && response.type !== "cancel") return null;
  for (const outcome of response.data.statuses) {
    if (typeof outcome === "object" && "error" in outcome) return outcome.error;
  }
  return null;
}
