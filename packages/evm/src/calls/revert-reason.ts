import { type Hex, toQuantity } from "@hl-replica/protocol";
import { AbiList } from "../core/abi.ts";

const ERROR = { selector: "0x08c379a0", abi: new AbiList("string") };
const PANIC = { selector: "0x4e487b71", abi: new AbiList("uint256") };
const PANICS = new Map([
  [0x01n, "assert(false)"],
  [0x11n, "arithmetic underflow or overflow"],
  [0x12n, "division or modulo by zero"],
  [0x32n, "out-of-bounds access of an array or bytesN"],
]);

/** Of Solidity's `Error(string)` and `Panic(uint256)`. Null for any other data. */
export function revertReason(output: Hex): string | null {
  const kind = [ERROR, PANIC].find(({ selector }) => output.startsWith(selector));
  const [value] = kind?.abi.decode(`0x${output.slice(kind.selector.length)}`) ?? [];
  if (typeof value === "bigint") return PANICS.get(value) ?? `panic ${toQuantity(value)}`;
  return typeof value === "string" ? value : null;
}
