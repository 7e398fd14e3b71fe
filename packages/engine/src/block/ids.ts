// Every oid and TWAP id that a block hands out. A replay's guide can decide them instead.

import type { BlockContext } from "./context.ts";

export function takeOid({ state, guide }: BlockContext, sub: number | null = null): number {
  return guide === null ? state.nextOid++ : guide.oid(sub);
}

export function takeTwapId({ state, guide }: BlockContext): number {
  return guide === null ? state.twaps.nextId++ : guide.twapId();
}
