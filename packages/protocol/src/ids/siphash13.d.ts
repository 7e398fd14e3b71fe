// The package ships TypeScript source that fails strict checks, so tsconfig.json points here.
declare const SipHash13: {
  /** The high and low 32 bits of the hash. */
  hash(key: readonly number[], message: Uint8Array): { h: number; l: number };
};
export default SipHash13;
