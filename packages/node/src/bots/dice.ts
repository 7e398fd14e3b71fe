import { createHash } from "node:crypto";

/** Random numbers that depend on the seed and their label alone, and not on what was drawn before. */
export class Dice {
  readonly #bytes: Buffer;
  #used = 0;

  constructor(seed: number, label: string) {
    this.#bytes = createHash("sha256").update(`${seed} ${label}`).digest();
  }

  /** Above 0 and below 1. There are eight. */
  uniform(): number {
    return (this.#bytes.readUInt32LE(4 * this.#used++) + 0.5) / 2 ** 32;
  }

  /** With mean 0 and deviation 1. It uses two. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
