import { type Authorization, allMarkets, type ExchangeState, type Guide } from "@hl-replica/engine";
import {
  isRecord,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
} from "@hl-replica/protocol";
import { FIRST_SPARE_ID, IdSequence, type SavedSequence } from "./id-sequence.ts";
import { isId, type OidPlan, planOids, type Slot } from "./oid-plan.ts";
import { errorIn, outcomesOf } from "./outcomes.ts";
import { admitOracleUpdater, recordedOwner } from "./recorded-owner.ts";
import type { Realigned } from "./report.ts";

export interface SavedRealigner {
  readonly oids: SavedSequence;
  readonly twapIds: SavedSequence;
}

/** Takes oids, TWAP ids and signers from the record, and counts where that made a difference. */
export class Realigner implements Guide {
  /** Whether anything was realigned in the action that runs, or has just run. */
  hasHelped = false;

  readonly #state: ExchangeState;
  readonly #counts: Realigned;
  readonly #oids: IdSequence;
  readonly #twapIds: IdSequence;
  /** The running action's oids. Their orders need not be on a book yet. */
  readonly #given: number[] = [];
  #record: RecordedBlock | null = null;
  #plan: OidPlan = { slots: [], planned: new Set() };
  #signed: SignedAction | undefined;
  #recorded: RecordedAction | undefined;
  #slots: readonly Slot[] | undefined;
  #nextSub = 0;

  constructor(state: ExchangeState, counts: Realigned, saved?: SavedRealigner) {
    this.#state = state;
    this.#counts = counts;
    this.#oids = new IdSequence(
      {
        get next() {
          return state.nextOid;
        },
        set next(oid) {
          state.nextOid = oid;
        },
        isInUse: (oid) =>
          this.#given.includes(oid) || allMarkets(state).some((market) => market.orderWithOid(oid)),
      },
      saved?.oids,
    );
    const { twaps } = state;
    this.#twapIds = new IdSequence(
      {
        get next() {
          return twaps.nextId;
        },
        set next(id) {
          twaps.nextId = id;
        },
        isInUse: (id) => twaps.byId.has(id),
      },
      saved?.twapIds,
    );
  }

  save(): SavedRealigner {
    return { oids: this.#oids.save(), twapIds: this.#twapIds.save() };
  }

  startBlock(record: RecordedBlock): void {
    this.#record = record;
    this.#plan = planOids(record);
    this.endAction();
  }

  startAction(bundle: number, index: number): void {
    this.#signed = this.#record?.block.bundles[bundle]?.actions[index];
    this.#recorded = this.#record?.responses?.[bundle]?.[index];
    this.#slots = this.#plan.slots[bundle]?.[index];
    this.#nextSub = 0;
    this.hasHelped = false;
  }

  endAction(): void {
    this.#recorded = undefined;
    this.#slots = undefined;
    this.#given.length = 0;
  }

  owner(found: Authorization): Authorization {
    if (!this.#signed || !this.#recorded) return found;
    const owner = recordedOwner(this.#state, this.#signed, this.#recorded, found);
    const isAdmitted = admitOracleUpdater(this.#state, this.#signed, this.#recorded);
    if (owner !== found || isAdmitted) this.#count("signers");
    return owner;
  }

  oid(sub: number | null): number {
    const natural = this.#oids.next;
    const slot = sub === null ? "unsure" : this.#slotAt(sub);
    const wanted = typeof slot === "number" ? slot : natural;
    const isOthers = typeof slot !== "number" && this.#plan.planned.has(natural);
    const oid = slot === "none" || isOthers ? this.#oids.takeSpare() : this.#oids.take(wanted);
    if (sub !== null && this.#slots) this.#given.push(oid);
    if (oid !== natural) this.#count(oid >= FIRST_SPARE_ID ? "spareIds" : "oids");
    return oid;
  }

  twapId(): number {
    const natural = this.#twapIds.next;
    const [outcome] = this.#recorded ? outcomesOf(this.#recorded.res) : [];
    const shown = isRecord(outcome) && isRecord(outcome.running) ? outcome.running.twapId : null;
    const id =
      errorIn(outcome) === null
        ? this.#twapIds.take(isId(shown) ? shown : natural)
        : this.#twapIds.takeSpare();
    if (id !== natural) this.#count(id >= FIRST_SPARE_ID ? "spareIds" : "twapIds");
    return id;
  }

  /** A parent and its children all take their oids under the parent's `sub`. */
  #slotAt(sub: number): Slot {
    const at = Math.max(sub, this.#nextSub);
    this.#nextSub = at + 1;
    if (!this.#slots) return "unsure";
    return this.#slots[at] ?? (this.#slots.at(-1) === "none" ? "none" : "unsure");
  }

  #count(what: Exclude<keyof Realigned, "matched">): void {
    this.#counts[what]++;
    this.hasHelped = true;
  }
}
