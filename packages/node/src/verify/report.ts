const MAX_LISTED = 20;

export interface Mismatch {
  readonly check: string;
  readonly detail: string;
}

/** What `verify` found. Its JSON form is the command's `--json` output. */
export class Report {
  readonly checks: Record<string, { matched: number; total: number }> = {};
  /** What the files cannot prove and was taken on trust. None of it counts as matched. */
  readonly given: Record<string, number> = {};
  /** The first few of each check. */
  readonly mismatches: Mismatch[] = [];
  /** Files that were passed over, and runs that ended early. */
  readonly notes: string[] = [];

  get hasMismatch(): boolean {
    return this.mismatches.length > 0;
  }

  /** A view that puts `prefix` before each name. */
  scope(prefix: string): Tally {
    return {
      check: (name, isMatch, describe) => this.#check(prefix + name, isMatch, describe),
      take: (name) => {
        this.given[prefix + name] = (this.given[prefix + name] ?? 0) + 1;
      },
      note: (text) => void this.notes.push(text),
    };
  }

  #check(check: string, isMatch: boolean, describe: () => string): void {
    this.checks[check] ??= { matched: 0, total: 0 };
    const count = this.checks[check];
    count.total++;
    if (isMatch) count.matched++;
    else if (count.total - count.matched <= MAX_LISTED) {
      this.mismatches.push({ check, detail: describe() });
    }
  }
}

export interface Tally {
  check(name: string, isMatch: boolean, describe: () => string): void;
  /** Counts something that is taken as given. */
  take(name: string): void;
  note(text: string): void;
}
