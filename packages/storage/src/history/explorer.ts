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

export interface ExploredBlock {
  readonly summary: BlockSummary;
  /** By their place in the order of execution. An action that names no known user is left out. */
  readonly txs: ReadonlyMap<number, Transaction>;
}

export function explore({ block, responses, systemActions, appHash }: BlockResult): ExploredBlock {
  const { height, proposer, bundles } = block;
  const time = timeToMillis(block.time);
  const executed = bundles.flatMap(({ actions }, bundle) =>
    executionOrder(actions).map((at) => ({ signed: actions[at], ...responses[bundle]?.[at] })),
  );
  const txs = new Map<number, Transaction>();
  for (const [index, { signed, user, res }] of executed.entries()) {
    if (!signed || !user || !res) continue;
    const hash = txHash({ height, index, sub: 0 });
    const action = wireForm(signed.action);
    txs.set(index, { time, user, action, block: height, hash, error: errorIn(res) });
  }
  for (const { user, action, index, res } of systemActions) {
    const hash = txHash({ height, index, sub: 0 });
    txs.set(index, { time, user, action, block: height, hash, error: res && errorIn(res) });
  }
  // Mainnet's block hash covers certificates that no output file has, so this one is our own.
  const preimage = [height, block.time, appHash, ...bundles.map(({ hash }) => hash)].join(" ");
  const hash: Hex = `0x${createHash("sha256").update(preimage).digest("hex")}`;
  return { summary: { height, blockTime: time, hash, proposer, numTxs: txs.size }, txs };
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
