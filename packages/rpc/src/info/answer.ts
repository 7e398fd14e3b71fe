import { parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import type { Readers } from "../backend.ts";
import { notSupported, undeserializable } from "../http-error.ts";
import { MAINNET_INFO_TYPES } from "./mainnet-types.ts";
import { INFO_REQUESTS } from "./requests.ts";

const typed = z.object({ type: z.string() });

export function answerInfo(readers: Readers, body: unknown): unknown {
  const { type } = parseShape(typed, body);
  const request = INFO_REQUESTS.get(type);
  if (request) return request.answer(readers, body);
  if (MAINNET_INFO_TYPES.has(type)) throw notSupported(`the info request ${type}`);
  throw undeserializable(`no info request has the type ${type}`);
}
