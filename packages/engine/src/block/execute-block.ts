import {
  type ActionResult,
  type ActionSigners,
  type Block,
  type BlockResult,
  type BlockSigners,
  type Bundle,
  executionOrder,
  InputError,
  type SignedAction,
  timeToMillis,
  unwrapped,
} from "@hl-replica/protocol";
import { authorize } from "../accounts/authorize.ts";
import { rebalance, rebalanceTouched } from "../accounts/shared-collateral.ts";
import { checkStanding } from "../accounts/standing.ts";
import { invariant } from "../invariant.ts";
import { rulesAt } from "../rules.ts";
import { markSpotMarkets } from "../spot/marks.ts";
import type { ExchangeState } from "../state.ts";
import { reject } from "../wording.ts";
import type { BlockContext } from "./context.ts";
import { EventLog } from "./event-log.ts";
import { handle } from "./handlers.ts";
import { ResponseHasher } from "./response-hash.ts";
import { type Step, TIMED_STEPS } from "./schedule.ts";
import { missingFeature } from "./unsupported.ts";

/** The steps of a block. It throws an input error, having changed nothing, if it cannot run. */
export function executeBlock(
  state: ExchangeState,
  block: Block,
  signers: BlockSigners,
): BlockResult {
  const ctx = beginBlock(state, block);
  const hasher = new ResponseHasher(state.accumulators, ctx.rules.hashScheme);

  for (const step of TIMED_STEPS[ctx.rules.schedule]) run(ctx, step);
  const responses = block.bundles.map((bundle, at) =>
    deliverBundle(ctx, hasher, bundle, signers[at] ?? []),
  );
  ctx.events.endActions();
  run(ctx, markSpotMarkets);

  hasher.finish(ctx.events.fills, ctx.events.fillCategories);
  const appHash = state.accumulators.appHash(ctx.rules.hashScheme);
  return { block, responses, ...ctx.events.published, appHash };
}

function run(ctx: BlockContext, step: Step): void {
  step(ctx);
  rebalanceTouched(ctx);
}

function beginBlock(state: ExchangeState, block: Block): BlockContext {
  invariant(block.height === state.height + 1, "blocks run in order of height");
  const rules = rulesAt(block.hardfork);
  const now = timeToMillis(block.time);
  if (now < state.time) {
    throw new InputError("badShape", `block ${block.height} is older than the block before it`);
  }
  const previous = state.height === 0 ? now : state.time;
  state.height = block.height;
  state.hardfork = block.hardfork?.version ?? null;
  state.rules = rules;
  state.time = now;
  return { state, rules, block, now, previous, events: new EventLog(block.height, block.time) };
}

/** Runs a bundle's actions in execution order, and gives their results in listed order. */
function deliverBundle(
  ctx: BlockContext,
  hasher: ResponseHasher,
  { actions }: Bundle,
  signers: readonly ActionSigners[],
): ActionResult[] {
  const results = new Array<ActionResult>(actions.length);
  for (const at of executionOrder(actions)) {
    const signed = actions[at];
    const signer = signers[at];
    invariant(signed && signer !== undefined, "every action comes with its signer");
    ctx.events.startAction();
    results[at] = deliverAction(ctx, hasher, signed, signer);
  }
  return results;
}

function deliverAction(
  ctx: BlockContext,
  hasher: ResponseHasher,
  signed: SignedAction,
  signer: ActionSigners,
): ActionResult {
  const { action } = signed;
  if (action.type === "unsupported") return unsupportedResult(action.detail);
  const missing = missingFeature(action);
  if (missing) return unsupportedResult(missing);

  // Anyone can send an action that is not authorized, so such an action leaves no trace.
  const { user, refusal } = authorize(ctx, signed, action, signer);
  if (refusal) return { user, res: refusal };

  // Marks may have moved since the user's shared collateral was last put in its place.
  const profile = ctx.state.accounts.profiles.get(user);
  if (profile?.backer) rebalance(ctx, profile);
  const plain = unwrapped(action);
  const res = checkStanding(ctx, user, plain) ?? handle(ctx, user, plain.type, plain);
  rebalanceTouched(ctx);
  hasher.addResponse(res);
  return { user, res };
}

function unsupportedResult(feature: string): ActionResult {
  return { user: null, res: reject("unsupported", feature), unsupported: feature };
}
