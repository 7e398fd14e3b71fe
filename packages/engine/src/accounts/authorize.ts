import { type Action, type Address, isValidatorAction, type Payload } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { type Refusal, reject } from "../wording.ts";

export type Authorization =
  | { readonly user: Address; readonly refusal: null }
  | { readonly user: Address | null; readonly refusal: Refusal };

type Envelope = Payload<unknown>;
type UserSignedAction = Extract<Action, { hyperliquidChain: string }>;

/** Finds the user that an action acts for. If it may run, its nonce is used up. */
export function authorize(
  ctx: BlockContext,
  envelope: Envelope,
  action: Action,
  signer: Address | null,
): Authorization {
  const { users, agents, nonces, validators, validatorNonces } = ctx.state.accounts;
  if (signer === null) return refuse(null, reject("badSignature"));

  let user = signer;
  if (isValidatorAction(action.type)) {
    if (!validators.has(signer)) return refuse(null, reject("notValidator", signer));
  } else if ("hyperliquidChain" in action) {
    if (!users.has(signer)) return refuse(null, reject("mustDeposit", signer));
    const refusal = checkUserSigned(ctx, envelope, action);
    if (refusal) return refuse(user, refusal);
  } else {
    user = agents.at(signer, ctx.now)?.user ?? signer;
    if (!users.has(user)) return refuse(null, reject("unknownWallet", signer));
  }

  const { nonce, vaultAddress, expiresAfter } = envelope;
  if (vaultAddress !== undefined) return refuse(user, reject("unknownVault", vaultAddress));
  // Nonces and expiries come from the client's clock, which a devnet's time can be ahead of.
  const clientTime = ctx.now - ctx.state.clockLead;
  if (expiresAfter !== undefined && expiresAfter < clientTime)
    return refuse(user, reject("expired"));

  const window = { min: clientTime - ctx.rules.nonceMaxAge, max: ctx.now + ctx.rules.nonceMaxLead };
  const used = isValidatorAction(action.type) ? validatorNonces : nonces;
  const refusal = used.consume(signer, nonce, window);
  return refusal ? refuse(user, refusal) : { user, refusal: null };
}

// The signature covers only the action's own fields, so the envelope must not add to them.
function checkUserSigned(
  { state }: BlockContext,
  envelope: Envelope,
  action: UserSignedAction,
): Refusal | null {
  if (action.hyperliquidChain !== state.chain) return reject("wrongChain");
  const signedNonce = "time" in action ? action.time : action.nonce;
  if (signedNonce !== envelope.nonce) return reject("nonceMismatch");
  return envelope.expiresAfter === undefined ? null : reject("userSignedExpiry");
}

function refuse(user: Address | null, refusal: Refusal): Authorization {
  return { user, refusal };
}
