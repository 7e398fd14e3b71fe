import { type ActionOf, type ActionResponse, type Address, DAY } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { byVariant } from "../block/variants.ts";
import { enactOutcomeVote } from "../outcomes/deploy.ts";
import { delist } from "../perps/delisting.ts";
import { activateAqav2 } from "../spot/aligned-quote.ts";
import { retariffFor } from "../spot/quote-tokens.ts";
import { turnEpoch } from "../staking/epochs.ts";
import { jailByVote } from "../staking/validators.ts";
import { OK, reject, voted } from "../wording.ts";
import { castVote } from "./ballots.ts";
import { enactGlobalChange } from "./global-changes.ts";

const PROPOSAL_LIFETIME = 7 * DAY;
const MAX_OPEN_PROPOSALS = 100;

export function voteGlobal(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"voteGlobal">,
): ActionResponse {
  return castVote(ctx, validator, action, () => enactGlobalChange(ctx, validator, action));
}

const enactL1Vote = byVariant<ActionOf<"validatorL1Vote">>({
  D: (ctx, _validator, coin) => delist(ctx, ctx.state.perps.marketOf(coin)),
  O: (ctx, validator, vote) => enactOutcomeVote(ctx, validator, vote),
  E(ctx, _validator, vote) {
    const token = activateAqav2(ctx, vote);
    if ("status" in token) return token;
    retariffFor(ctx.state, token);
    return OK;
  },
});

export function validatorL1Vote(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"validatorL1Vote">,
): ActionResponse {
  return castVote(ctx, validator, action, () => enactL1Vote(ctx, validator, action));
}

export function voteJail(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"voteJail">,
): ActionResponse {
  return castVote(ctx, validator, action, () => jailByVote(ctx, action.validator));
}

export function voteNewEpoch(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"ForceIncreaseEpoch">,
): ActionResponse {
  return castVote(ctx, validator, action, () => {
    turnEpoch(ctx);
    return OK;
  });
}

/** The action's own signature already proves the vote, so the inner one is not checked. */
export function voteAppHash(
  ctx: BlockContext,
  validator: Address,
  { type, height, appHash }: ActionOf<"voteAppHash">,
): ActionResponse {
  const { governance } = ctx.state;
  if (height >= ctx.state.height) return reject("futureHeight");
  const subject = { type, height, appHash };
  return castVote(ctx, validator, subject, () => {
    if (height > (governance.checkpoint?.height ?? -1)) governance.checkpoint = { height, appHash };
    return OK;
  });
}

/** Its id is the number of proposals before it. */
export function propose(
  { state: { governance }, now }: BlockContext,
  proposer: Address,
  { title, description, change }: ActionOf<"govPropose">,
): ActionResponse {
  const { proposals } = governance;
  const open = proposals.filter(({ status, expires }) => status === "open" && now < expires);
  if (open.length >= MAX_OPEN_PROPOSALS)
    return reject("tooMany", "open proposals", MAX_OPEN_PROPOSALS);
  const terms = { proposer, title, description, change, expires: now + PROPOSAL_LIFETIME };
  proposals.push({ id: proposals.length, ...terms, votes: new Map(), status: "open" });
  return OK;
}

/** A quorum either way ends the proposal. Until then a validator can change its vote. */
export function voteOnProposal(
  ctx: BlockContext,
  address: Address,
  { proposal: id, approve }: ActionOf<"govVote">,
): ActionResponse {
  const { governance, staking } = ctx.state;
  const proposal = governance.proposals[id];
  const validator = staking.validators.get(address);
  if (!validator) return reject("unknownValidator");
  if (proposal?.status !== "open" || ctx.now >= proposal.expires)
    return reject("proposalClosed", id);

  const alike = [...proposal.votes].filter(([, vote]) => vote === approve).map(([voter]) => voter);
  const decides = staking.isQuorum(new Set([...alike, validator]));
  if (decides && approve && proposal.change) {
    const response = enactGlobalChange(ctx, address, proposal.change);
    if (response.status === "err") return response;
  }
  proposal.votes.set(validator, approve);
  if (decides) proposal.status = approve ? "passed" : "rejected";
  return voted(decides);
}
