declare module "secp256k1/bindings.js" {
  const bindings: {
    /** Throws if the signature recovers no key. */
    ecdsaRecover(
      signature: Uint8Array,
      recovery: number,
      digest: Uint8Array,
      compressed: boolean,
      output?: Uint8Array,
    ): Uint8Array;
    publicKeyCreate(key: Uint8Array, compressed: boolean): Uint8Array;
    ecdsaSign(digest: Uint8Array, key: Uint8Array): { signature: Uint8Array; recid: number };
  };
  export default bindings;
}
