import { HOUR, type Millis, type Px } from "@hl-replica/protocol";

/** The oracle's changes over the last hour, for the price at which a delisted market settles. */
export class OracleHistory {
  /** The first entry is the one that was in force an hour ago. */
  changes: { readonly since: Millis; readonly px: Px }[];

  constructor(px: Px) {
    this.changes = [{ since: 0, px }];
  }

  record(now: Millis, px: Px): void {
    const { changes } = this;
    if (changes.at(-1)?.px === px) return;
    if (changes.at(-1)?.since === now) changes.pop();
    changes.push({ since: now, px });
    while ((changes[1]?.since ?? now) <= now - HOUR) changes.shift();
  }

  /** Weighted by time, and rounded half up. */
  hourlyMean(now: Millis): Px {
    let sum = 0n;
    for (const [at, { since, px }] of this.changes.entries()) {
      const stood = (this.changes[at + 1]?.since ?? now) - Math.max(since, now - HOUR);
      if (stood > 0) sum += BigInt(px) * BigInt(stood);
    }
    return Number((sum + BigInt(HOUR / 2)) / BigInt(HOUR));
  }
}
