import {
  type ActionResult,
  type ActionSigners,
  type Block,
  type BlockResult,
  type BlockSigners,
  type Bundle,
  type EvmAccess,
  executionOrder,
  InputError,
  type SignedAction,
  timeToMillis,
  unwrapped,
} from "@hl-replica/protocol";
import { authorize } from "../accounts/authorize.ts";
import { rebalanceTouched } from "../accounts/shared-collateral.ts";
import { invariant } from "../invariant.ts";
import type { Participant } from "../orders/participant.ts";
import { rulesAt } from "../rules.ts";
import { restIdleUsers } from "../sleep.ts";
import { markSpotMarkets } from "../spot/marks.ts";
import type { ExchangeState } from "../state.ts";
import { reject } from "../wording.ts";
import { act } from "./act.ts";
import type { BlockContext } from "./context.ts";
import { EventLog } from "./event-log.ts";
import { type BlockHooks, type Guide, NO_HOOKS } from "./hooks.ts";
import { ResponseHasher } from "./response-hash.ts";
import { type Step, TIMED_STEPS } from "./schedule.ts";
import { needOfEvm } from "./unsupported.ts";

/** A block whose actions have run. HyperEVM's blocks come next, and then its end. */
export interface OpenBlock {
  readonly ctx: BlockContext;
  readonly responses: BlockResult["responses"];
  readonly hasher: ResponseHasher;
}

/** It throws an input error, having changed nothing, if the block cannot run. */
export function openBlock(
  state: ExchangeState,
  block: Block,
  signers: BlockSigners,
  evm: EvmAccess | null,
  { watch, guide }: BlockHooks = NO_HOOKS,
): OpenBlock {
  const ctx = beginBlock(state, block, evm, guide);
  const hasher = new ResponseHasher(state.accumulators, ctx.rules.hashScheme);

  for (const step of TIMED_STEPS[ctx.rules.schedule]) run(ctx, step);
  const responses = block.bundles.map((bundle, at) =>
    deliverBundle(ctx, hasher, bundle, at, signers[at] ?? [], watch),
  );
  ctx.events.endActions();
  return { ctx, responses, hasher };
}

export function closeBlock({ ctx, responses, hasher }: OpenBlock): BlockResult {
  const { state, block, events, rules } = ctx;
  run(ctx, markSpotMarkets);
  restIdleUsers(state);

  for (const { res } of events.systemActions) if (res) hasher.addResponse(res);
  hasher.finish(events.fills, events.fillCategories);
  const appHash = state.accumulators.appHash(rules.hashScheme);
  return { block, responses, ...events.published, appHash };
}

/** Core alone, with no EVM. */
export function executeBlock(
  state: ExchangeState,
  block: Block,
  signers: BlockSigners,
): BlockResult {
  return closeBlock(openBlock(state, block, signers, null));
}

function run(ctx: BlockContext, step: Step): void {
  step(ctx);
  rebalanceTouched(ctx);
}

function beginBlock(
  state: ExchangeState,
  block: Block,
  evm: EvmAccess | null,
  guide: Guide | null,
): BlockContext {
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
  const events = new EventLog<Participant>(block.height, block.time);
  return { state, rules, block, now, previous, events, evm: rules.hasEvm ? evm : null, guide };
}

/** Runs a bundle's actions in execution order, and gives their results in listed order. */
function deliverBundle(
  ctx: BlockContext,
  hasher: ResponseHasher,
  { actions }: Bundle,
  bundle: number,
  signers: readonly ActionSigners[],
  watch: BlockHooks["watch"],
): ActionResult[] {
  const results = new Array<ActionResult>(actions.length);
  for (const at of executionOrder(actions)) {
    const signed = actions[at];
    const signer = signers[at];
    invariant(signed && signer !== undefined, "every action comes with its signer");
    ctx.events.startAction();
    ctx.guide?.startAction(bundle, at);
    const result = deliverAction(ctx, hasher, signed, signer);
    ctx.guide?.endAction();
    watch?.(bundle, at, result);
    results[at] = result;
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
  const missing = ctx.evm ? null : needOfEvm(action);
  if (missing) return unsupportedResult(missing);

  // Anyone can send an action that is not authorized, so such an action leaves no trace.
  const { user, refusal } = authorize(ctx, signed, action, signer);
  if (refusal) return { user, res: refusal };

  const res = act(ctx, user, unwrapped(action));
  hasher.addResponse(res);
  return { user, res };
}

function unsupportedResult(feature: string): ActionResult {
  return { user: null, res: reject("unsupported", feature), unsupported: feature };
}
