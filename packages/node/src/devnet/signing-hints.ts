// A signature over the wrong bytes still recovers an address, only a random one.
import type { ExchangeState } from "@hl-replica/engine";
import {
  type Action,
  type Address,
  InputError,
  isL1Type,
  type SignedAction,
  signatureBytes,
  USER_SIGNED_TYPES,
  type WrittenAction,
} from "@hl-replica/protocol";
import { recoverAddress } from "../signers/recover.ts";
import { type Slip, signingSlips } from "./signing-slips.ts";

export interface SignerHint {
  /** Who meant to act, where that can be told. */
  readonly user: Address | undefined;
  readonly explanation: string;
}

export interface UnknownSigner {
  readonly signed: SignedAction<Action>;
  readonly written: WrittenAction;
  /** What the signature recovers. */
  readonly signer: Address | null;
}

/** Names the slip under which the signer is someone whom the chain knows. Each costs a recovery. */
export function explainUnknownSigner(
  state: ExchangeState,
  { signed, written, signer }: UnknownSigner,
  maxSlips: number,
): SignerHint {
  const agent = signer && agentAt(state, signer);
  if (agent && USER_SIGNED_TYPES.has(written.type)) {
    const explanation = `${signer} is an agent of ${agent.user}. An agent cannot sign ${written.type}; the user must.`;
    return { user: agent.user, explanation };
  }
  if (agent?.validUntil && agent.validUntil < state.time) {
    const [end, now] = [agent.validUntil, state.time].map((time) => new Date(time).toISOString());
    const explanation = `${signer} was an agent of ${agent.user} until ${end}, and chain time is ${now}. Approve an agent again.`;
    return { user: agent.user, explanation };
  }

  for (const slip of signingSlips(signed, written, state.chain).slice(0, maxSlips)) {
    const meant = signerUnder(slip, signed);
    const user = meant && (state.accounts.users.has(meant) ? meant : agentAt(state, meant)?.user);
    if (user) return { user, explanation: `${meant} ${slip.mistakes.join(" It also ")}` };
  }

  const { type } = written;
  if (isL1Type(type) && ("signatureChainId" in written || "hyperliquidChain" in written)) {
    const explanation = `${type} came with the fields of a user-signed action, but it is an L1 action. Sign the Agent struct that holds its hash, and leave out signatureChainId and hyperliquidChain.`;
    return { user: undefined, explanation };
  }
  const explanation = `If ${signer} is your address, it has no funds yet, or is an agent that was replaced or never approved. To fund it, POST {"type":"fund","user":"${signer}","usd":"1000"} to /dev. If it is not, other bytes were signed than were sent: compare the action, nonce, vaultAddress and expiresAfter.`;
  return { user: undefined, explanation };
}

/** An expired one too. */
function agentAt(
  { accounts }: ExchangeState,
  address: Address,
): ReturnType<ExchangeState["accounts"]["agents"]["at"]> {
  return accounts.agents.at(address, 0);
}

function signerUnder({ digest }: Slip, signed: SignedAction<Action>): Address | null {
  const signature = signatureBytes(signed.signature);
  try {
    return signature && recoverAddress(digest(), signature);
  } catch (error) {
    // A form that cannot be hashed was not signed.
    if (error instanceof InputError) return null;
    throw error;
  }
}
