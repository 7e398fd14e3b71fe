// Which oid each order of a block had on the recorded chain. Oids rise by one in the order of
// execution, so those that no response shows follow from the next one that a response does show.
import { usesOid } from "@hl-replica/engine";
import {
  executionOrder,
  isRecord,
  type RecordedAction,
  type RecordedBlock,
  type SignedAction,
  unwrapped,
} from "@hl-replica/protocol";
import { errorIn, outcomesOf, statusesOf } from "./outcomes.ts";

/**
 * A number is the oid. `hidden`: it had one, which is not known. `none`: the record refused it for
 * a reason that is not known to use one. `unsure`: it may have had one.
 */
export type Slot = number | "hidden" | "none" | "unsure";

type SlotPlace = readonly [slots: Slot[], index: number];

export interface OidPlan {
  /** By bundle and action, for the actions that place orders. */
  readonly slots: (Slot[] | undefined)[][];
  readonly planned: ReadonlySet<number>;
}

/** These cannot make the protocol send an order. Any other action may use oids unseen. */
const WITHOUT_ORDERS = new Set([
  "noop",
  "cancel",
  "cancelByCloid",
  "scheduleCancel",
  "evmRawTx",
  "updateLeverage",
]);

export function planOids({ block, responses }: RecordedBlock): OidPlan {
  const slots: OidPlan["slots"] = block.bundles.map(() => []);
  const planned = new Set<number>();
  /** The hidden slots since the last one that is known or in doubt. */
  let run: SlotPlace[] = [];
  let lastShown = 0;

  for (const [bundle, { actions }] of block.bundles.entries()) {
    const ofBundle = slots[bundle] ?? [];
    for (const index of executionOrder(actions)) {
      const signed = actions[index];
      const recorded = responses?.[bundle]?.[index];
      if (!signed || !recorded) continue;
      const own = slotsOf(signed, recorded);
      if (own) ofBundle[index] = own;
      else if (!WITHOUT_ORDERS.has(signed.action.type)) run = [];

      for (const [sub, slot] of own?.entries() ?? []) {
        if (slot === "hidden") {
          run.push([own ?? [], sub]);
          continue;
        }
        if (typeof slot === "number") {
          const first = slot - run.length;
          if (first > lastShown) numberRun(run, first, planned);
          planned.add(slot);
          lastShown = slot;
        }
        run = [];
      }
    }
  }
  return { slots, planned };
}

function numberRun(run: readonly SlotPlace[], firstOid: number, planned: Set<number>): void {
  for (const [at, [slots, index]] of run.entries()) {
    slots[index] = firstOid + at;
    planned.add(firstOid + at);
  }
}

/** One for each status, or null if the action places no order. */
function slotsOf({ action: signed }: SignedAction, { res }: RecordedAction): Slot[] | null {
  if (signed.type === "unsupported") return null;
  const action = unwrapped(signed);
  const outcomes = outcomesOf(res);
  switch (action.type) {
    case "order": {
      if (res.status === "err") return ["none"];
      const slots = outcomes.map(slotOf);
      // A parent that ends at once is the only status, and its children have had oids as well.
      const isCutShort = action.grouping === "normalTpsl" && slots.length < action.orders.length;
      return isCutShort && slots[0] !== "none" ? [...slots, "unsure"] : slots;
    }
    case "modify":
    case "batchModify":
      return outcomes.map(slotOf);
    case "trailingStop":
      return isRecord(res.response) ? [slotOf(res.response.data)] : ["none"];
    default:
      return null;
  }
}

function slotOf(outcome: unknown): Slot {
  const error = errorIn(outcome);
  if (error === null) return shownOid(outcome) ?? "hidden";
  const uses = usesOid(error);
  if (uses === "maybe") return "unsure";
  return uses ? "hidden" : "none";
}

export function shownOids(res: RecordedAction["res"]): number[] {
  const outcomes = statusesOf(res) ?? [isRecord(res.response) ? res.response.data : null];
  return outcomes.map(shownOid).filter((oid) => oid !== null);
}

function shownOid(outcome: unknown): number | null {
  if (!isRecord(outcome)) return null;
  const ids = outcome.resting ?? outcome.filled ?? outcome;
  return isRecord(ids) && isId(ids.oid) ? ids.oid : null;
}

export function isId(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
}
