import { keccak256 } from "@hl-replica/crypto";
import type { Chain } from "../input/fields.ts";
import { domainSeparator, hashText, typedDataDigest, typeHash } from "./typed-data.ts";

const DOMAIN = domainSeparator("Exchange", 1337n);
const AGENT_TYPE = typeHash("Agent", { source: "string", connectionId: "bytes32" });

const agentFrom = (source: string): Uint8Array =>
  Uint8Array.of(...AGENT_TYPE, ...hashText(source), ...new Uint8Array(32));
const AGENTS: Record<Chain, Uint8Array> = { Mainnet: agentFrom("a"), Testnet: agentFrom("b") };

/** An L1 action is signed as a struct `Agent`, whose `connectionId` is the hash of its bytes. */
export function agentDigest(l1Bytes: Uint8Array, chain: Chain): Uint8Array {
  return typedDataDigest(DOMAIN, hashAgent(l1Bytes, chain));
}

/** What a client signs that takes the wrong domain for that struct. */
export function agentDigestIn(
  { name, chainId }: { readonly name: string; readonly chainId: bigint },
  l1Bytes: Uint8Array,
  chain: Chain,
): Uint8Array {
  return typedDataDigest(domainSeparator(name, chainId), hashAgent(l1Bytes, chain));
}

function hashAgent(l1Bytes: Uint8Array, chain: Chain): Uint8Array {
  const agent = AGENTS[chain];
  agent.set(keccak256(l1Bytes), 64);
  return keccak256(agent);
}
