import { InputError } from "@hl-replica/protocol";
import { restoreBackers } from "../accounts/snapshot.ts";
import type { ExchangeState } from "../state.ts";
import { type Opening, openState } from "./exchange.ts";
import type { Section } from "./section.ts";
import { SECTIONS } from "./sections.ts";

const SECTIONS_BY_NAME = new Map<string, Section<unknown>>(Object.entries(SECTIONS));

/** Makes a state from the records of `saveState`, given in their order. It trusts their shapes. */
export class StateLoader {
  readonly #opening: Opening = { exchange: [], tokens: [], dexes: [], staking: [] };
  readonly #openingRecords = new Map<string, unknown[]>(Object.entries(this.#opening));
  #state: ExchangeState | null = null;

  add(section: string, record: unknown): void {
    const later = SECTIONS_BY_NAME.get(section);
    if (later) {
      later.load(this.#open(), record);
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
    restoreBackers(state);
    return state;
  }

  #open(): ExchangeState {
    this.#state ??= openState(this.#opening);
    return this.#state;
  }
}
