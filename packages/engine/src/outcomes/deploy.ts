// Validators vote any outcome into being. A deployer who has staked fills in their templates.
import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  type OutcomeTemplate,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { byVariant } from "../block/variants.ts";
import { commitStake, hasCommitted, releaseStake } from "../staking/commitments.ts";
import type { ExchangeState } from "../state.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import type { Words } from "./outcomes.ts";
import { settleOutcome, settleQuestion } from "./settlement.ts";
import { fillIn } from "./templates.ts";

const STAKE_HYPE = 1_000_000;
const COMMITTED_FOR = 183 * DAY;
const COMMITMENT = "outcomes";
const MAX_NAMED_OUTCOMES = 100;
const MAX_LIVE_PER_DEPLOYER = 1000;
const MAX_TEMPLATES = 1000;

export function activateOutcomeDeployer(
  ctx: BlockContext,
  user: Address,
  { isDeactivate }: ActionOf<"activateOutcomeDeployer">,
): ActionResponse {
  const isActive = hasCommitted(ctx.state, user, COMMITMENT);
  if (isActive !== isDeactivate) return reject(isActive ? "roleHeld" : "notOutcomeDeployer");
  if (!isDeactivate) return commitStake(ctx, user, COMMITMENT, STAKE_HYPE, COMMITTED_FOR) ?? OK;
  if (liveCountOf(ctx.state, user) > 0) return reject("outcomesLive");
  releaseStake(ctx, user, COMMITMENT);
  return OK;
}

export const deployOutcome = byVariant<VariantOf<"spotDeploy", "outcome">>({
  registerStandaloneOutcomeFromTemplate({ state }, user, instance) {
    const role = state.outcomes.templates.get(instance.id)?.role;
    const words = checkDeployer(state, user, 1) ?? fillIn(state, instance);
    if ("status" in words) return words;
    if (typeof role !== "object" || !("standaloneOutcome" in role)) return reject("templateRole");
    state.outcomes.addStandalone(state.spot.usdc, words, user, role.standaloneOutcome.sideNames);
    return OK;
  },

  registerQuestionFromTemplate({ state }, user, request) {
    const { questionTemplateInstance: own, namedOutcomeTemplateInstances: instances } = request;
    const { templates } = state.outcomes;
    const question =
      checkDeployer(state, user, instances.length + 1) ??
      checkCount(instances) ??
      fillIn(state, own);
    if ("status" in question) return question;
    if (templates.get(own.id)?.role !== "question") return reject("templateRole");
    const named: Words[] = [];
    for (const instance of instances) {
      const words = fillIn(state, instance);
      if ("status" in words) return words;
      if (parentOf(templates.get(instance.id)) !== own.id) return reject("templateRole");
      named.push(words);
    }
    const fallback = { name: "template fallback", description: "other" };
    state.outcomes.addQuestion(state.spot.usdc, { question, fallback, named }, user);
    return OK;
  },

  settleOutcome: (ctx, user, request) => settleOutcome(ctx, user, request),

  settleQuestion2: (ctx, user, { question, outcomeSettlements, nameAndDescription }) =>
    settleQuestion(ctx, user, question, outcomeSettlements, nameAndDescription),
});

/** What a quorum of validators has voted for. */
export const enactOutcomeVote = byVariant<VariantOf<"validatorL1Vote", "O">>({
  registerTokensAndStandaloneOutcome({ state }, _validator, { quoteToken, nameAndDescription }) {
    const quote = state.spot.tokens.get(quoteToken);
    if (!quote?.isQuote) return reject("notQuote");
    state.outcomes.addStandalone(quote, wordsOf(nameAndDescription));
    return OK;
  },

  registerTokensAndQuestion({ state }, _validator, request) {
    const quote = state.spot.tokens.get(request.quoteToken);
    if (!quote?.isQuote) return reject("notQuote");
    const refusal = checkCount(request.namedOutcomes);
    if (refusal) return refusal;
    state.outcomes.addQuestion(quote, {
      question: wordsOf(request.questionNameAndDescription),
      fallback: wordsOf(request.fallbackNameAndDescription),
      named: request.namedOutcomes.map(wordsOf),
    });
    return OK;
  },

  registerTemplate({ state: { outcomes } }, _validator, template) {
    const { templates } = outcomes;
    const parent = parentOf(template);
    if (templates.has(template.id)) return reject("nameTaken");
    if (templates.size >= MAX_TEMPLATES) return reject("tooMany", "templates", MAX_TEMPLATES);
    if (parent !== null && templates.get(parent)?.role !== "question")
      return reject("templateRole");
    templates.set(template.id, template);
    return OK;
  },

  settleOutcome: (ctx, _validator, request) => settleOutcome(ctx, null, request),

  settleQuestion(ctx, _validator, { question, settleFractionsAndDetails }) {
    const requests = settleFractionsAndDetails.map(([outcome, [settleFraction, details]]) => {
      return { outcome, settleFraction, details };
    });
    return settleQuestion(ctx, null, question, requests);
  },

  settleQuestion2: (ctx, _validator, { question, outcomeSettlements, nameAndDescription }) =>
    settleQuestion(ctx, null, question, outcomeSettlements, nameAndDescription),
});

function checkDeployer(state: ExchangeState, user: Address, count: number): Refusal | null {
  if (!hasCommitted(state, user, COMMITMENT)) return reject("notOutcomeDeployer");
  const isOver = liveCountOf(state, user) + count > MAX_LIVE_PER_DEPLOYER;
  return isOver ? reject("tooMany", "live outcomes", MAX_LIVE_PER_DEPLOYER) : null;
}

function checkCount({ length }: readonly unknown[]): Refusal | null {
  const isInRange = length >= 1 && length <= MAX_NAMED_OUTCOMES;
  return isInRange
    ? null
    : reject("outOfRange", "The number of named outcomes", 1, MAX_NAMED_OUTCOMES);
}

function liveCountOf({ outcomes }: ExchangeState, user: Address): number {
  return [...outcomes.live].filter(({ deployer }) => deployer === user).length;
}

function parentOf(template: OutcomeTemplate | undefined): string | null {
  const role = template?.role;
  return typeof role === "object" && "questionOutcome" in role ? role.questionOutcome.parent : null;
}

function wordsOf([name, description]: readonly [string, string]): Words {
  return { name, description };
}
