// The common ways of signing other bytes than the node hashes.
import {
  type Action,
  agentDigestIn,
  type Chain,
  isL1Type,
  isRecord,
  l1Bytes,
  l1Digest,
  type Payload,
  signingDigest,
  stringifyJson,
  type WrittenAction,
} from "@hl-replica/protocol";

export interface Slip {
  /** Each is a sentence, less the signer that it begins with. */
  readonly mistakes: readonly string[];
  /** What a client would have signed that made them. */
  readonly digest: () => Uint8Array;
}

/** What was signed, if these mistakes were made. */
interface Reading {
  readonly payload: Payload;
  readonly chain: Chain;
  readonly mistakes: readonly string[];
}

/** Arbitrum, HyperEVM and their testnets, Ethereum, and the ids of local chains. */
const WALLET_CHAIN_IDS = [421614n, 42161n, 998n, 999n, 1n, 1337n, 31337n];
const MAX_QUOTED_CHARS = 80;

/** The likeliest first. There are at most 28. */
export function signingSlips(
  signed: Payload<Action>,
  written: WrittenAction,
  chain: Chain,
): Slip[] {
  const right: Reading = { payload: signed, chain, mistakes: [] };
  const isUserSigned = "hyperliquidChain" in signed.action;
  const steps = isUserSigned
    ? [otherHyperliquidChain, asWritten(written)]
    : [otherChain, asWritten(written), without("vaultAddress"), without("expiresAfter")];
  // Mistakes come together, so each step is tried on top of every combination of those before.
  const readings = [right];
  for (const step of steps) readings.push(...readings.flatMap((reading) => step(reading) ?? []));

  const slips = readings.slice(1).map(slipOf);
  if (isL1Type(written.type)) return [...slips, ...otherAgentDomains(right)];
  const schemes = isUserSigned ? asL1Action(right, written) : [];
  return [...slips, ...schemes, ...otherSignatureChainIds(right)];
}

function slipOf({ payload, chain, mistakes }: Reading): Slip {
  return { mistakes, digest: () => signingDigest(payload, chain) };
}

function changed(reading: Reading, change: Partial<Payload>, mistake: string): Reading {
  const { payload, chain, mistakes } = reading;
  return { payload: { ...payload, ...change }, chain, mistakes: [...mistakes, mistake] };
}

function opposite(chain: unknown): Chain {
  return chain === "Mainnet" ? "Testnet" : "Mainnet";
}

export function chainRemedy(chain: Chain): string {
  return `Change the client's setting, or start a devnet with --chain ${opposite(chain)}.`;
}

function otherChain(reading: Reading): Reading {
  const chain = opposite(reading.chain);
  const mistake = `signed for ${chain}, but this chain is ${reading.chain}. ${chainRemedy(reading.chain)}`;
  return { ...changed(reading, {}, mistake), chain };
}

function otherHyperliquidChain(reading: Reading): Reading {
  const { action } = reading.payload;
  const hyperliquidChain = opposite(action.hyperliquidChain);
  const mistake = `signed the hyperliquidChain ${hyperliquidChain}, but sent ${action.hyperliquidChain}. Both must be ${reading.chain}.`;
  return changed(reading, { action: { ...action, hyperliquidChain } }, mistake);
}

function asWritten(written: WrittenAction): (reading: Reading) => Reading | null {
  return (reading) => {
    const difference = firstDifference(written, reading.payload.action, "action");
    const mistake = `signed the action as it was sent, but the node hashes its canonical form: fields in the documented order, no unknown field, no trailing zero in a price or size, and hex in lower case. Here, ${difference}.`;
    return difference === null ? null : changed(reading, { action: written }, mistake);
  };
}

function without(key: "vaultAddress" | "expiresAfter"): (reading: Reading) => Reading | null {
  return (reading) => {
    if (reading.payload[key] === undefined) return null;
    const mistake = `left ${key} out of the hash, but sent it. Give it to the signing function too.`;
    return changed(reading, { [key]: undefined }, mistake);
  };
}

function otherAgentDomains({ payload, chain }: Reading): Slip[] {
  const remedy = "An L1 action is always signed in the domain Exchange, with the chainId 1337.";
  const slip = (name: string, chainId: bigint, mistake: string): Slip => ({
    mistakes: [`${mistake} ${remedy}`],
    digest: () => agentDigestIn({ name, chainId }, l1Bytes(payload), chain),
  });
  const ids = WALLET_CHAIN_IDS.filter((id) => id !== 1337n);
  const asUserSigned = `signed ${payload.action.type} in the domain of user-signed actions.`;
  return [
    ...ids.map((id) => slip("Exchange", id, `signed with the chainId ${id}.`)),
    ...WALLET_CHAIN_IDS.map((id) => slip("HyperliquidSignTransaction", id, asUserSigned)),
  ];
}

function asL1Action({ payload, chain }: Reading, written: WrittenAction): Slip[] {
  const { signatureChainId: _id, hyperliquidChain: _chain, ...ownFields } = written;
  const mistake = `signed ${written.type} as an L1 action, but it is user-signed: sign its fields as EIP-712 typed data, in the domain HyperliquidSignTransaction.`;
  return [chain, opposite(chain)].flatMap((signedFor) =>
    [written, payload.action, ownFields].map((action) => ({
      mistakes: [mistake],
      digest: () => l1Digest({ ...payload, action }, signedFor),
    })),
  );
}

function otherSignatureChainIds(reading: Reading): Slip[] {
  const { action } = reading.payload;
  return WALLET_CHAIN_IDS.map((id) => {
    const signatureChainId = `0x${id.toString(16)}`;
    const mistake = `signed with the chainId ${id} (${signatureChainId}), but sent the signatureChainId ${action.signatureChainId}. Any id will do if both are the same.`;
    return slipOf(changed(reading, { action: { ...action, signatureChainId } }, mistake));
  });
}

/** In words, or null if the two would be packed alike. */
function firstDifference(sent: unknown, canonical: unknown, path: string): string | null {
  if (!isNested(sent) || !isNested(canonical)) {
    return sent === canonical ? null : `${path} is ${quoted(sent)} and not ${quoted(canonical)}`;
  }
  const keys = Object.keys(canonical).filter((key) => canonical[key] !== undefined);
  const extra = Object.keys(sent).find((key) => !keys.includes(key));
  if (extra !== undefined) return `${path} must not have ${quoted(extra)}`;
  for (const key of keys) {
    const difference = firstDifference(sent[key], canonical[key], `${path}.${key}`);
    if (difference !== null) return difference;
  }
  const isInOrder = Object.keys(sent).every((key, at) => key === keys[at]);
  return isInOrder ? null : `the fields of ${path} must come in the order ${keys.join(", ")}`;
}

function isNested(value: unknown): value is Record<string, unknown> {
  return isRecord(value) || Array.isArray(value);
}

function quoted(value: unknown): string {
  return value === undefined ? "missing" : stringifyJson(value).slice(0, MAX_QUOTED_CHARS);
}
