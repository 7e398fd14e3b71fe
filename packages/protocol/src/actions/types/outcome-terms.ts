// What deployers and validators both say about outcomes.
import { z } from "zod";
import { decimalText, uint } from "../../input/fields.ts";
import { longText, shortText } from "./declare.ts";

export const nameAndDescription = z.tuple([shortText, longText]);
export const sideNames = z.tuple([shortText, shortText]);

export const settlement = z.object({
  outcome: uint,
  settleFraction: decimalText,
  details: longText,
});

/** It repeats the outcome's words, so that a wrong id cannot settle another outcome. */
export const wordedSettlement = settlement.extend({ nameAndDescription, sideNames });

export const questionSettlement = z.object({
  question: uint,
  outcomeSettlements: z.array(wordedSettlement),
  nameAndDescription,
});

export const outcomeTemplate = z.object({
  id: shortText,
  role: z.union([
    z.object({ standaloneOutcome: z.object({ sideNames }) }),
    z.literal("question"),
    z.object({ questionOutcome: z.object({ parent: shortText }) }),
  ]),
  nameAndDescription,
  keywordToHint: z.array(z.tuple([shortText, z.enum(["dateTime", "date", "string", "hlPerp"])])),
});
export type OutcomeTemplate = z.output<typeof outcomeTemplate>;

export const templateInstance = z.object({
  id: shortText,
  keywordToValue: z.array(z.tuple([shortText, shortText])),
});
export type TemplateInstance = z.output<typeof templateInstance>;
