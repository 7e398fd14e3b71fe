import {
  type Action,
  type ActionSigners,
  type Address,
  factsOf,
  isDevnetAction,
  isValidatorAction,
  outerSigner,
  type Payload,
  type PlainAction,
  unwrapped,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { type Refusal, reject } from "../wording.ts";
import { checkMultiSig } from "./multi-sig.ts";
import { countExpired } from "./rate-limits.ts";

export type Authorization =
  | { readonly user: Address; readonly refusal: null }
  | { readonly user: Address | null; readonly refusal: Refusal };

type Envelope = Payload<unknown>;

/** Finds the user that an action acts for. If it may run, its nonce is used up. */
export function authorize(
  ctx: BlockContext,
  envelope: Envelope,
  signed: Action,
  signers: ActionSigners,
): Authorization {
  const signer = outerSigner(signers);
  if (signer === null) return refuse(null, reject("badSignature"));
  if (signed.type === "evmRawTx") return evmSenderOf(signers);
  const found = ownerOf(ctx, signed, signer, signers);
  const owner = ctx.guide === null ? found : ctx.guide.owner(found);
  if (owner.refusal) return owner;

  const action = unwrapped(signed);
  const { nonce, vaultAddress, expiresAfter } = envelope;
  // A guide can vouch for a sub-account whose master the state does not know.
  const target = owner !== found && owner.user === vaultAddress ? undefined : vaultAddress;
  const refusal =
    checkOwnFields(ctx, envelope, action) ?? checkOnBehalf(ctx, owner.user, target, action);
  if (refusal) return refuse(owner.user, refusal);
  const user = vaultAddress ?? owner.user;

  // Nonces and expiries come from the client's clock, which a devnet's time can be ahead of.
  const { accounts, clockLead } = ctx.state;
  const clientTime = ctx.now - clockLead;
  const window = { min: clientTime - ctx.rules.nonceMaxAge, max: ctx.now + ctx.rules.nonceMaxLead };
  const nonces = isValidatorAction(action.type) ? accounts.validatorNonces : accounts.nonces;
  if (expiresAfter !== undefined && expiresAfter < clientTime) {
    // It counts only if it uses its nonce, or anyone could send it again and again.
    if (accounts.hasRateLimits && !nonces.consume(signer, nonce, window)) {
      countExpired(accounts.profile(user), action);
    }
    return refuse(user, reject("expired"));
  }
  const nonceRefusal = nonces.consume(signer, nonce, window);
  return nonceRefusal ? refuse(user, nonceRefusal) : { user, refusal: null };
}

/** Only the transaction's own signature and nonce count, and its sender need not be a user. */
function evmSenderOf(signers: ActionSigners): Authorization {
  const user = typeof signers === "string" ? null : signers?.[1];
  return user ? { user, refusal: null } : refuse(null, reject("badEvmTx"));
}

/** The validator or user whose authority the signatures carry. */
function ownerOf(
  ctx: BlockContext,
  action: Action,
  signer: Address,
  signers: ActionSigners,
): Authorization {
  const { accounts, staking } = ctx.state;
  if (isValidatorAction(action.type)) {
    const founder = staking.founders.has(signer) ? signer : undefined;
    const user = isDevnetAction(action.type) ? founder : staking.votingWith(signer)?.address;
    return user ? { user, refusal: null } : refuse(null, reject("notValidator", signer));
  }
  if (action.type === "multiSig") {
    const refusal = checkMultiSig(ctx, action, signers);
    return refusal ? refuse(null, refusal) : { user: action.payload.multiSigUser, refusal: null };
  }

  const isUserSigned = "hyperliquidChain" in action;
  const needsOwnKey = factsOf(action.type)?.needsOwnKey;
  // Anyone can name an unfunded address as an agent, which must not take these actions from it.
  const isOwnKey = needsOwnKey && (accounts.users.has(signer) || staking.isActiveKey(signer));
  const agent = isUserSigned || isOwnKey ? undefined : accounts.agents.at(signer, ctx.now);
  const user = agent?.user ?? signer;
  // A profile has its id at hand, which spares reading the address.
  const profile = accounts.profiles.get(user);
  const isUser = profile ? accounts.users.placeOf(profile.id) >= 0 : accounts.users.has(user);
  if (!isOwnKey && !isUser) {
    return refuse(null, reject(isUserSigned ? "mustDeposit" : "unknownWallet", signer));
  }
  if (agent && needsOwnKey) return refuse(user, reject("notByAgent"));
  const needsMultiSig = user === signer && profile?.multiSig;
  return needsMultiSig ? refuse(user, reject("multiSigRequired")) : { user, refusal: null };
}

// A user-signed action's signature covers only its own fields, so the envelope must not add to them.
function checkOwnFields(
  { state }: BlockContext,
  envelope: Envelope,
  action: PlainAction,
): Refusal | null {
  if (action.type === "createVault" || action.type === "agentSendAsset") {
    return action.nonce === envelope.nonce ? null : reject("nonceMismatch");
  }
  if (!("hyperliquidChain" in action)) return null;
  if (action.hyperliquidChain !== state.chain) return reject("wrongChain");
  const signedNonce = "time" in action ? action.time : action.nonce;
  if (signedNonce !== envelope.nonce) return reject("nonceMismatch");
  return envelope.expiresAfter === undefined ? null : reject("userSignedExpiry");
}

function checkOnBehalf(
  { state: { accounts, vaults } }: BlockContext,
  owner: Address,
  target: Address | undefined,
  { type }: PlainAction,
): Refusal | null {
  if (target === undefined) return null;
  const vault = vaults.byAddress.get(target);
  const master = accounts.profiles.get(target)?.master;
  if (!vault && !master) return reject("unknownVault", target);
  if (vault && vault.leader !== owner) return reject("notLeader");
  if (master && master.user !== owner) return reject("notOwnSubAccount", target);

  const allowed = factsOf(type)?.onBehalfOf;
  const kind = vault ? "vault" : "subAccount";
  return allowed === "either" || allowed === kind ? null : reject("notOnBehalf", type);
}

function refuse(user: Address | null, refusal: Refusal): Authorization {
  return { user, refusal };
}
