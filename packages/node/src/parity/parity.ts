import type { BlockHooks } from "@hl-replica/engine";
import {
  type ActionResult,
  atPlace,
  type BlockResult,
  type BlockSigners,
  InputError,
  type RecordedBlock,
} from "@hl-replica/protocol";
import type { Pipeline } from "../pipeline.ts";
import { accountState } from "./account-state.ts";
import type { EventComparison } from "./event-comparison.ts";
import { Realigner, type SavedRealigner } from "./realigner.ts";
import type { AccountState, ParityReport } from "./report.ts";
import { isMatch, ResponseTally, type SavedTally } from "./tally.ts";

export interface ParityOptions {
  /** The blocks then no longer lead to the state by themselves, so no block log may be kept. */
  readonly realign?: boolean | undefined;
  readonly events?: EventComparison | undefined;
  /** Saved at the block that the pipeline is at. */
  readonly saved?: SavedParity | undefined;
}

/** Plain JSON. */
export interface SavedParity {
  readonly tally: SavedTally;
  readonly realigner: SavedRealigner | null;
}

/** Takes recorded blocks through a pipeline, and keeps the report of how far the two agree. */
export class Parity {
  readonly #pipeline: Pipeline;
  readonly #tally: ResponseTally;
  readonly #realigner: Realigner | null = null;
  readonly #events: EventComparison | undefined;

  constructor(pipeline: Pipeline, { realign = false, events, saved }: ParityOptions = {}) {
    if (saved && (saved.realigner !== null) !== realign) {
      const cause = `the saved run was made ${realign ? "without" : "with"} --realign`;
      throw new InputError("badShape", `${cause}. Go on in the same way, or start afresh.`);
    }
    this.#pipeline = pipeline;
    this.#events = events;
    this.#tally = saved ? ResponseTally.restore(saved.tally) : new ResponseTally(pipeline.head);
    if (!realign) return;
    const { extras } = this.#tally;
    extras.realigned ??= { oids: 0, twapIds: 0, signers: 0, spareIds: 0, matched: 0 };
    this.#realigner = new Realigner(
      pipeline.state,
      extras.realigned,
      saved?.realigner ?? undefined,
    );
  }

  /** The running counts, which cost nothing to read. */
  get totals(): ResponseTally["totals"] {
    return this.#tally.totals;
  }

  report(): ParityReport {
    return this.#tally.report();
  }

  /** Only between two calls of `apply`. */
  save(): SavedParity {
    return { tally: this.#tally.save(), realigner: this.#realigner?.save() ?? null };
  }

  async apply(record: RecordedBlock, signers: BlockSigners): Promise<BlockResult> {
    const { extras, totals } = this.#tally;
    const guide = this.#realigner;
    let isSeeking = totals.mismatched === 0;
    let hasNoMismatch = isSeeking || guide !== null;
    let account: AccountState | null = null;

    const watch = (bundle: number, index: number, replayed: ActionResult): void => {
      const recorded = record.responses?.[bundle]?.[index];
      if (!recorded || replayed.unsupported !== undefined) return;
      if (isMatch(recorded, replayed)) {
        if (extras.realigned && guide?.hasHelped(recorded)) extras.realigned.matched++;
        return;
      }
      hasNoMismatch = false;
      if (isSeeking) {
        isSeeking = false;
        const user = recorded.user ?? replayed.user;
        account = user && accountState(this.#pipeline.state, user);
      }
    };
    const hooks: BlockHooks = { watch: isSeeking || guide ? watch : null, guide };

    guide?.startBlock(record);
    const result = await this.#pipeline
      .apply(record.block, signers, hooks)
      .catch((error: unknown) =>
        atPlace(record.place, () => {
          throw error;
        }),
      );
    this.#tally.add(record, result, { hasNoMismatch, account });
    if (this.#events) await this.#events.compare(result, extras);
    return result;
  }
}
