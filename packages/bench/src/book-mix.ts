import { seeded } from "./random.ts";

export interface Operation {
  readonly kind: "place" | "cancel" | "move" | "cross";
  /** The order that a place or cross creates, or that a cancel or move concerns. */
  readonly id: number;
  /** The baseline takes ids as text, and is not made to pay for the conversion. */
  readonly textId: string;
  readonly isBuy: boolean;
  readonly px: number;
  readonly lots: number;
}

// The shape is that of mainnet's BTC book. Queue length matters most: the baseline's cancel takes
// time in proportion to it, so long queues would flatter the ratio.
const FIRST_OID = 412_000_000_000;
const MID = 100_000;
/** The standing orders lie this wide, two or three to a level. */
const DEEP_TICKS = 12_000;
/** Four new prices in five lie this close, and the rest up to `FAR_TICKS` away. */
const NEAR_TICKS = 60;
const FAR_TICKS = 2000;
/** The quotes that come and go. This many give about six to a near level. */
const QUOTES = 900;

/**
 * A starting book, then 70% places and cancels, 25% moves and 5% crosses. Cancels and moves concern
 * the quotes, and now and then one that has been filled.
 */
export function bookMix(resting: number, count: number): { start: Operation[]; mix: Operation[] } {
  const random = seeded(7);
  const quotes: Operation[] = [];
  let nextId = FIRST_OID;

  const pxAt = (isBuy: boolean, distance: number): number => MID + (isBuy ? -distance : distance);
  const quoteDistance = (): number => random(1, random(1, 5) === 1 ? FAR_TICKS : NEAR_TICKS);
  const order = (kind: "place" | "cross", distance: number): Operation => {
    const isBuy = random(0, 1) === 0;
    return operationOf(kind, nextId++, isBuy, pxAt(isBuy, distance), random(1, 100));
  };
  const quote = (): Operation => {
    const operation = order("place", quoteDistance());
    quotes.push(operation);
    return operation;
  };
  const next = (): Operation => {
    const roll = random(1, 100);
    if (roll > 95) return order("cross", -NEAR_TICKS);
    const at = random(0, quotes.length - 1);
    const target = quotes[at];
    if (!target || (roll <= 70 && quotes.length < QUOTES)) return quote();
    const { id, isBuy, px, lots } = target;
    if (roll > 70) return operationOf("move", id, isBuy, pxAt(isBuy, quoteDistance()), lots);
    quotes[at] = quotes.at(-1) ?? target;
    quotes.pop();
    return operationOf("cancel", id, isBuy, px, lots);
  };

  const standing = Array.from({ length: resting }, () => order("place", random(1, DEEP_TICKS)));
  const start = [...standing, ...Array.from({ length: QUOTES }, quote)];
  return { start, mix: Array.from({ length: count }, next) };
}

/** Every operation gets one object shape, so that reading it costs neither side anything. */
function operationOf(
  kind: Operation["kind"],
  id: number,
  isBuy: boolean,
  px: number,
  lots: number,
): Operation {
  return { kind, id, textId: String(id), isBuy, px, lots };
}
