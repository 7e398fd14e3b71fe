export { CORE_WRITER_ACTIONS } from "./core/core-writer.ts";
export { type Precompiles, recordedPrecompiles } from "./core/precompile-calls.ts";
export { precompilesUpTo, READ_PRECOMPILES, readPrecompile } from "./core/precompiles.ts";
export { BlockRun } from "./execution/block-run.ts";
export { isUnsigned } from "./execution/validity.ts";
export { HyperEvm } from "./hyper-evm.ts";
export { EvmLoader, saveEvm } from "./snapshot.ts";
export { FlatState } from "./state/flat-state.ts";
export { Overlay } from "./state/overlay.ts";
