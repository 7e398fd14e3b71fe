import type { Address, Millis, OutcomeTemplate, Px, Wei } from "@hl-replica/protocol";
import { restoreTrading, type TradingRecord, tradingRecord } from "../orders/market-snapshot.ts";
import { knownPerp, knownToken } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { Outcome, Words } from "./outcomes.ts";
import type { Series } from "./recurring.ts";

export const templates: Section<OutcomeTemplate> = {
  *save(state) {
    for (const template of state.outcomes.templates.values()) {
      const { id, role, nameAndDescription, keywordToHint } = template;
      yield { id, role, nameAndDescription, keywordToHint };
    }
  },
  load(state, template) {
    state.outcomes.templates.set(template.id, template);
  },
};

interface OutcomeRecord extends Words {
  readonly outcome: number;
  readonly sideNames: readonly [string, string];
  readonly deployer: Address | null;
  /** A question's named outcomes have the pot of its fallback, which comes before them. */
  readonly pot: { readonly quote: number; readonly wei: Wei } | { readonly ofOutcome: number };
  readonly settlement: Outcome["settlement"];
  /** Yes, then No. */
  readonly sides: readonly (TradingRecord & { readonly supply: Wei })[];
}

/** Settled ones too, by id, which is how each gets its id again. */
export const outcomes: Section<OutcomeRecord> = {
  *save(state) {
    for (const outcome of state.outcomes.byId.values()) yield outcomeRecord(outcome);
  },
  load(state, { name, description, sideNames, deployer, ...record }) {
    const pot =
      "ofOutcome" in record.pot
        ? knownOutcome(state, record.pot.ofOutcome).pot
        : { quote: knownToken(state, record.pot.quote), wei: record.pot.wei };
    const outcome = state.outcomes.add({ name, description, sideNames, pot, deployer });
    for (const [at, side] of outcome.sides.entries()) {
      const saved = known(record.sides[at], "a side of outcome", outcome.id);
      restoreTrading(side, saved);
      side.base.supply = saved.supply;
    }
    outcome.settlement = record.settlement;
    if (outcome.settlement) state.outcomes.live.delete(outcome);
  },
};

function outcomeRecord(outcome: Outcome): OutcomeRecord {
  const { id, name, description, sideNames, deployer, pot, settlement } = outcome;
  const owner = outcome.question?.fallback ?? outcome;
  return {
    outcome: id,
    name,
    description,
    sideNames,
    deployer,
    pot: owner === outcome ? { quote: pot.quote.index, wei: pot.wei } : { ofOutcome: owner.id },
    settlement,
    sides: outcome.sides.map((side) => ({ supply: side.base.supply, ...tradingRecord(side) })),
  };
}

interface QuestionRecord extends Words {
  readonly question: number;
  readonly fallback: number;
  readonly named: readonly number[];
}

export const questions: Section<QuestionRecord> = {
  *save(state) {
    for (const { id, name, description, fallback, named } of state.outcomes.questions.values()) {
      yield { question: id, name, description, fallback: fallback.id, named: idsOf(named) };
    }
  },
  load(state, { question: id, name, description, ...record }) {
    const fallback = knownOutcome(state, record.fallback);
    const named = record.named.map((outcome) => knownOutcome(state, outcome));
    const question = { name, description, id, fallback, named };
    for (const outcome of [fallback, ...named]) outcome.question = question;
    state.outcomes.questions.set(id, question);
  },
};

interface SeriesRecord extends Omit<Series, "market" | "current"> {
  readonly asset: number;
  readonly current: {
    readonly expiry: Millis;
    readonly thresholds: readonly Px[];
    readonly outcomes: readonly number[];
  } | null;
}

export const series: Section<SeriesRecord> = {
  *save(state) {
    for (const { market, current, ...terms } of state.outcomes.series) {
      yield {
        asset: market.asset,
        ...terms,
        current: current && { ...current, outcomes: idsOf(current.outcomes) },
      };
    }
  },
  load(state, { asset, current, ...terms }) {
    state.outcomes.series.push({
      ...terms,
      market: knownPerp(state, asset),
      current: current && {
        ...current,
        outcomes: current.outcomes.map((id) => knownOutcome(state, id)),
      },
    });
  },
};

function idsOf(all: readonly Outcome[]): number[] {
  return all.map(({ id }) => id);
}

function knownOutcome(state: ExchangeState, id: number): Outcome {
  return known(state.outcomes.byId.get(id), "outcome", id);
}
