import { type EventBlock, locate } from "../event-blocks.ts";
import type { Tally } from "../report.ts";

/** One record, reduced to what is compared. */
export interface Fact {
  readonly oid: number;
  readonly text: string;
}

/**
 * Pairs the nth recorded fact about an order with the nth that the book gave about it, so one
 * difference does not shift all that follow. What either side has in excess is a mismatch too.
 */
export function compareFacts(
  tally: Tally,
  check: string,
  block: Omit<EventBlock<never>, "events">,
  recorded: readonly Fact[],
  produced: readonly Fact[],
  { inOrder }: { readonly inOrder: boolean },
): void {
  const placesByOid = new Map<number, number[]>();
  for (const [place, { oid }] of produced.entries()) {
    placesByOid.set(oid, [...(placesByOid.get(oid) ?? []), place]);
  }

  let previousPlace = -1;
  for (const { oid, text } of recorded) {
    const place = placesByOid.get(oid)?.shift() ?? -1;
    const ours = produced[place]?.text ?? "nothing";
    const isInPlace = !inOrder || place > previousPlace;
    if (place >= 0) previousPlace = place;
    tally.check(check, ours === text && isInPlace, () => {
      const outcome = ours === text ? "the same, but earlier" : ours;
      return `${locate(block, oid)}: recorded ${text}; the book gives ${outcome}`;
    });
  }
  for (const [oid, places] of placesByOid) {
    for (const place of places) {
      tally.check(check, false, () => {
        return `${locate(block, oid)}: recorded nothing; the book gives ${produced[place]?.text}`;
      });
    }
  }
}
