import { z } from "zod";
import type { Millis } from "../amounts/units.ts";

const PATTERN = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?$/;

/** The node's form of a time: UTC with up to nine decimals and no zone. */
export const timeText = z
  .string()
  .refine(
    (text) => PATTERN.test(text) && timeToMillis(text) >= 0,
    "expected a UTC time such as 2026-05-05T17:00:00.123456789",
  );

export function timeToMillis(text: string): Millis {
  return Date.parse(`${text.slice(0, 19)}.${text.slice(20, 23).padEnd(3, "0")}Z`);
}

export function millisToTime(time: Millis): string {
  return `${new Date(time).toISOString().slice(0, -1)}000000`;
}
