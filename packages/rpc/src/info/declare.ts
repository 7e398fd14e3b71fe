import { type ExchangeState, type Market, type Perps, perpNamed } from "@hl-replica/engine";
import { type Address, field, parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import { type EventReaders, hasState, type Readers } from "../backend.ts";
import { HttpError } from "../http-error.ts";

/** The answer of a request that needs account state, on a node that has none. */
export const NO_STATE = Symbol("no state");

export interface InfoRequest {
  readonly summary: string;
  readonly fields: Fields;
  readonly isMirrored: boolean;
  /** All that it takes from the state, it must take before its first `await`. */
  answer(readers: EventReaders, body: unknown): unknown;
}

type Fields = Readonly<Record<string, z.ZodType>>;
type Answer<F extends Fields, R> = (readers: R, request: z.output<z.ZodObject<F>>) => unknown;

/** A request that fills, order statuses and book diffs can answer. */
export function declareMirrored<F extends Fields>(
  summary: string,
  fields: F,
  answer: Answer<F, EventReaders>,
): InfoRequest {
  const schema = z.object(fields);
  return {
    summary,
    fields,
    isMirrored: true,
    answer: (readers, body) => answer(readers, parseShape(schema, body)),
  };
}

export function declare<F extends Fields>(
  summary: string,
  fields: F,
  answer: Answer<F, Readers>,
): InfoRequest {
  const request = declareMirrored(summary, fields, (readers, terms) =>
    hasState(readers) ? answer(readers, terms) : NO_STATE,
  );
  return { ...request, isMirrored: false };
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
