// Each conversion keeps what the shares can ever be paid equal to what is in the pot.
import {
  type ActionResponse,
  type Address,
  least,
  parseWei,
  type VariantOf,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { SpotMarket } from "../spot/market.ts";
import { spotPocket } from "../transfers/pockets.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { type Outcome, openOutcomes, type Pot, SHARE_DECIMALS } from "./outcomes.ts";

/** A wei of a share stands for this many wei of the quote token. */
const QUOTE_PER_SHARE_WEI = 1000n;

type Body<Key extends "splitOutcome" | "mergeOutcome" | "mergeQuestion" | "negateOutcome"> =
  VariantOf<"userOutcome", Key>;

export function splitOutcome(
  ctx: BlockContext,
  user: Address,
  { outcome: id, amount }: Body<"splitOutcome">,
): ActionResponse {
  const outcome = liveOutcome(ctx, id);
  if ("status" in outcome) return outcome;
  const wei = parseWei(amount, SHARE_DECIMALS);
  if (!wei) return reject("invalidTokenAmount");
  const purse = spotPocket(ctx.state, user, outcome.pot.quote);
  const cost = wei * QUOTE_PER_SHARE_WEI;
  if (cost > purse.available) return reject("insufficientTokens");

  purse.take(cost);
  outcome.pot.wei += cost;
  issue(ctx, user, outcome.sides, wei, cost);
  return OK;
}

export function mergeOutcome(
  ctx: BlockContext,
  user: Address,
  { outcome: id, amount }: Body<"mergeOutcome">,
): ActionResponse {
  const outcome = liveOutcome(ctx, id);
  return "status" in outcome ? outcome : redeem(ctx, user, outcome.sides, outcome.pot, amount);
}

export function mergeQuestion(
  ctx: BlockContext,
  user: Address,
  { question: id, amount }: Body<"mergeQuestion">,
): ActionResponse {
  const question = ctx.state.outcomes.questions.get(id);
  if (!question) return reject("unknownQuestion", id);
  if (question.fallback.settlement) return reject("outcomeSettled");
  const yesSides = openOutcomes(question).map(({ sides }) => sides[0]);
  return redeem(ctx, user, yesSides, question.fallback.pot, amount);
}

export function negateOutcome(
  ctx: BlockContext,
  user: Address,
  action: Body<"negateOutcome">,
): ActionResponse {
  const outcome = liveOutcome(ctx, action.outcome);
  if ("status" in outcome) return outcome;
  if (outcome.question?.id !== action.question) return reject("unknownQuestion", action.question);
  const wei = readShares(ctx, user, [outcome.sides[1]], action.amount);
  if (typeof wei !== "bigint") return wei;

  const cost = retire(ctx, user, [outcome.sides[1]], wei);
  const others = openOutcomes(outcome.question).filter((other) => other !== outcome);
  issue(
    ctx,
    user,
    others.map(({ sides }) => sides[0]),
    wei,
    cost,
  );
  return OK;
}

function redeem(
  ctx: BlockContext,
  user: Address,
  sides: readonly SpotMarket[],
  pot: Pot,
  amount: string | null,
): ActionResponse {
  const wei = readShares(ctx, user, sides, amount);
  if (typeof wei !== "bigint") return wei;
  retire(ctx, user, sides, wei);
  pot.wei -= wei * QUOTE_PER_SHARE_WEI;
  spotPocket(ctx.state, user, pot.quote).give(wei * QUOTE_PER_SHARE_WEI);
  return OK;
}

/** Null is as many as the user has free of every one of the sides. */
function readShares(
  { state }: BlockContext,
  user: Address,
  sides: readonly SpotMarket[],
  amount: string | null,
): Wei | Refusal {
  const profile = state.accounts.peek(user);
  const [first = 0n, ...others] = sides.map(({ base }) => profile.peekBalance(base).free);
  const most = least(first, ...others);
  const wei = amount === null ? most : parseWei(amount, SHARE_DECIMALS);
  if (wei === null || (wei === 0n && amount !== null)) return reject("invalidTokenAmount");
  return wei === 0n || wei > most ? reject("insufficientTokens") : wei;
}

function issue(
  { state }: BlockContext,
  user: Address,
  sides: readonly SpotMarket[],
  wei: Wei,
  cost: Wei,
): void {
  for (const { base } of sides) {
    state.accounts
      .profile(user)
      .balance(base)
      .credit(wei, cost / BigInt(sides.length));
    base.supply += wei;
  }
}

/** Gives what the shares had cost. */
function retire(
  { state }: BlockContext,
  user: Address,
  sides: readonly SpotMarket[],
  wei: Wei,
): Wei {
  let cost = 0n;
  for (const { base } of sides) {
    cost += state.accounts.profile(user).balance(base).debit(wei);
    base.supply -= wei;
  }
  return cost;
}

function liveOutcome({ state }: BlockContext, id: number): Outcome | Refusal {
  const outcome = state.outcomes.byId.get(id);
  if (!outcome) return reject("unknownOutcome", id);
  return outcome.settlement ? reject("outcomeSettled") : outcome;
}
