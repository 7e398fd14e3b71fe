import type { ExchangeState } from "@hl-replica/engine";
import {
  type Action,
  type Address,
  type Chain,
  type Payload,
  type SignedAction,
  signatureBytes,
  signingDigest,
  USER_SIGNED_TYPES,
  type WrittenAction,
} from "@hl-replica/protocol";
import { recoverAddress } from "../signers/recover.ts";

/**
 * A signature over the wrong bytes still recovers an address, only a random one. This tries the
 * common slips, and names the one under which the signer is someone whom the chain knows.
 */
export function explainUnknownSigner(
  { accounts, chain, time }: ExchangeState,
  signed: SignedAction<Action>,
  written: WrittenAction,
): string {
  const signature = signatureBytes(signed.signature);
  const knownSigner = (payload: Payload, signedFor: Chain): Address | null => {
    const signer = signature && recoverAddress(signingDigest(payload, signedFor), signature);
    return signer && (accounts.users.has(signer) || accounts.agents.at(signer, time))
      ? signer
      : null;
  };

  if (USER_SIGNED_TYPES.has(written.type)) {
    if (knownSigner(signed, chain)) return `An agent cannot sign ${written.type}; the user must.`;
  } else {
    const otherChain = chain === "Mainnet" ? "Testnet" : "Mainnet";
    const onOtherChain = knownSigner(signed, otherChain);
    if (onOtherChain) {
      return `${onOtherChain} signed for ${otherChain}, but this chain is ${chain}. Change the client's setting, or start a devnet with --chain ${otherChain}.`;
    }
    const asWritten = knownSigner({ ...signed, action: written }, chain);
    if (asWritten) {
      return `${asWritten} signed the action as it was sent, but the node hashes its canonical form: fields in the documented order, no unknown field, no trailing zero in a price or size, and hex in lower case.`;
    }
  }
  return 'Either the wallet has no funds yet, or it signed other bytes. To fund it, POST {"type":"fund","user":"0x…","usd":"1000"} to /dev.';
}
