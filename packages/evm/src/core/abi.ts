import { type Hex, lowerCase } from "@hl-replica/protocol";
import * as AbiParameters from "ox/AbiParameters";

/** A list of Solidity types, such as `"address, uint64"`. */
export class AbiList {
  readonly #types: AbiParameters.AbiParameters;

  constructor(types: string) {
    this.#types = types === "" ? [] : AbiParameters.from(types);
  }

  /** Null if a value does not fit its type. */
  encode(values: readonly unknown[]): Hex | null {
    try {
      return lowerCase(AbiParameters.encode(this.#types, values));
    } catch {
      return null;
    }
  }

  /**
   * Null unless the data begins with the canonical encoding of such values. Addresses are in lower
   * case, and integers of more than 48 bits are bigints.
   */
  decode(data: Hex): readonly unknown[] | null {
    if (this.#types.length === 0) return [];
    try {
      const values = AbiParameters.decode(this.#types, data, { checksumAddress: false });
      const again = this.encode(values);
      return again !== null && data.startsWith(again) ? values : null;
    } catch {
      return null;
    }
  }
}
