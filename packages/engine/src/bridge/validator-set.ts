import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { castVote } from "../governance/ballots.ts";
import { OK, reject, voted } from "../wording.ts";

export function signValidatorSet(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"signValidatorSetUpdate">,
): ActionResponse {
  const { update } = ctx.state.bridge;
  if (update?.epoch !== action.epoch) return reject("unknownSetUpdate", action.epoch);
  if (update.isSigned) return voted(false);
  return castVote(ctx, validator, action, () => {
    update.isSigned = true;
    return OK;
  });
}

export function finalizeValidatorSet(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"VoteEthFinalizedValidatorSetUpdate">,
): ActionResponse {
  const { bridge, staking } = ctx.state;
  const { update } = bridge;
  if (update?.epoch !== action.epoch) return reject("unknownSetUpdate", action.epoch);
  if (!update.isSigned) return reject("notSignedYet");
  return castVote(ctx, validator, action, () => {
    bridge.validatorSet = { epoch: update.epoch, signers: update.signers };
    bridge.update = null;
    if (staking.epoch.number > update.epoch) bridge.noteEpoch(staking.epoch);
    return OK;
  });
}
