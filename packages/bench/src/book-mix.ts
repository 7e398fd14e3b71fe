import { seeded } from "./random.ts";

export interface Operation {
  readonly kind: "place" | "cancel" | "move" | "cross";
  /** The order that a place or cross creates, or that a cancel or move concerns. */
  readonly id: number;
  readonly isBuy: boolean;
  readonly px: number;
  readonly lots: number;
}

const MID = 100_000;
const NEAR_TICKS = 50;
const FAR_TICKS = 2000;

/**
 * A starting book, then 38% places, 32% cancels, 25% moves and 5% crosses. Four prices in five lie
 * within 50 ticks of the mid. Most cancels and moves concern a recent order, as a market maker's
 * do, and now and then one that has been filled.
 */
export function bookMix(resting: number, count: number): { start: Operation[]; mix: Operation[] } {
  const random = seeded(7);
  const live: Operation[] = [];
  let nextId = 1;

  const passivePx = (isBuy: boolean): number => {
    const distance = random(1, random(1, 5) === 1 ? FAR_TICKS : NEAR_TICKS);
    return isBuy ? MID - distance : MID + distance;
  };
  const place = (): Operation => {
    const isBuy = random(0, 1) === 0;
    const lots = random(1, 100);
    const operation: Operation = { kind: "place", id: nextId++, isBuy, px: passivePx(isBuy), lots };
    live.push(operation);
    return operation;
  };
  const next = (): Operation => {
    const roll = random(1, 100);
    const oldest = random(1, 5) === 1 ? 0 : Math.max(0, live.length - 1000);
    const at = random(oldest, Math.max(0, live.length - 1));
    const target = live[at];
    if (roll <= 38 || !target) return place();
    if (roll <= 70) {
      live[at] = live.at(-1) ?? target;
      live.pop();
      return { ...target, kind: "cancel" };
    }
    if (roll <= 95) return { ...target, kind: "move", px: passivePx(target.isBuy) };
    const isBuy = random(0, 1) === 0;
    const px = isBuy ? MID + NEAR_TICKS : MID - NEAR_TICKS;
    return { kind: "cross", id: nextId++, isBuy, px, lots: random(1, 120) };
  };

  return {
    start: Array.from({ length: resting }, place),
    mix: Array.from({ length: count }, next),
  };
}
