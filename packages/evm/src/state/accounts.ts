import { type EvmAccount, fromHex, type Hex, keccak256, toHex } from "@hl-replica/protocol";

export function codeHashOf(code: Hex): Hex {
  return toHex(keccak256(fromHex(code)));
}

export const EMPTY_CODE_HASH = codeHashOf("0x");
export const NO_ACCOUNT: EvmAccount = { balance: 0n, nonce: 0n, codeHash: EMPTY_CODE_HASH };

export function isSameAccount(a: EvmAccount | null, b: EvmAccount | null): boolean {
  return (
    a?.balance === b?.balance &&
    a?.nonce === b?.nonce &&
    a?.codeHash === b?.codeHash &&
    a?.hasPresetStorage === b?.hasPresetStorage
  );
}
