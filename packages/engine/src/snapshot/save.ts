import { decodeRecords } from "@hl-replica/protocol";
import type { FrozenTable, Table } from "../layout/table.ts";
import type { ExchangeState } from "../state.ts";
import type { FreezingSection, OpeningSection } from "./section.ts";
import { OPENING_SECTIONS, SECTIONS } from "./sections.ts";

const ALL_SECTIONS = Object.entries<OpeningSection<object> | FreezingSection>({
  ...OPENING_SECTIONS,
  ...SECTIONS,
});

/** The whole state as plain records. They are made as they are read, so no block may run meanwhile. */
export function* saveState(
  state: ExchangeState,
): Iterable<[section: string, records: Iterable<object>]> {
  const asItIs = (table: Table): FrozenTable => table;
  for (const [name, section] of ALL_SECTIONS) {
    yield [name, "save" in section ? section.save(state) : unpacked(section.freeze(state, asItIs))];
  }
}

function* unpacked(records: Iterable<object>): Generator<object> {
  for (const record of records) {
    if (record instanceof Uint8Array) yield* decodeRecords<object>(record);
    else yield record;
  }
}

export interface FrozenState {
  /** To be read once. A `Uint8Array` among the records is any number of them, already encoded. */
  readonly sections: readonly [section: string, records: Iterable<object>][];
  /** Must follow, whether or not they have been read. Until then, changes to the state copy pages. */
  release(): void;
}

/**
 * The records of `saveState` as they are now, to be read while blocks go on. Its time follows the
 * orders, the users who are awake, and the sections that are still objects, such as agents and stakes.
 */
export function freezeState(state: ExchangeState): FrozenState {
  const frozen = new Map<Table, FrozenTable>();
  const freeze = (table: Table): FrozenTable => {
    const copy = frozen.get(table) ?? table.freeze();
    frozen.set(table, copy);
    return copy;
  };
  return {
    sections: ALL_SECTIONS.map(([name, section]) => [
      name,
      "save" in section ? [...section.save(state)] : section.freeze(state, freeze),
    ]),
    release() {
      for (const table of frozen.keys()) table.thaw();
      frozen.clear();
    },
  };
}
