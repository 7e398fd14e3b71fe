import { parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import type { Readers } from "../backend.ts";
import { notSupported, undeserializable } from "../http-error.ts";
import { CHAIN_REQUESTS } from "./chain-requests.ts";
import type { InfoRequest } from "./declare.ts";
import { HISTORY_REQUESTS } from "./history-requests.ts";
import { MAINNET_INFO_TYPES } from "./mainnet-types.ts";
import { MARKET_REQUESTS } from "./market-requests.ts";
import { TOKEN_REQUESTS } from "./token-requests.ts";
import { USER_REQUESTS } from "./user-requests.ts";

/** Every `/info` type that is served: its fields, its answer and its line in the reference. */
export const INFO_REQUESTS: ReadonlyMap<string, InfoRequest> = new Map(
  Object.entries({
    ...MARKET_REQUESTS,
    ...TOKEN_REQUESTS,
    ...USER_REQUESTS,
    ...CHAIN_REQUESTS,
    ...HISTORY_REQUESTS,
  }),
);

const typed = z.object({ type: z.string() });

export function answerInfo(readers: Readers, body: unknown): unknown {
  const { type } = parseShape(typed, body);
  const request = INFO_REQUESTS.get(type);
  if (request) return request.answer(readers, body);
  if (MAINNET_INFO_TYPES.has(type)) throw notSupported(`the info request ${type}`);
  throw undeserializable(`no info request has the type ${type}`);
}
