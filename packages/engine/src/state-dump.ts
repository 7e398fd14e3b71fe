import { saveState } from "./snapshot/save.ts";
import type { ExchangeState } from "./state.ts";

/** The snapshot's records, for a person to read and compare after a broken invariant. */
export function* dumpState(state: ExchangeState): Generator<object> {
  yield { dumpVersion: 3 };
  for (const [section, records] of saveState(state)) {
    for (const record of records) yield { section, ...record };
  }
}
