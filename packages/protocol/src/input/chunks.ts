/** Takes bytes from a stream by count, wherever its chunks are cut. */
export class ChunkReader {
  /** How many bytes have been taken. */
  position = 0;
  readonly #chunks: AsyncGenerator<Uint8Array, void>;
  readonly #held: Uint8Array[] = [];
  #heldBytes = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = (async function* () {
      yield* chunks;
    })();
  }

  /** Fewer bytes only at the end of the stream. They stay to be taken. */
  async peek(length: number): Promise<Buffer> {
    await this.#hold(length);
    return Buffer.concat(this.#held, Math.min(length, this.#heldBytes));
  }

  /** Fewer bytes only at the end of the stream. */
  async read(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    await this.skip(bytes.length);
    return bytes;
  }

  /** Returns false, and takes nothing, if the stream has too few bytes to fill the target. */
  async fill(target: Uint8Array): Promise<boolean> {
    if (!(await this.#hold(target.length))) return false;
    for (let at = 0; at < target.length; ) {
      const part = this.#take(target.length - at);
      target.set(part, at);
      at += part.length;
    }
    return true;
  }

  /** Returns false if the stream ends first. */
  async skip(length: number): Promise<boolean> {
    for (let left = length; left > 0; left -= this.#take(left).length) {
      if (!(await this.#hold(1))) return false;
    }
    return true;
  }

  async *rest(): AsyncGenerator<Uint8Array> {
    while (await this.#hold(1)) yield this.#take(Infinity);
  }

  async close(): Promise<void> {
    await this.#chunks.return();
  }

  async #hold(length: number): Promise<boolean> {
    while (this.#heldBytes < length) {
      const next = await this.#chunks.next();
      if (next.done) return false;
      this.#held.push(next.value);
      this.#heldBytes += next.value.length;
    }
    return true;
  }

  #take(maxLength: number): Uint8Array {
    const chunk = this.#held.shift() ?? new Uint8Array();
    if (chunk.length > maxLength) this.#held.unshift(chunk.subarray(maxLength));
    const part = chunk.subarray(0, maxLength);
    this.#heldBytes -= part.length;
    this.position += part.length;
    return part;
  }
}

/** The next item is already being made while the consumer works on this one. */
export async function* oneAhead<Item>(items: AsyncGenerator<Item>): AsyncGenerator<Item> {
  try {
    for (let next = await items.next(); !next.done; ) {
      const coming = items.next();
      // If the consumer stops early, nobody awaits it.
      coming.catch(() => {});
      yield next.value;
      next = await coming;
    }
  } finally {
    await items.return(undefined);
  }
}
