import type { LaneOrder, LaneSum } from "./lanes.ts";
import { NobleSum } from "./noble-sum.ts";
import { loadKernel } from "./wasm-sum.ts";

export const MAX_ELEMENT_BYTES = 16 * 1024 * 1024;

const createWasmSum = loadKernel();

export const LTHASH_BACKEND: "wasm-simd" | "noble" = createWasmSum ? "wasm-simd" : "noble";

/** LtHash16: a hash of a multiset that is updated one element at a time, in any order. */
export class LtHash {
  readonly #sum: LaneSum;
  #elementCount = 0;
  #byteCount = 0;
  #lanes: Uint16Array | null = null;

  constructor(sum: LaneSum = createWasmSum?.() ?? new NobleSum()) {
    this.#sum = sum;
  }

  get elementCount(): number {
    return this.#elementCount;
  }

  get byteCount(): number {
    return this.#byteCount;
  }

  /** Adding `times` equal elements costs one expansion. */
  add(element: Uint8Array, order: LaneOrder, times = 1): void {
    this.#accumulate(element, times, order);
  }

  remove(element: Uint8Array, order: LaneOrder): void {
    this.#accumulate(element, -1, order);
  }

  /** The current lanes. The same array is returned until the next change. */
  lanes(): Readonly<Uint16Array> {
    this.#lanes ??= this.#sum.lanes();
    return this.#lanes;
  }

  #accumulate(element: Uint8Array, times: number, order: LaneOrder): void {
    if (element.length > MAX_ELEMENT_BYTES) {
      throw new RangeError(
        `An LtHash element has ${element.length} bytes; the limit is ${MAX_ELEMENT_BYTES}.`,
      );
    }
    this.#sum.accumulate(element, times, order);
    this.#elementCount += times;
    this.#byteCount += times * element.length;
    this.#lanes = null;
  }
}
