// The actions that hand something to HyperEVM.
import type { ActionOf, ActionResponse, Address, EvmAccess, Hex } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { byVariant, type Handler } from "../block/variants.ts";
import { invariant } from "../invariant.ts";
import { OK, reject } from "../wording.ts";

export function submitEvmTx(
  ctx: BlockContext,
  sender: Address,
  { data }: { readonly data: Hex },
): ActionResponse {
  if (!ctx.state.governance.settings.isEvmEnabled) return reject("evmDisabled");
  const { usesBigBlocks } = ctx.state.accounts.peek(sender);
  const admitted = evmOf(ctx).admit(data, sender, usesBigBlocks, ctx.now);
  if (typeof admitted === "string") return reject("verbatim", admitted);
  ctx.events.evmAdmitted.push(admitted.hash);
  return OK;
}

export const controlEvm: Handler<ActionOf<"DevnetEvmAction">> = byVariant({
  edit: (ctx, _validator, edit) => whileEnabled(ctx, (evm) => evm.edit(edit)),
  send: (ctx, _validator, tx) => submitEvmTx(ctx, tx.from, tx),
  mine: (ctx, _validator, { big }) => whileEnabled(ctx, (evm) => evm.force(big)),
});

export function evmOf({ evm }: BlockContext): EvmAccess {
  invariant(evm, "without an EVM, an action that needs one is unsupported and does not run");
  return evm;
}

function whileEnabled(ctx: BlockContext, change: (evm: EvmAccess) => void): ActionResponse {
  if (!ctx.state.governance.settings.isEvmEnabled) return reject("evmDisabled");
  change(evmOf(ctx));
  return OK;
}
