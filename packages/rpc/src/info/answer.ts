import { parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import { needsState, undeserializable } from "../http-error.ts";
import type { Service } from "../service.ts";
import { CHAIN_REQUESTS } from "./chain-requests.ts";
import { type InfoRequest, NO_STATE } from "./declare.ts";
import { HISTORY_REQUESTS } from "./history-requests.ts";
import { MARKET_REQUESTS } from "./market-requests.ts";
import { OFF_CHAIN_REQUESTS } from "./off-chain-requests.ts";
import { ORDER_REQUESTS } from "./order-requests.ts";
import { TOKEN_REQUESTS } from "./token-requests.ts";
import { USER_REQUESTS } from "./user-requests.ts";

/** Every `/info` type: its fields, its answer and its line in the reference. */
export const INFO_REQUESTS: ReadonlyMap<string, InfoRequest> = new Map(
  Object.entries({
    ...MARKET_REQUESTS,
    ...ORDER_REQUESTS,
    ...TOKEN_REQUESTS,
    ...USER_REQUESTS,
    ...CHAIN_REQUESTS,
    ...HISTORY_REQUESTS,
    ...OFF_CHAIN_REQUESTS,
  }),
);

const typed = z.object({ type: z.string() });

export function answerInfo(service: Service, body: unknown): Promise<unknown> {
  return answerFrom(INFO_REQUESTS, "/info", service, body);
}

export async function answerFrom(
  requests: ReadonlyMap<string, InfoRequest>,
  route: "/info" | "/explorer",
  { backend, upstream }: Service,
  body: unknown,
): Promise<unknown> {
  const { type } = parseShape(typed, body);
  const request = requests.get(type);
  if (!request && upstream) return upstream.forward(route, body);
  if (!request) throw undeserializable(`${route} has no request of the type ${type}`);
  let isEvmOnly = false;
  const answer = await backend.read((readers) => {
    isEvmOnly = readers.isEvmOnly ?? false;
    return isEvmOnly ? NO_STATE : request.answer(readers, body);
  });
  if (answer !== NO_STATE) return answer;
  if (upstream) return upstream.forward(route, body);
  throw needsState(`the request ${type}`, isEvmOnly);
}
