import { InputError } from "@hl-replica/protocol";

const MAX_CAUSES = 200;
const RECORDS_BETWEEN_PULSES = 20_000;

export interface LeftOut {
  readonly kind: string;
  count: number;
  /** The first record with this cause. */
  readonly first: string;
}

export interface Check {
  matched: number;
  total: number;
  first?: string;
}

/** Is given the counts every few thousand records, and may end the import by throwing. */
export type Pulse = (imported: Readonly<Record<string, number>>) => void;

/** Counts what an import takes, what it cannot hold, and where the file's own sums agree. */
export class Ledger {
  readonly imported: Record<string, number> = {};
  readonly checks: Record<string, Check> = {};
  readonly #leftOut = new Map<string, LeftOut>();
  readonly #pulse: Pulse;
  #records = 0;

  constructor(pulse: Pulse = () => {}) {
    this.#pulse = pulse;
  }

  get leftOut(): LeftOut[] {
    return [...this.#leftOut.values()];
  }

  /** One record. `put` must change nothing if it refuses it, and then the import goes on. */
  take<T>(kind: string, put: () => T): T | undefined {
    return this.attempt(kind, () => {
      const result = put();
      this.count(kind);
      return result;
    });
  }

  count(kind: string): void {
    this.imported[kind] = (this.imported[kind] ?? 0) + 1;
  }

  /** Like `take`, for a step that is no record of its own. */
  attempt<T>(kind: string, read: () => T): T | undefined {
    if (++this.#records % RECORDS_BETWEEN_PULSES === 0) this.#pulse(this.imported);
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || error.code !== "badShape") throw error;
      this.leaveOut(kind, error.message);
      return undefined;
    }
  }

  leaveOut(kind: string, message: string): void {
    const cause = message.slice(message.lastIndexOf(": ")).replace(/0x\w+|\d+/g, "");
    const hasRoom = this.#leftOut.size < MAX_CAUSES || this.#leftOut.has(kind + cause);
    const key = hasRoom ? kind + cause : kind;
    const entry = this.#leftOut.get(key) ?? { kind, count: 0, first: message };
    entry.count++;
    this.#leftOut.set(key, entry);
  }

  check<T>(name: string, subject: string, stated: T, ours: T, agrees = stated === ours): void {
    this.checks[name] ??= { matched: 0, total: 0 };
    const check = this.checks[name];
    check.total++;
    if (agrees) check.matched++;
    else check.first ??= `${subject}: expected ${stated}, found ${ours}`;
  }
}
