import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type Address,
  commitmentsOf,
  type Delivery,
  type ExecutedEvmBlock,
  evmBlockHash,
  evmTxHash,
  type Hex,
  messageOf,
  type SentTx,
  type StateEdit,
  type StateView,
} from "@hl-replica/protocol";
import { type CoreSource, LivePrecompiles } from "../core/precompile-calls.ts";
import { HIGHEST_PRECOMPILE } from "../core/precompiles.ts";
import { systemTxFor } from "../core/system-txs.ts";
import { BlockRun } from "../execution/block-run.ts";
import type { Overlay } from "../state/overlay.ts";
import { offerInOrder } from "./ordering.ts";

/** After about this much work, sockets and timers get a turn. */
const GAS_PER_TURN = 500_000;

/** All that decides a block, beside the two states that it reads. */
export interface BlockPlan {
  readonly chainId: number;
  readonly parentHash: Hex;
  readonly number: number;
  readonly timestamp: number;
  readonly gasLimit: number;
  readonly baseFee: bigint;
  readonly edits: readonly StateEdit[];
  readonly deliveries: readonly Delivery[];
  readonly waiting: {
    runnable(): readonly SentTx[];
    at(sender: Address, nonce: bigint): SentTx | undefined;
  };
}

export interface BuiltBlock extends Omit<ExecutedEvmBlock, "changes"> {
  readonly overlay: Overlay;
}

/** It changes neither state. */
export async function buildBlock(
  plan: BlockPlan,
  state: StateView,
  core: CoreSource,
): Promise<BuiltBlock> {
  const { chainId, parentHash, number, timestamp, gasLimit, baseFee, edits, waiting } = plan;
  const precompiles = new LivePrecompiles(core);
  const run = new BlockRun(state, plan, precompiles);
  const faults: { hash: Hex; cause: string }[] = [];
  // A transaction is in the chain before it runs. If it could stop the node, it would at each start.
  const leaveOut = (hash: Hex) => (error: unknown) => {
    faults.push({ hash, cause: messageOf(error) });
    return "failed";
  };

  for (const edit of edits) await run.overlay.edit(edit);
  for (const delivery of plan.deliveries) {
    const from = delivery.systemAddress;
    const tx = systemTxFor(delivery, chainId, (await run.overlay.account(from))?.nonce ?? 0n);
    const hash = evmTxHash(tx);
    await run.addSystemTx({ tx, hash, from }).catch(leaveOut(hash));
  }
  let gasAtTurn = 0;
  await offerInOrder(waiting.runnable(), baseFee, async (sent) => {
    const whyLeftOut = await run.addTx(sent).catch(leaveOut(sent.hash));
    if (whyLeftOut) return undefined;
    if (run.gasUsed - gasAtTurn >= GAS_PER_TURN) {
      gasAtTurn = run.gasUsed;
      await nextTurn();
    }
    return waiting.at(sent.from, sent.tx.nonce + 1n);
  });

  const { systemTxs, txs, overlay } = run;
  const header = { parentHash, number, timestamp, gasLimit, baseFee, ...commitmentsOf(txs) };
  const reads = { precompileCalls: precompiles.calls, highestPrecompile: HIGHEST_PRECOMPILE };
  const block = { hash: evmBlockHash(header), header, edits, systemTxs, txs, ...reads };
  return { block, overlay, faults };
}
