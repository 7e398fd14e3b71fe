import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

type Constant = { readonly value: number };

/** The exports of `assembly/index.ts`. */
export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly SPONGE: Constant;
  readonly PIECE: Constant;
  readonly PIECE_BYTES: Constant;
  absorb(length: number, isFirst: boolean, isLast: boolean): void;

  readonly KEY: Constant;
  readonly CLAIMS: Constant;
  readonly CLAIM_BYTES: Constant;
  readonly MAX_CLAIMS: Constant;
  readonly SLOT: Constant;
  readonly VERDICT: Constant;
  setKey(slot: number): 0 | 1;
  confirm(count: number): void;
}

// Node's type package leaves WebAssembly out. `node --jitless` leaves out the global itself.
declare const WebAssembly:
  | undefined
  | {
      Module: new (binary: Uint8Array) => object;
      Instance: new (module: object) => { exports: Kernel };
    };

/** Whether the user has asked for noble in place of every kernel and of libsecp256k1. */
export const IS_PURE_JS = process.env.HL_REPLICA_PURE_JS === "1";

let compiled: object | undefined;

/** An instance with a memory of its own, or null where WASM is missing or not wanted. */
export function startKernel(): Kernel | null {
  if (IS_PURE_JS || typeof WebAssembly === "undefined") return null;
  compiled ??= new WebAssembly.Module(
    readFileSync(createRequire(import.meta.url).resolve("#crypto-kernel")),
  );
  return new WebAssembly.Instance(compiled).exports;
}
