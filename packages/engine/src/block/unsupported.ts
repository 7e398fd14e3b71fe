import { type Action, unwrapped } from "@hl-replica/protocol";

/** Names what a well-formed action needs that the engine lacks, or gives null. */
export function missingFeature(signed: Action): string | null {
  const action = unwrapped(signed);
  const readsStorage = action.type === "finalizeEvmContract" && typeof action.input === "string";
  return readsStorage ? "reading a HyperEVM contract's storage" : null;
}
