import { type ExchangeState, type Market, type Perps, perpNamed } from "@hl-replica/engine";
import { type Address, field, parseShape } from "@hl-replica/protocol";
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

/** A request whose one field is `user`. */
export function declareForUser(
  summary: string,
  view: (state: ExchangeState, user: Address) => unknown,
): InfoRequest {
  return declare(summary, { user: field.address }, ({ state }, { user }) => view(state, user));
}

/** Mainnet's answer to a well-formed request for something that does not exist. */
export function serverNull(cause: string): HttpError {
  return new HttpError(500, null, cause);
}

export function marketOf({ state }: Readers, coin: string): Market {
  const market = perpNamed(state, coin);
  if (!market) throw serverNull("there is no perp of that name");
  return market;
}

/** Left out, or empty, for the main dex. */
export const dex = z.string().nullish();

export function dexOf({ state }: Readers, request: { dex?: string | null | undefined }): Perps {
  const found = state.dexes.named(request.dex ?? "");
  if (!found) throw serverNull("there is no dex of that name");
  return found;
}
