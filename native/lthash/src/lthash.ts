import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { EXPANSION_BYTES, LANE_COUNT, type LaneOrder, type LaneSum } from "./lanes.ts";
import { NobleSum } from "./noble-sum.ts";
import { loadKernel } from "./wasm-sum.ts";

export const MAX_ELEMENT_BYTES = 16 * 1024 * 1024;

const createWasmSum = loadKernel();

export const LTHASH_BACKEND: "wasm-simd" | "noble" = createWasmSum ? "wasm-simd" : "noble";

export interface SavedLtHash {
  readonly elementCount: number;
  readonly byteCount: number;
  /** In hex, each lane little-endian, whichever order the elements were read in. */
  readonly lanes: string;
}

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

  save(): SavedLtHash {
    const bytes = new DataView(new ArrayBuffer(EXPANSION_BYTES));
    for (const [lane, value] of this.lanes().entries()) bytes.setUint16(2 * lane, value, true);
    const lanes = bytesToHex(new Uint8Array(bytes.buffer));
    return { elementCount: this.#elementCount, byteCount: this.#byteCount, lanes };
  }

  /** Takes the place of all that was added before. */
  restore({ elementCount, byteCount, lanes }: SavedLtHash): void {
    const bytes = new DataView(hexToBytes(lanes).buffer);
    this.#sum.setLanes(
      new Uint16Array(LANE_COUNT).map((_, lane) => bytes.getUint16(2 * lane, true)),
    );
    this.#elementCount = elementCount;
    this.#byteCount = byteCount;
    this.#lanes = null;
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
