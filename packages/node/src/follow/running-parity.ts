import type { Verdicts } from "../parity/report.ts";
import type { Totals } from "../parity/tally.ts";

export const RECENT_BLOCKS = 1000;

type Counts = Pick<Verdicts, "matched" | "mismatched" | "unsupported">;

/** The share of actions that agree with their record, over the whole run and over its end. */
export class RunningParity {
  /** The totals after each of the latest blocks, and before the first of them. */
  readonly #totals: Counts[] = [{ matched: 0, mismatched: 0, unsupported: 0 }];

  afterBlock({ matched, mismatched, unsupported }: Counts): void {
    this.#totals.push({ matched, mismatched, unsupported });
    if (this.#totals.length > RECENT_BLOCKS + 1) this.#totals.shift();
  }

  describe(report: Totals): object {
    const { firstHeight, blocks, actions, matched, mismatched, unsupported, unchecked } = report;
    const before = this.#totals[0] ?? report;
    const recent = {
      matched: matched - before.matched,
      mismatched: mismatched - before.mismatched,
      unsupported: unsupported - before.unsupported,
    };
    // The account's state can be long, and a health check is asked often.
    const first = report.firstDivergence && { ...report.firstDivergence, account: undefined };
    return {
      rate: rateOf(report),
      recentRate: rateOf(recent),
      ...{ firstHeight, blocks, actions, matched, mismatched, unsupported, unchecked },
      realigned: report.realigned && { ...report.realigned },
      firstDivergence: first,
    };
  }
}

/** An action that was not executed counts against it. Null while there is nothing to compare. */
function rateOf({ matched, mismatched, unsupported }: Counts): number | null {
  const compared = matched + mismatched + unsupported;
  return compared === 0 ? null : matched / compared;
}
