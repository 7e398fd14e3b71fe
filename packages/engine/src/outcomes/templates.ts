import type { OutcomeTemplate, TemplateInstance } from "@hl-replica/protocol";
import { perpNamed } from "../markets.ts";
import type { ExchangeState } from "../state.ts";
import { type Refusal, reject } from "../wording.ts";
import type { Words } from "./outcomes.ts";

type Hint = OutcomeTemplate["keywordToHint"][number][1];

const TIME_OF_DAY = /^-(?:[01]\d|2[0-3])[0-5]\d$/;

const FITS: Record<Hint, (value: string, state: ExchangeState) => boolean> = {
  dateTime: (value) => isDate(value.slice(0, 8)) && TIME_OF_DAY.test(value.slice(8)),
  date: isDate,
  string: (value) => value !== "",
  hlPerp: (value, state) => perpNamed(state, value) !== undefined,
};

/** An instance is named after its template, and described by its values. */
export function fillIn(
  state: ExchangeState,
  { id, keywordToValue }: TemplateInstance,
): Words | Refusal {
  const template = state.outcomes.templates.get(id);
  if (!template) return reject("unknownTemplate");
  const values = new Map(keywordToValue);
  if (keywordToValue.length !== template.keywordToHint.length) return reject("templateKeywords");
  const parts: string[] = [];
  for (const [keyword, hint] of template.keywordToHint) {
    const value = values.get(keyword) ?? "";
    // The bar separates the values in a description.
    if (value.includes("|") || !FITS[hint](value, state)) return reject("templateKeywords");
    parts.push(`${keyword}:${value}`);
  }
  return { name: `template:${id}`, description: parts.join("|") };
}

/** A day of the calendar, as `YYYYMMDD`. */
function isDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = /^(\d{4})(\d\d)(\d\d)$/.exec(text)?.map(Number) ?? [];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lengths = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  return day >= 1 && day <= (lengths[month - 1] ?? 0);
}
