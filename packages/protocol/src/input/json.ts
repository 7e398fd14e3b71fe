import { isInteger, parse as parseLossless, stringify as stringifyLossless } from "lossless-json";
import type { z } from "zod";
import { InputError, messageOf } from "./input-error.ts";

const MAX_JSON_DEPTH = 32;

/** Parses JSON of bounded depth. An integer that a double cannot hold becomes a bigint. */
export function parseJson(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return holdsWideNumber(value, 0) ? parseLossless(text, null, readNumber) : value;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("badJson", `not valid JSON${lineOf(text, error)} (${messageOf(error)})`);
  }
}

function lineOf(text: string, error: unknown): string {
  const position = /at position (\d+)/.exec(messageOf(error))?.[1];
  if (position === undefined || !text.includes("\n")) return "";
  return ` in line ${text.slice(0, Number(position)).split("\n").length}`;
}

/** The inverse of `parseJson`. */
export function stringifyJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // JSON.stringify refuses a bigint, which is too rare to search for first.
    return stringifyLossless(value) ?? "null";
  }
}

function readNumber(text: string): number | bigint {
  const value = Number(text);
  return isInteger(text) && !Number.isSafeInteger(value) ? BigInt(text) : value;
}

function holdsWideNumber(value: unknown, depth: number): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object" || value === null) return false;
  if (depth === MAX_JSON_DEPTH) {
    throw new InputError("tooLarge", `the JSON nests deeper than ${MAX_JSON_DEPTH} levels`);
  }
  let found = false;
  // It meets every value of every file, so it makes no list of children and no call for a text.
  if (isRecord(value)) {
    for (const key in value) {
      const child = value[key];
      if (typeof child !== "string" && holdsWideNumber(child, depth + 1)) found = true;
    }
  } else if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      if (holdsWideNumber(value[at], depth + 1)) found = true;
    }
  }
  return found;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Parses `value`, or throws an input error that names the first field at fault. */
export function parseShape<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  if (!result.error.issues.some(isUnknownKey)) {
    throw new InputError("badShape", describeFault(result.error));
  }
  // Only a parser that is given an error map shows which object has refused the key.
  const { issues } = schema.safeParse(value, { error: withKnownKeys }).error ?? result.error;
  // A misspelt key shows first as one that is missing, so both are told.
  const told = [...new Set([issues[0], issues.find(isUnknownKey)])];
  throw new InputError("badShape", told.map(describeIssue).join(". "));
}

function isUnknownKey({ code }: z.core.$ZodIssue): boolean {
  return code === "unrecognized_keys";
}

const withKnownKeys: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== "unrecognized_keys") return undefined;
  const shape: unknown = issue.inst && Reflect.get(issue.inst, "shape");
  if (!isRecord(shape)) return undefined;
  const unknown = JSON.stringify(issue.keys[0]);
  return `Unrecognized key: ${unknown}. Remove it, or use one of ${Object.keys(shape).join(", ")}`;
};

export function describeFault({ issues: [issue] }: z.ZodError): string {
  return describeIssue(issue);
}

function describeIssue(issue: z.core.$ZodIssue | undefined): string {
  const path = issue?.path.map(String).join(".");
  return `${path ? `${path}: ` : ""}${issue?.message}`;
}
