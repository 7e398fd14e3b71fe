// What a response says of each thing that was asked, and the class under which that is counted.
import { isRecord, type RecordedAction } from "@hl-replica/protocol";

const MAX_CLASS_LENGTH = 160;
const MAX_CACHED_TEXTS = 4096;

/** In the place of a status that the other side's batch does not have. */
const NO_STATUS = "(no status)";

/** The statuses of a batch, or null for any other response. */
export function statusesOf({ response }: RecordedAction["res"]): readonly unknown[] | null {
  const data = isRecord(response) ? response.data : null;
  return isRecord(data) && Array.isArray(data.statuses) ? data.statuses : null;
}

/** A batch's statuses, or else the one outcome of the action in the form of a status. */
export function outcomesOf(res: RecordedAction["res"]): readonly unknown[] {
  const { status, response } = res;
  if (status === "err") return [{ error: response }];
  const statuses = statusesOf(res);
  if (statuses) return statuses.length > 0 ? statuses : ["ok"];
  const data = isRecord(response) ? response.data : null;
  if (!isRecord(data)) return ["ok"];
  return [data.status ?? ("error" in data ? data : "ok")];
}

export function errorIn(outcome: unknown): string | null {
  if (!isRecord(outcome) || outcome.error === undefined) return null;
  return typeof outcome.error === "string" ? outcome.error : "";
}

const classes = new Map<string, string>();

/** An error's wording without its particulars, or a success's name in parentheses. */
export function classOf(outcome: unknown): string {
  if (outcome === undefined) return NO_STATUS;
  const error = errorIn(outcome);
  if (error === null) return successClass(outcome);
  let found = classes.get(error);
  if (found === undefined) {
    found = errorClass(error);
    if (classes.size === MAX_CACHED_TEXTS) classes.clear();
    if (error.length <= MAX_CLASS_LENGTH) classes.set(error, found);
  }
  return found;
}

function successClass(outcome: unknown): string {
  if (outcome === "ok") return "(ok)";
  if (outcome === "success") return "(success)";
  if (!isRecord(outcome)) return `(${String(outcome).slice(0, MAX_CLASS_LENGTH)})`;
  if (outcome.resting) return "(resting)";
  return `(${Object.keys(outcome)[0]?.slice(0, MAX_CLASS_LENGTH) ?? ""})`;
}

const TERMS = /HIP-\d|\b(?:TP|SL|TWAP|API|EVM|IOC|ALO|GTC|L1|USD)\b/;
const HEX = /0x[0-9a-fA-F]+/;
const COIN = /\b(?:[a-z]{1,6}:)?k?[A-Z][A-Z0-9]+(?:\/[A-Z][A-Z0-9]+)?\b|(?<![\w.])[@#]\d+/;
const NUMBER = /(?:(?<!\w)-)?\d+(?:[.,]\d+)*(?:e[+-]?\d+)?/;
const PARTICULARS = new RegExp(
  `(${TERMS.source})|(${HEX.source})|(${COIN.source})|${NUMBER.source}`,
  "g",
);

export function errorClass(text: string): string {
  const general = text.slice(0, 4 * MAX_CLASS_LENGTH).replace(PARTICULARS, (_, term, hex, coin) => {
    if (term) return term;
    if (hex) return "0x…";
    return coin ? "COIN" : "N";
  });
  return general.replace(/ asset=N$/, "").slice(0, MAX_CLASS_LENGTH) || "(error without a text)";
}
