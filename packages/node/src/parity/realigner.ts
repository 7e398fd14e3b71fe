import { type Authorization, allMarkets, type ExchangeState, type Guide } from "@hl-replica/engine";
import {
  isRecord,
  type PlainAction,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
  unwrapped,
} from "@hl-replica/protocol";
import { FIRST_SPARE_ID, IdSequence, type SavedSequence } from "./id-sequence.ts";
import { isId, type OidPlan, planOids, type Slot, shownOids } from "./oid-plan.ts";
import { errorIn, outcomesOf } from "./outcomes.ts";
import { admitOracleUpdater, recordedOwner } from "./recorded-owner.ts";
import type { Realigned } from "./report.ts";

export interface SavedRealigner {
  readonly oids: SavedSequence;
  readonly twapIds: SavedSequence;
}

/** Takes oids, TWAP ids and signers from the record, and counts where that made a difference. */
export class Realigner implements Guide {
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
  #hasTakenSigner = false;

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
  }

  startAction(bundle: number, index: number): void {
    this.#signed = this.#record?.block.bundles[bundle]?.actions[index];
    this.#recorded = this.#record?.responses?.[bundle]?.[index];
    this.#slots = this.#plan.slots[bundle]?.[index];
    this.#nextSub = 0;
    this.#hasTakenSigner = false;
  }

  endAction(): void {
    this.#passTo(this.#slots?.length ?? 0);
    this.#recorded = undefined;
    this.#slots = undefined;
    this.#given.length = 0;
  }

  owner(found: Authorization): Authorization {
    if (!this.#signed || !this.#recorded) return found;
    const owner = recordedOwner(this.#state, this.#signed, this.#recorded, found);
    const isAdmitted = admitOracleUpdater(this.#state, this.#signed, this.#recorded);
    this.#hasTakenSigner = owner !== found || isAdmitted;
    if (this.#hasTakenSigner) this.#counts.signers++;
    return owner;
  }

  oid(sub: number | null): number {
    const slot = sub === null ? "unsure" : this.#slotAt(sub);
    const natural = this.#oids.next;
    const wanted = typeof slot === "number" ? slot : natural;
    const isOthers = typeof slot !== "number" && this.#plan.planned.has(natural);
    const oid = slot === "none" || isOthers ? this.#oids.takeSpare() : this.#oids.take(wanted);
    if (sub !== null && this.#slots) this.#given.push(oid);
    if (oid !== natural) this.#counts[oid >= FIRST_SPARE_ID ? "spareIds" : "oids"]++;
    return oid;
  }

  twapId(): number {
    const natural = this.#twapIds.next;
    const [outcome] = this.#recorded ? outcomesOf(this.#recorded.res) : [];
    const id =
      errorIn(outcome) === null
        ? this.#twapIds.take(shownTwapId(outcome) ?? natural)
        : this.#twapIds.takeSpare();
    if (id !== natural) this.#counts[id >= FIRST_SPARE_ID ? "spareIds" : "twapIds"]++;
    return id;
  }

  /** Whether the action that has just run may owe its response to the record. */
  hasHelped({ res }: RecordedAction): boolean {
    if (this.#hasTakenSigner) return true;
    const signed = this.#signed?.action;
    if (!signed || signed.type === "unsupported") return false;
    const action = unwrapped(signed);
    if (action.type === "twapCancel") return this.#twapIds.mayHaveMoved(action.t);
    if (action.type === "twapOrder")
      return this.#twapIds.mayHaveMoved(shownTwapId(outcomesOf(res)[0]));
    return [...namedOids(action), ...shownOids(res)].some((oid) => this.#oids.mayHaveMoved(oid));
  }

  /** Orders before `end` that took no oid here may have had one, which later ones count on from. */
  #passTo(end: number): void {
    for (; this.#nextSub < end; this.#nextSub++) {
      const slot = this.#slots?.[this.#nextSub];
      if (typeof slot !== "number" && slot !== "hidden") continue;
      this.#oids.passOver(slot === "hidden" ? this.#oids.next : slot);
      this.#counts.oids++;
    }
  }

  /** A parent and its children all take their oids under the parent's `sub`. */
  #slotAt(sub: number): Slot {
    const at = Math.max(sub, this.#nextSub);
    this.#passTo(at);
    this.#nextSub = at + 1;
    if (!this.#slots) return "unsure";
    return this.#slots[at] ?? (this.#slots.at(-1) === "none" ? "none" : "unsure");
  }
}

function shownTwapId(outcome: unknown): number | null {
  const id = isRecord(outcome) && isRecord(outcome.running) ? outcome.running.twapId : null;
  return isId(id) ? id : null;
}

/** With cloids among them, where the action names an order so. */
function namedOids(action: PlainAction): unknown[] {
  switch (action.type) {
    case "cancel":
      return action.cancels.map(({ o }) => o);
    case "modify":
      return [action.oid];
    case "batchModify":
      return action.modifies.map(({ oid }) => oid);
    default:
      return [];
  }
}
