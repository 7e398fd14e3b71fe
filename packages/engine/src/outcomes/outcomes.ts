import {
  type Address,
  derivedId,
  floorDiv,
  type OutcomeTemplate,
  type Px,
  type Wei,
} from "@hl-replica/protocol";
import { MergedBook } from "../book/merged-book.ts";
import { outcomeTariff } from "../fees/tariff.ts";
import { FIRST_OUTCOME_ASSET } from "../markets.ts";
import { type Holding, SpotMarket } from "../spot/market.ts";
import type { Spot } from "../spot/spot.ts";
import { Token } from "../spot/token.ts";
import type { Series } from "./recurring.ts";

/** The price of one quote token: a share is one lot, and a quote token has eight decimals. */
export const ONE: Px = 100_000_000;
const TICK: Px = 1000;
const BOUNDS = { min: ONE / 1000, max: ONE - ONE / 1000 };
export const SHARE_DECIMALS = 5;

export interface Words {
  readonly name: string;
  readonly description: string;
}

/** The quote tokens behind a standalone outcome, or behind all outcomes of a question. */
export interface Pot {
  readonly quote: Token;
  wei: Wei;
}

export interface OutcomeTerms extends Words {
  readonly sideNames: readonly [string, string];
  readonly pot: Pot;
  /** Null if validators or the protocol made it, and will settle it. */
  readonly deployer: Address | null;
}

export interface Outcome extends OutcomeTerms {
  readonly id: number;
  /** Yes, then No. */
  readonly sides: readonly [SpotMarket, SpotMarket];
  question: Question | null;
  /** What a Yes share was paid, as a price. */
  settlement: { readonly px: Px; readonly details: string } | null;
}

/** Exactly one of its outcomes settles to Yes: the fallback, if no named one does. */
export interface Question extends Words {
  readonly id: number;
  readonly fallback: Outcome;
  readonly named: readonly Outcome[];
}

export class Outcomes {
  /** Settled ones too. */
  readonly byId = new Map<number, Outcome>();
  readonly live = new Set<Outcome>();
  readonly questions = new Map<number, Question>();
  readonly templates = new Map<string, OutcomeTemplate>();
  readonly series: Series[] = [];
  /** As a factor of the spot rates. */
  feeScale = 0;

  readonly #spot: Spot;

  constructor(spot: Spot) {
    this.#spot = spot;
  }

  /** The encoding is ten times the outcome, plus the side. */
  side(encoding: number): SpotMarket | undefined {
    return this.byId.get(floorDiv(encoding, 10))?.sides[encoding % 10];
  }

  add(terms: OutcomeTerms): Outcome {
    const id = this.byId.size + 1;
    const [yesBook, noBook] = MergedBook.pair<Holding>(ONE);
    const { quote } = terms.pot;
    const sides = [
      this.#list(10 * id, quote, yesBook),
      this.#list(10 * id + 1, quote, noBook),
    ] as const;
    const outcome = { ...terms, id, sides, question: null, settlement: null };
    for (const side of sides) side.outcome = outcome;
    this.byId.set(id, outcome);
    this.live.add(outcome);
    return outcome;
  }

  addStandalone(
    quote: Token,
    words: Words,
    deployer: Address | null = null,
    sideNames: readonly [string, string] = ["Yes", "No"],
  ): Outcome {
    return this.add({ ...words, sideNames, pot: { quote, wei: 0n }, deployer });
  }

  addQuestion(
    quote: Token,
    words: { question: Words; fallback: Words; named: readonly Words[] },
    deployer: Address | null = null,
  ): Question {
    const shared = { sideNames: ["Yes", "No"], pot: { quote, wei: 0n }, deployer } as const;
    const fallback = this.add({ ...words.fallback, ...shared });
    const named = words.named.map((own) => this.add({ ...own, ...shared }));
    const question = { ...words.question, id: this.questions.size + 1, fallback, named };
    for (const outcome of [fallback, ...named]) outcome.question = question;
    this.questions.set(question.id, question);
    return question;
  }

  setFeeScale(scale: number): void {
    this.feeScale = scale;
    for (const { sides } of this.live) for (const side of sides) side.tariff = outcomeTariff(scale);
  }

  #list(encoding: number, quote: Token, book: MergedBook<Holding>): SpotMarket {
    const asset = FIRST_OUTCOME_ASSET + encoding;
    const base = new Token({
      name: `+${encoding}`,
      szDecimals: 0,
      weiDecimals: SHARE_DECIMALS,
      index: asset,
      tokenId: derivedId(`outcome ${encoding}`, 16),
      isCanonical: false,
      fullName: null,
    });
    const terms = { asset, coin: `#${encoding}`, base, quote, px: ONE / 2, book };
    const market = new SpotMarket(this.#spot, terms);
    market.finestTick = TICK;
    market.pxBounds = BOUNDS;
    market.tariff = outcomeTariff(this.feeScale);
    return market;
  }
}

export function openOutcomes({ fallback, named }: Question): Outcome[] {
  return [fallback, ...named].filter(({ settlement }) => settlement === null);
}
