import type { Market } from "@hl-replica/engine";
import { parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import type { Readers } from "../backend.ts";
import { HttpError } from "../http-error.ts";

export interface InfoRequest {
  readonly summary: string;
  readonly fields: Readonly<Record<string, z.ZodType>>;
  answer(readers: Readers, body: unknown): unknown;
}

export function declare<Fields extends Record<string, z.ZodType>>(
  summary: string,
  fields: Fields,
  answer: (readers: Readers, request: z.output<z.ZodObject<Fields>>) => unknown,
): InfoRequest {
  const schema = z.object(fields);
  return { summary, fields, answer: (readers, body) => answer(readers, parseShape(schema, body)) };
}

/** Mainnet's answer to a well-formed request for something that does not exist. */
export function serverNull(cause: string): HttpError {
  return new HttpError(500, null, cause);
}

export function marketOf({ state }: Readers, coin: string): Market {
  const market = state.perps.marketOf(coin);
  if (!market) throw serverNull("there is no perp of that name");
  return market;
}

/** Only the main dex, whose name is empty, exists. */
export const dex = z
  .string()
  .nullish()
  .transform((name) => {
    if (name) throw serverNull("there is no dex of that name");
  });
