import { InputError, type Px } from "@hl-replica/protocol";
import { MAX_PX } from "../orders/traded-market.ts";

export function refuse(fact: string, cause: string): never {
  throw new InputError("badShape", `${fact}: ${cause}`);
}

export function isInRange(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

export function isPx(px: Px): boolean {
  return isInRange(px, 1, MAX_PX);
}

export const TOO_EXPOSED = "the account's cash, positions and orders would exceed $5.9 billion";
