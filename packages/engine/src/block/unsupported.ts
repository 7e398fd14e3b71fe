import { type Action, unwrapped } from "@hl-replica/protocol";

/** Names what the action needs of HyperEVM, which the first hardforks lack, or gives null. */
export function needOfEvm(signed: Action): string | null {
  const action = unwrapped(signed);
  switch (action.type) {
    case "evmRawTx":
    case "DevnetEvmAction":
      return action.type;
    case "DevnetFundAction":
      return action.evm === undefined ? null : "an EVM balance";
    case "finalizeEvmContract":
      return typeof action.input === "string" ? "reading a HyperEVM contract's storage" : null;
    default:
      return null;
  }
}
