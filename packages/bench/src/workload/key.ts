import { bindings } from "@hl-replica/node/recover";
import {
  type Address,
  derivedId,
  fromHex,
  privateKeyAddress,
  type Signature,
  signDigest,
  toHex,
  toQuantity,
} from "@hl-replica/protocol";

/** A key that follows from its name, so it guards nothing. */
export class Key {
  readonly address: Address;
  readonly #secret: Uint8Array;

  constructor(name: string) {
    this.#secret = fromHex(derivedId(`workload key ${name}`, 32));
    this.address = privateKeyAddress(this.#secret);
  }

  sign(digest: Uint8Array): Signature {
    if (!bindings) return signDigest(digest, this.#secret);
    const { signature, recid } = bindings.ecdsaSign(digest, this.#secret);
    const word = (at: number) => toQuantity(BigInt(toHex(signature.subarray(at, at + 32))));
    return { r: word(0), s: word(32), v: 27 + recid };
  }
}
