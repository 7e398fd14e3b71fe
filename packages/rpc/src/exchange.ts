import { missingFeature, reject } from "@hl-replica/engine";
import {
  type ActionResponse,
  isValidatorAction,
  parseShape,
  readSubmittedAction,
  type SignedAction,
  UNSUPPORTED_SPOT_DEPLOY_VARIANTS,
  UNSUPPORTED_TYPES,
  type WrittenAction,
  writtenSignedAction,
} from "@hl-replica/protocol";
import type { Backend } from "./backend.ts";
import { undeserializable } from "./http-error.ts";

export function readExchangeRequest(body: unknown): SignedAction<WrittenAction> {
  return parseShape(writtenSignedAction, body);
}

/** What the engine cannot execute is refused here, so it never enters a block. */
export async function answerExchange(
  backend: Backend,
  request: SignedAction<WrittenAction>,
): Promise<ActionResponse> {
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
  const missing = missingFeature(action);
  if (missing) return reject("unsupported", missing);
  return backend.submit({ ...request, action }, request.action);
}
