import { decodeRecords, encodeRecord, InputError } from "@hl-replica/protocol";
import { RecordReader } from "../layout/record-reader.ts";
import type { ExchangeState } from "../state.ts";
import { type Opening, openState } from "./exchange.ts";
import { SECTIONS } from "./sections.ts";

const SECTIONS_BY_NAME = new Map(Object.entries(SECTIONS));

/** Makes a state from the records of `saveState`, given in their order. It trusts their shapes. */
export class StateLoader {
  readonly #opening: Opening = { exchange: [], tokens: [], dexes: [], staking: [] };
  readonly #openingRecords = new Map<string, unknown[]>(Object.entries(this.#opening));
  #state: ExchangeState | null = null;

  /** Any number of one section's records, as a snapshot file holds them. */
  addEncoded(section: string, records: Uint8Array): void {
    const later = SECTIONS_BY_NAME.get(section);
    if (later && "read" in later) {
      const state = this.#open();
      const record = new RecordReader(records);
      record.readAll(
        later.owner,
        state.accounts.addresses,
        (id) => later.read(state, id, record),
        (ids) => later.prefetch?.(state, ids),
      );
    } else {
      for (const record of decodeRecords(records)) this.add(section, record);
    }
  }

  add(section: string, record: unknown): void {
    const later = SECTIONS_BY_NAME.get(section);
    if (later) {
      if ("load" in later) later.load(this.#open(), record);
      else this.addEncoded(section, encodeRecord(record));
      return;
    }

    const records = this.#openingRecords.get(section);
    if (!records) {
      const cause = `the snapshot's section "${section}" is unknown to this release`;
      throw new InputError("unsupported", `${cause}. Upgrade hl-replica.`);
    }
    if (this.#state)
      throw new InputError("badShape", `the snapshot's section "${section}" comes too late`);
    records.push(record);
  }

  finish(): ExchangeState {
    const state = this.#open();
    // Each loaded order has asked for cash to be moved, which already is where it belongs.
    state.accounts.unbalanced.clear();
    return state;
  }

  #open(): ExchangeState {
    this.#state ??= openState(this.#opening);
    return this.#state;
  }
}
