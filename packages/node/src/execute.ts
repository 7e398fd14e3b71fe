import {
  type BlockHooks,
  closeBlock,
  type ExchangeState,
  openBlock,
  settleEvmBlock,
  takeDeliveries,
  views,
} from "@hl-replica/engine";
import { type HyperEvm, readPrecompile } from "@hl-replica/evm";
import type { Block, BlockResult, BlockSigners } from "@hl-replica/protocol";

/** One block through Core and the EVM: Core's actions, each EVM block and its effects, the end. */
export async function execute(
  state: ExchangeState,
  evm: HyperEvm,
  block: Block,
  signers: BlockSigners,
  hooks?: BlockHooks,
): Promise<BlockResult> {
  const open = openBlock(state, block, signers, evm, hooks);
  const { ctx } = open;
  const { previous, now, rules } = ctx;
  const due = rules.hasEvm
    ? evm.takeDue(previous, now, state.governance.settings.isEvmEnabled)
    : [];
  for (const kind of due) {
    const core = views.coreReads(state);
    const made = await evm.makeBlock(kind, {
      now,
      deliveries: takeDeliveries(ctx),
      reads: (address, input) => readPrecompile(core, address, input),
      accumulators: state.accumulators,
      scheme: rules.hashScheme,
    });
    settleEvmBlock(ctx, made);
  }
  return closeBlock(open);
}
