import {
  type ActionResult,
  type BlockResult,
  executionOrder,
  type Hex,
  InputError,
  parseJson,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
  stringifyJson,
  wireForm,
} from "@hl-replica/protocol";
import { classOf, outcomesOf } from "./outcomes.ts";
import {
  type AccountState,
  type Confusion,
  countUnsupported,
  type Difference,
  MAX_DIFFERENCES,
  OTHERS,
  type ParityReport,
  type ReplayReport,
  type Verdicts,
} from "./report.ts";
import { isSameJson } from "./same-json.ts";
import { Table } from "./table.ts";

const SAVED_VERSION = 1;

export interface SavedTally {
  readonly version: number;
  /** As JSON text, because an action can hold an integer that a double cannot. */
  readonly report: string;
}

/** The report without its tables. */
export type Totals = Readonly<
  ReplayReport & Pick<ParityReport, "firstHeight" | "firstDivergence" | "realigned">
>;

/** What was seen while the block ran. */
export interface Watched {
  /** Every response was compared then, and need not be again. */
  readonly hasNoMismatch: boolean;
  /** For the first divergence, if this block has it. */
  readonly account: AccountState | null;
}

const UNWATCHED: Watched = { hasNoMismatch: false, account: null };

interface Fault {
  readonly signed: SignedAction;
  readonly recorded: RecordedAction | undefined;
  readonly replayed: ActionResult;
}

export function isMatch(recorded: RecordedAction, replayed: ActionResult): boolean {
  return recorded.user === replayed.user && isSameJson(recorded.res, replayed.res);
}

export function noVerdicts(): Verdicts {
  return { matched: 0, mismatched: 0, unsupported: 0, unchecked: 0 };
}

/** The name that an action is counted under. */
export function typeOf({ action }: SignedAction): string {
  return action.type === "unsupported" ? action.written.type : action.type;
}

/** Compares executed blocks with their records, and keeps the counts. */
export class ResponseTally {
  /** Its tables are filled in only by `report`. */
  readonly #report: ParityReport;
  readonly #byType: Table<Verdicts>;
  readonly #byError: Table<Verdicts>;
  readonly #confusions: Table<{ count: number }>;

  /** `start` is the block that the first one follows, or the report to go on from. */
  constructor(start: { readonly height: number; readonly appHash: Hex } | ParityReport) {
    const report = "blocks" in start ? start : emptyReport(start.height, start.appHash);
    this.#report = report;
    report.unsupportedByName = Object.assign(Object.create(null), report.unsupportedByName);
    this.#byType = new Table(noVerdicts, Object.entries(report.byActionType));
    this.#byError = new Table(noVerdicts, Object.entries(report.byError));
    this.#confusions = new Table(
      () => ({ count: 0 }),
      report.confusions.map(({ recorded, replayed, count }) => [
        recorded === OTHERS ? OTHERS : pairName(recorded, replayed),
        { count },
      ]),
    );
  }

  static restore({ version, report }: SavedTally): ResponseTally {
    if (version !== SAVED_VERSION) {
      const cause = `the saved counts have version ${version}, and this release reads ${SAVED_VERSION}`;
      throw new InputError("unsupported", `${cause}. Upgrade hl-replica.`);
    }
    return new ResponseTally(parseJson(report) as ParityReport);
  }

  save(): SavedTally {
    return { version: SAVED_VERSION, report: stringifyJson(this.report()) };
  }

  /** The running counts, which cost nothing to read. */
  get totals(): Totals {
    return this.#report;
  }

  /** The parts of the report that others count into, so that they are saved with the rest. */
  get extras(): Pick<ParityReport, "realigned" | "events" | "notes"> {
    return this.#report;
  }

  report(): ParityReport {
    return structuredClone({
      ...this.#report,
      byActionType: Object.fromEntries(this.#byType.entries()),
      byError: Object.fromEntries(this.#byError.entries()),
      confusions: this.#confusions
        .entries()
        .sort(([nameA, a], [nameB, b]) => b.count - a.count || (nameA < nameB ? -1 : 1))
        .map(([name, { count }]) => ({ ...pairNamed(name), count })),
    });
  }

  add(record: RecordedBlock, result: BlockResult, watched: Watched = UNWATCHED): void {
    const report = this.#report;
    const { height, bundles } = record.block;
    report.blocks++;
    report.firstHeight ??= height;
    report.height = height;
    report.appHash = result.appHash;

    let position = 0;
    for (const [bundle, { actions }] of bundles.entries()) {
      const [theirs, ours] = [record.responses?.[bundle], result.responses[bundle]];
      const faults = this.#countBundle(actions, theirs, ours ?? [], watched.hasNoMismatch);
      // The order of execution matters only for what is listed, so most bundles are not sorted.
      for (const [at, index] of faults.size > 0 ? executionOrder(actions).entries() : []) {
        const fault = faults.get(index);
        if (fault) this.#list(record, { ...fault, bundle, index }, position + at, watched.account);
      }
      position += actions.length;
    }
    report.actions += position;
  }

  /** Gives the unsupported and mismatched actions by index, and leaves their totals to `#list`. */
  #countBundle(
    actions: readonly SignedAction[],
    theirs: readonly RecordedAction[] | undefined,
    ours: readonly ActionResult[],
    hasNoMismatch: boolean,
  ): Map<number, Fault> {
    const faults = new Map<number, Fault>();
    for (let index = 0; index < actions.length; index++) {
      const signed = actions[index];
      const replayed = ours[index];
      const recorded = theirs?.[index];
      if (!signed || !replayed) throw new Error("an action has no result");
      const row = this.#byType.row(typeOf(signed));
      if (replayed.unsupported !== undefined) {
        row.unsupported++;
        if (recorded) this.#countOutcomes(recorded, "unsupported");
        faults.set(index, { signed, recorded, replayed });
      } else if (!recorded) {
        row.unchecked++;
        this.#report.unchecked++;
      } else if (hasNoMismatch || isMatch(recorded, replayed)) {
        row.matched++;
        this.#report.matched++;
        this.#countOutcomes(recorded, "matched");
      } else {
        row.mismatched++;
        this.#compareOutcomes(recorded, replayed);
        faults.set(index, { signed, recorded, replayed });
      }
    }
    return faults;
  }

  #list(
    { place, block: { height, time } }: RecordedBlock,
    { signed, recorded, replayed, bundle, index }: Fault & Pick<Difference, "bundle" | "index">,
    position: number,
    account: AccountState | null,
  ): void {
    const report = this.#report;
    const action = wireForm(signed.action);
    const name = replayed.unsupported;
    if (name !== undefined) {
      countUnsupported(report, name);
      report.firstUnsupported ??= { place, height, bundle, index, name, action };
    } else if (recorded && report.mismatched++ < MAX_DIFFERENCES) {
      const difference = { place, height, bundle, index, action, recorded, replayed };
      const unsupportedBefore = report.unsupported;
      report.differences.push(difference);
      report.firstDivergence ??= { ...difference, time, position, unsupportedBefore, account };
    }
  }

  #countOutcomes({ res }: RecordedAction, verdict: "matched" | "unsupported"): void {
    for (const outcome of outcomesOf(res)) this.#byError.row(classOf(outcome))[verdict]++;
  }

  #compareOutcomes(recorded: RecordedAction, replayed: ActionResult): void {
    const [theirs, ours] = [outcomesOf(recorded.res), outcomesOf(replayed.res)];
    // If no status differs, the user or the envelope does, and that concerns them all.
    const differsAsWhole = recorded.user !== replayed.user || isSameJson(theirs, ours);
    for (let at = 0; at < Math.max(theirs.length, ours.length); at++) {
      const name = classOf(theirs[at]);
      if (!differsAsWhole && isSameJson(theirs[at], ours[at])) {
        this.#byError.row(name).matched++;
        continue;
      }
      // A refusal of the whole batch is the answer to each of its orders.
      const actual = ours.length === 1 ? ours[0] : ours[at];
      if (at >= theirs.length && theirs.length === 1) break;
      this.#byError.row(name).mismatched++;
      this.#confusions.row(pairName(name, classOf(actual))).count++;
    }
  }
}

function pairName(recorded: string, replayed: string): string {
  return `${recorded.length} ${recorded}${replayed}`;
}

function pairNamed(name: string): Omit<Confusion, "count"> {
  if (name === OTHERS) return { recorded: OTHERS, replayed: OTHERS };
  const start = name.indexOf(" ") + 1;
  const end = start + Number.parseInt(name, 10);
  return { recorded: name.slice(start, end), replayed: name.slice(end) };
}

function emptyReport(height: number, appHash: Hex): ParityReport {
  return {
    blocks: 0,
    actions: 0,
    ...noVerdicts(),
    height,
    appHash,
    unsupportedByName: {},
    differences: [],
    stateless: false,
    firstHeight: null,
    byActionType: {},
    byError: {},
    confusions: [],
    firstDivergence: null,
    firstUnsupported: null,
    realigned: null,
    events: {},
    notes: [],
  };
}
