import { floorDiv, HOUR, type Lots, type Millis, type Px } from "@hl-replica/protocol";

const HOURS_KEPT = 24;

export interface Hour {
  readonly hour: number;
  /** The mark as the hour began. */
  readonly openPx: Px;
  /** In micros. Only shown, so a double will do. */
  notional: number;
  lots: Lots;
}

/** A market's last day, by the hour. An hour in which nothing happened has no entry. */
export class DayStats {
  hours: Hour[] = [];
  markPx: Px;

  constructor(markPx: Px) {
    this.markPx = markPx;
  }

  recordTrade(now: Millis, lots: Lots, px: Px): void {
    const hour = this.#current(now);
    hour.notional += lots * px;
    hour.lots += lots;
  }

  recordMark(now: Millis, px: Px): void {
    this.#current(now);
    this.markPx = px;
  }

  /** Over the running hour and the 24 before it. */
  lastDay(now: Millis): { prevDayPx: Px; notional: number; lots: Lots } {
    const hours = this.#since(floorDiv(now, HOUR) - HOURS_KEPT);
    return {
      prevDayPx: hours[0]?.openPx ?? this.markPx,
      notional: hours.reduce((sum, { notional }) => sum + notional, 0),
      lots: hours.reduce((sum, { lots }) => sum + lots, 0),
    };
  }

  #current(now: Millis): Hour {
    const hour = floorDiv(now, HOUR);
    let current = this.hours.at(-1);
    if (current?.hour !== hour) {
      current = { hour, openPx: this.markPx, notional: 0, lots: 0 };
      this.hours = [...this.#since(hour - HOURS_KEPT), current];
    }
    return current;
  }

  #since(first: number): Hour[] {
    return this.hours.filter(({ hour }) => hour >= first);
  }
}
