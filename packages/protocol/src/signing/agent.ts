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
  const agent = AGENTS[chain];
  agent.set(keccak256(l1Bytes), 64);
  return typedDataDigest(DOMAIN, keccak256(agent));
}
