import {
  type ActionOf,
  type ActionResponse,
  type ActionSigners,
  type Address,
  field,
  InputError,
  MAX_MULTI_SIG_SIGNERS,
  parseJson,
  parseShape,
} from "@hl-replica/protocol";
import { z } from "zod";
import type { BlockContext } from "../block/context.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import type { MultiSig } from "./profile.ts";

/** Why these signers may not act for the multi-sig user. */
export function checkMultiSig(
  { state: { accounts }, now }: BlockContext,
  { payload }: ActionOf<"multiSig">,
  signers: ActionSigners,
): Refusal | null {
  const [outer, ...inner] = typeof signers === "string" ? [signers] : (signers ?? []);
  // The inner signatures name the outer signer, whose nonce is all that stops a replay.
  if (outer !== payload.outerSigner) return reject("multiSigOuter");
  const multiSig = accounts.profiles.get(payload.multiSigUser)?.multiSig;
  // An authorized user can also be somebody's agent.
  const agent = multiSig?.authorizedUsers.includes(outer) ? null : accounts.agents.at(outer, now);
  const leader = agent?.user ?? outer;
  if (!accounts.users.has(leader)) return reject("multiSigOuterUnknown");
  if (!multiSig) return reject("notMultiSig");

  const { authorizedUsers, threshold } = multiSig;
  if (!authorizedUsers.includes(leader)) return reject("multiSigOuter");
  if (inner.some((signer) => !signer || !authorizedUsers.includes(signer))) {
    return reject("multiSigInner");
  }
  return new Set(inner).size < threshold ? reject("thresholdNotMet") : null;
}

export function convertToMultiSigUser(
  { state: { accounts, vaults } }: BlockContext,
  user: Address,
  action: ActionOf<"convertToMultiSigUser">,
): ActionResponse {
  const profile = accounts.profile(user);
  const config = readSigners(action.signers);
  if (config === undefined) return reject("multiSigSigners");
  if (config === null || config.authorizedUsers.length === 0) {
    if (!profile.multiSig) return reject("notMultiSig");
    profile.multiSig = null;
    return OK;
  }

  const { threshold } = config;
  const authorizedUsers = [...new Set(config.authorizedUsers)].sort();
  const hasKey = (signer: Address): boolean =>
    accounts.users.has(signer) && !accounts.peek(signer).master && !vaults.byAddress.has(signer);
  if (authorizedUsers.length > MAX_MULTI_SIG_SIGNERS) return reject("tooManySigners");
  if (threshold < 1 || threshold > authorizedUsers.length) return reject("invalidThreshold");
  if (authorizedUsers.includes(user)) return reject("selfAsSigner");
  if (!authorizedUsers.every(hasKey)) return reject("signerUnknown");

  // The single key approved these agents, and must not go on acting through them.
  if (!profile.multiSig) accounts.agents.removeAllOf(user);
  profile.multiSig = { authorizedUsers, threshold };
  return OK;
}

const signersText = z
  .object({ authorizedUsers: z.array(field.address), threshold: field.uint })
  .nullable();

/** Undefined if the text is malformed. */
function readSigners(text: string): MultiSig | null | undefined {
  try {
    return parseShape(signersText, parseJson(text));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
