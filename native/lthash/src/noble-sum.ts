import { blake3 } from "@noble/hashes/blake3.js";
import { EXPANSION_BYTES, LANE_COUNT, type LaneOrder, type LaneSum } from "./lanes.ts";

/** The slow, obvious sum: the kernel's oracle, and the fallback where WASM SIMD is missing. */
export class NobleSum implements LaneSum {
  readonly #lanes = new Uint16Array(LANE_COUNT);

  accumulate(element: Uint8Array, times: number, order: LaneOrder): void {
    const expansion = blake3(element, { dkLen: EXPANSION_BYTES });
    const view = new DataView(expansion.buffer, expansion.byteOffset, EXPANSION_BYTES);
    const littleEndian = order === "littleEndian";
    const lanes = this.#lanes;
    for (let lane = 0; lane < LANE_COUNT; lane++) {
      lanes[lane] = (lanes[lane] ?? 0) + times * view.getUint16(2 * lane, littleEndian);
    }
  }

  lanes(): Uint16Array {
    return this.#lanes.slice();
  }

  setLanes(lanes: Readonly<Uint16Array>): void {
    this.#lanes.set(lanes);
  }
}
