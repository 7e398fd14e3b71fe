import { type Hex, txHash, txPosition } from "@hl-replica/protocol";

/**
 * The hash for this height and for the place in the block that the recorded hash spells out.
 * Nothing else in an output file gives that place; it fixes a few bytes, and the rest are derived.
 */
export function recomputedHash(recorded: Hex, height: number): Hex | null {
  const position = txPosition(recorded);
  return position && txHash({ ...position, height });
}
