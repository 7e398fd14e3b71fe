// TWAPs and scheduled cancels. Timers are saved in the order in which they will run.
import type { Address, Millis } from "@hl-replica/protocol";
import { knownParticipant } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { Twap } from "./twaps.ts";

interface TwapRecord extends Omit<Twap, "id" | "position" | "slot"> {
  readonly twapId: number;
  readonly user: Address;
  readonly asset: number;
}

export const twaps: Section<TwapRecord> = {
  *save(state) {
    for (const { id, position, slot: _slot, ...terms } of state.twaps.byId.values()) {
      yield { twapId: id, user: position.user, asset: position.market.asset, ...terms };
    }
  },
  load(state, { twapId: id, user, asset, ...terms }) {
    state.twaps.add({ id, position: knownParticipant(state, user, asset), ...terms, slot: null });
  },
};

export const twapSlices: Section<{ readonly twapId: number; readonly time: Millis }> = {
  *save(state) {
    for (const { key, item } of state.twaps.slices.slots()) yield { twapId: item.id, time: key };
  },
  load(state, { twapId, time }) {
    const twap = known(state.twaps.byId.get(twapId), "TWAP", twapId);
    twap.slot = state.twaps.slices.add(time, twap);
  },
};

export const scheduledCancels: Section<{ readonly user: Address; readonly time: Millis }> = {
  *save({ scheduledCancels: { due } }) {
    for (const { key, item } of due.slots()) yield { user: item, time: key };
  },
  load({ scheduledCancels: { due, slots } }, { user, time }) {
    slots.set(user, due.add(time, user));
  },
};

interface FiredRecord {
  readonly user: Address;
  readonly day: number;
  readonly count: number;
}

export const firedCancels: Section<FiredRecord> = {
  *save({ scheduledCancels: { fired } }) {
    for (const [user, { day, count }] of fired) yield { user, day, count };
  },
  load({ scheduledCancels: { fired } }, { user, day, count }) {
    fired.set(user, { day, count });
  },
};
