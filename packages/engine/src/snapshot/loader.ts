import { decodeRecords, encodeRecord, InputError } from "@hl-replica/protocol";
import { RecordReader } from "../layout/record-reader.ts";
import type { ExchangeState } from "../state.ts";
import { type Opening, openState } from "./exchange.ts";
import type { AnySection, SectionReader } from "./section.ts";
import { SECTIONS } from "./sections.ts";

const SECTIONS_BY_NAME = new Map(Object.entries(SECTIONS));

/** Makes a state from the records of `saveState`, given in their order. It trusts their shapes. */
export class StateLoader {
  readonly #opening: Opening = { exchange: [], tokens: [], dexes: [], staking: [] };
  readonly #openingRecords = new Map<string, unknown[]>(Object.entries(this.#opening));
  #state: ExchangeState | null = null;
  #section: AnySection | null = null;
  #reader: SectionReader | null = null;

  /** Any number of one section's records, as a snapshot file holds them. */
  addEncoded(section: string, records: Uint8Array): void {
    const later = SECTIONS_BY_NAME.get(section);
    if (later && "owner" in later) {
      const state = this.#enter(later);
      const reader = this.#reader;
      const record = new RecordReader(records);
      record.readAll(
        later.owner,
        state.accounts.addresses,
        (id) => ("read" in later ? later.read(state, id, record) : reader?.read(id, record)),
        (ids) => reader?.prefetch?.(ids),
      );
    } else {
      // A copy, because decoded bytes are views of it, and the state may keep them.
      for (const record of decodeRecords(Buffer.from(records))) this.add(section, record);
    }
  }

  add(section: string, record: unknown): void {
    const later = SECTIONS_BY_NAME.get(section);
    if (later) {
      if ("load" in later) later.load(this.#enter(later), record);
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
    const state = this.#enter(null);
    // Each loaded order has asked for cash to be moved, which already is where it belongs.
    state.accounts.unbalanced.clear();
    return state;
  }

  #enter(section: AnySection | null): ExchangeState {
    this.#state ??= openState(this.#opening);
    if (section !== this.#section) {
      this.#reader?.finish?.();
      this.#section = section;
      this.#reader = section && "open" in section ? section.open(this.#state) : null;
    }
    return this.#state;
  }
}
