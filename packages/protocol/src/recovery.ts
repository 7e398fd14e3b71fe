// What a thread needs to recover signers. It loads no schema, so such a thread starts quickly.
export type { Address } from "./ids/hex.ts";
export type { Chain } from "./input/fields.ts";
export { agentDigest } from "./signing/agent.ts";
export { publicKeyAddress, recoverKeyWithNoble } from "./signing/ecdsa.ts";
