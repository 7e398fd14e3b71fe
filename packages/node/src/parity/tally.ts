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
export class Tally {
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

  static restore({ version, report }: SavedTally): Tally {
    if (version !== SAVED_VERSION) {
      const cause = `the saved counts have version ${version}, and this release reads ${SAVED_VERSION}`;
      throw new InputError("unsupported", `${cause}. Upgrade hl-replica.`);
    }
    return new Tally(parseJson(report) as ParityReport);
  }

  save(): SavedTally {
    return { version: SAVED_VERSION, report: stringifyJson(this.report()) };
  }

  /** The running counts, which cost nothing to read. */
  get totals(): Readonly<ReplayReport & Pick<ParityReport, "realigned">> {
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

  /** `account` is for the first divergence, if this block has it. */
  add(record: RecordedBlock, result: BlockResult, account: AccountState | null = null): void {
    const report = this.#report;
    const { height, time, bundles } = record.block;
    const { place } = record;
    const actionsBefore = report.actions;
    report.blocks++;
    report.firstHeight ??= height;
    report.height = height;
    report.appHash = result.appHash;

    for (const [bundle, { actions }] of bundles.entries()) {
      for (const index of executionOrder(actions)) {
        const signed = actions[index];
        const replayed = result.responses[bundle]?.[index];
        if (!signed || !replayed) throw new Error(`block ${height} has an action with no result`);
        const recorded = record.responses?.[bundle]?.[index];
        const row = this.#byType.row(typeOf(signed));
        report.actions++;

        if (replayed.unsupported !== undefined) {
          const name = replayed.unsupported;
          const action = wireForm(signed.action);
          row.unsupported++;
          countUnsupported(report, name);
          report.firstUnsupported ??= { place, height, bundle, index, name, action };
          if (recorded) this.#countOutcomes(recorded, "unsupported");
        } else if (!recorded) {
          row.unchecked++;
          report.unchecked++;
        } else if (isMatch(recorded, replayed)) {
          row.matched++;
          report.matched++;
          this.#countOutcomes(recorded, "matched");
        } else {
          row.mismatched++;
          this.#compareOutcomes(recorded, replayed);
          if (report.mismatched++ >= MAX_DIFFERENCES) continue;
          const action = wireForm(signed.action);
          const difference = { place, height, bundle, index, action, recorded, replayed };
          report.differences.push(difference);
          report.firstDivergence ??= {
            ...difference,
            time,
            position: report.actions - actionsBefore - 1,
            unsupportedBefore: report.unsupported,
            account,
          };
        }
      }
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
