import { formatUnits } from "@hl-replica/protocol";
import type { Outcome } from "../outcomes/outcomes.ts";
import { QUOTE_DECIMALS } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";

export interface OutcomeMeta {
  outcomes: { outcome: number }[];
  questions: { question: number }[];
}

export function outcomeMeta({ outcomes: { live } }: ExchangeState): OutcomeMeta {
  const questions = new Set([...live].flatMap(({ question }) => question ?? []));
  const idsOf = (outcomes: readonly Outcome[]): number[] => outcomes.map(({ id }) => id);
  return {
    outcomes: [...live].map(specOf),
    questions: [...questions].map(({ id, name, description, fallback, named }) => ({
      question: id,
      name,
      description,
      fallbackOutcome: fallback.id,
      namedOutcomes: idsOf(named.filter(({ settlement }) => !settlement)),
      settledNamedOutcomes: idsOf(named.filter(({ settlement }) => settlement)),
    })),
  };
}

export function settledOutcome({ outcomes }: ExchangeState, id: number): object | null {
  const outcome = outcomes.byId.get(id);
  if (!outcome?.settlement) return null;
  const { settlement, question } = outcome;
  const phase = question?.fallback.settlement ? "settled" : "active";
  return {
    spec: specOf(outcome),
    settleFraction: formatUnits(settlement.px, QUOTE_DECIMALS),
    details: settlement.details,
    question: question
      ? {
          question: { [phase]: question.id },
          name: question.name,
          description: question.description,
        }
      : undefined,
  };
}

export function outcomeTemplates({ outcomes }: ExchangeState): object[] {
  return [...outcomes.templates.values()].map(({ id, role, nameAndDescription, keywordToHint }) => {
    const [name, description] = nameAndDescription;
    return { id, role, name, description, keywords: keywordToHint };
  });
}

function specOf({ id, name, description, sideNames, pot, deployer }: Outcome): {
  outcome: number;
  [field: string]: unknown;
} {
  return {
    outcome: id,
    name,
    description,
    sideSpecs: sideNames.map((side) => ({ name: side })),
    quoteToken: pot.quote.name,
    deployer: deployer ?? undefined,
  };
}
