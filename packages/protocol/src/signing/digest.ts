import { z } from "zod";
import { type WrittenAction, writtenAction } from "../actions/read-action.ts";
import type { Payload, Signature } from "../actions/signed-action.ts";
import { toHex } from "../ids/hex.ts";
import { address, type Chain, signature } from "../input/fields.ts";
import { parseShape } from "../input/json.ts";
import { l1ActionHash, l1Digest } from "./l1.ts";
import { USER_SIGNED_TYPES, type UserSignedType, userSignedDigest } from "./user-signed.ts";

const SEND_MULTI_SIG: UserSignedType = {
  name: "SendMultiSig",
  fields: { multiSigActionHash: "bytes32", nonce: "uint64" },
};

/** Whether the digest of such an action is the `agentDigest` of its `l1Bytes`. */
export function isL1Type(type: string): boolean {
  return type !== "multiSig" && !USER_SIGNED_TYPES.has(type);
}

/** The 32 bytes that an action's signature signs. Throws if a signed field is malformed. */
export function signingDigest(payload: Payload, chain: Chain): Uint8Array {
  const { action, nonce } = payload;
  if (action.type === "multiSig") {
    const actionHash = l1ActionHash({ ...payload, action: { ...action, type: undefined } });
    return userSignedDigest(SEND_MULTI_SIG, {
      signatureChainId: action.signatureChainId,
      hyperliquidChain: chain,
      multiSigActionHash: toHex(actionHash),
      nonce,
    });
  }
  const userSigned = USER_SIGNED_TYPES.get(action.type);
  return userSigned ? userSignedDigest(userSigned, action) : l1Digest(payload, chain);
}

const multiSig = z.object({
  signatures: z.array(signature),
  payload: z.object({ multiSigUser: address, outerSigner: address, action: writtenAction }),
});

/** The signatures inside a `multiSig` action, and the digest that each of them signs. */
export function innerSignatures(
  outer: Payload,
  chain: Chain,
): { digest: Uint8Array; signatures: Signature[] } {
  const { signatures, payload } = parseShape(multiSig, outer.action);
  const { multiSigUser, outerSigner, action } = payload;
  const userSigned = USER_SIGNED_TYPES.get(action.type);
  if (!userSigned) {
    const digest = l1Digest({ ...outer, action: [multiSigUser, outerSigner, action] }, chain);
    return { digest, signatures };
  }
  const type: UserSignedType = {
    name: userSigned.name,
    fields: { payloadMultiSigUser: "address", outerSigner: "address", ...userSigned.fields },
  };
  const message: WrittenAction = { ...action, payloadMultiSigUser: multiSigUser, outerSigner };
  return { digest: userSignedDigest(type, message), signatures };
}
