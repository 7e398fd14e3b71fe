export { keccak256 } from "./keccak.ts";
export { IS_PURE_JS } from "./kernel.ts";
export { type Claim, KeyTables, MAX_KEY_TABLES, SIGNED_DIGEST_BYTES } from "./key-tables.ts";
