import { reject } from "@hl-replica/engine";
import {
  isRecord,
  isValidatorAction,
  parseShape,
  readSubmittedAction,
  UNSUPPORTED_SPOT_DEPLOY_VARIANTS,
  UNSUPPORTED_TYPES,
  writtenSignedAction,
} from "@hl-replica/protocol";
import { clientFault, notSupported, undeserializable } from "./http-error.ts";
import type { Service } from "./service.ts";

export async function answerExchange(service: Service, body: unknown): Promise<unknown> {
  try {
    return await submit(service, body);
  } catch (error) {
    const refusal = clientFault(error, false);
    if (refusal?.status === 422 && service.backend.control) {
      const type = isRecord(body) && isRecord(body.action) ? body.action.type : null;
      const actionType = typeof type === "string" ? type : "";
      const answer = refusal.body ?? "";
      service.backend.explanations?.add({ actionType, answer, explanation: refusal.message });
    }
    throw error;
  }
}

/** What the engine cannot execute is refused here, so it never enters a block. */
async function submit({ backend, upstream }: Service, body: unknown): Promise<unknown> {
  const request = parseShape(writtenSignedAction, body);
  if (!backend.submit) {
    if (upstream) return upstream.forward("/exchange", body);
    throw notSupported("without --forward, a follower or a mirror takes no actions");
  }
  const { type } = request.action;
  if (isValidatorAction(type)) throw undeserializable(`${type} is not taken from clients`);

  const action = readSubmittedAction(request.action);
  if (action.type === "unsupported") {
    const variant = UNSUPPORTED_SPOT_DEPLOY_VARIANTS.find((name) => name in request.action);
    if (type === "spotDeploy" && variant) return reject("unsupported", `${variant} of spotDeploy`);
    if (action.reason !== "type") throw undeserializable(action.detail);
    if (!UNSUPPORTED_TYPES.has(type)) throw undeserializable(`no action has the type ${type}`);
    return reject("unsupported", `the action ${type}`);
  }
  return backend.submit({ ...request, action }, request.action);
}
