export const LANE_COUNT = 1024;
export const EXPANSION_BYTES = 2 * LANE_COUNT;

/** The byte order in which an expansion is read as 16-bit lanes. */
export type LaneOrder = "littleEndian" | "bigEndian";

/** A running sum of expanded elements. The WASM kernel and its noble twin both implement it. */
export interface LaneSum {
  /** Adds the element `times` times, modulo 2^16 in each lane. A negative count removes it. */
  accumulate(element: Uint8Array, times: number, order: LaneOrder): void;
  /** A copy of the lanes. */
  lanes(): Uint16Array;
  setLanes(lanes: Readonly<Uint16Array>): void;
}
