import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { LANE_COUNT, type LaneOrder, type LaneSum } from "./lanes.ts";

const PAGE_BYTES = 65536;
const BLOCK_BYTES = 64;

interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly SUM: { readonly value: number };
  readonly INPUT: { readonly value: number };
  accumulate(length: number, times: number, bigEndian: boolean): void;
}

// Node's type package leaves WebAssembly out. `node --jitless` leaves out the global itself.
declare const WebAssembly:
  | undefined
  | {
      validate(binary: Uint8Array): boolean;
      Module: new (binary: Uint8Array) => object;
      Instance: new (module: object) => { exports: KernelExports };
    };

/** Compiles the kernel, or returns null on a runtime without WASM SIMD, or if none is wanted. */
export function loadKernel(): (() => LaneSum) | null {
  if (process.env.HL_REPLICA_PURE_JS === "1") return null;
  const binary = readFileSync(createRequire(import.meta.url).resolve("#kernel"));
  if (typeof WebAssembly === "undefined" || !WebAssembly.validate(binary)) return null;
  const module = new WebAssembly.Module(binary);
  return () => new WasmSum(new WebAssembly.Instance(module).exports);
}

/** Owns one instance of the kernel, so the garbage collector frees a sum with its memory. */
class WasmSum implements LaneSum {
  readonly #kernel: KernelExports;
  #input: Uint8Array;

  constructor(kernel: KernelExports) {
    this.#kernel = kernel;
    this.#input = new Uint8Array(kernel.memory.buffer, kernel.INPUT.value);
  }

  accumulate(element: Uint8Array, times: number, order: LaneOrder): void {
    // The kernel reads whole blocks, and masks what lies past the element.
    const needed = element.length + BLOCK_BYTES;
    if (needed > this.#input.length) this.#grow(needed);
    this.#input.set(element);
    this.#kernel.accumulate(element.length, times, order === "bigEndian");
  }

  lanes(): Uint16Array {
    const sum = new DataView(this.#kernel.memory.buffer, this.#kernel.SUM.value);
    const lanes = new Uint16Array(LANE_COUNT);
    for (let lane = 0; lane < LANE_COUNT; lane++) lanes[lane] = sum.getUint16(offsetOf(lane), true);
    return lanes;
  }

  setLanes(lanes: Readonly<Uint16Array>): void {
    const sum = new DataView(this.#kernel.memory.buffer, this.#kernel.SUM.value);
    for (const [lane, value] of lanes.entries()) sum.setUint16(offsetOf(lane), value, true);
  }

  #grow(inputBytes: number): void {
    const { memory, INPUT } = this.#kernel;
    memory.grow(Math.ceil((inputBytes - this.#input.length) / PAGE_BYTES));
    this.#input = new Uint8Array(memory.buffer, INPUT.value);
  }
}

/** A word is two lanes. The kernel keeps word 0 of all 32 blocks together, then word 1, and so on. */
function offsetOf(lane: number): number {
  const word = lane >> 1;
  return (word & 15) * 128 + (word >> 4) * 4 + (lane & 1) * 2;
}
