// Two lists of records are walked side by side, and a record waits in memory only until its twin
// comes. If too many wait, the keys are split into shares, and each share gets a walk of its own.
import { crc32 } from "node:zlib";
import { InputError, stringifyJson } from "@hl-replica/protocol";
import { firstField } from "./first-field.ts";
import { keyOf, type RecordKey } from "./record-keys.ts";

const MAX_WAITING_RECORDS = 250_000;
const SHARE_GROWTH = 4;
const MAX_SHARES = 4096;

export type Difference =
  | { kind: "field" | "orderInField"; key: RecordKey; field: string; a: unknown; b: unknown }
  | { kind: "onlyInA" | "onlyInB"; key: RecordKey; record: unknown }
  | { kind: "order"; position: number; a: RecordKey; b: RecordKey }
  | { kind: "encoding" };

export interface SectionDifference {
  readonly section: string;
  /** Records that both have, with a field that differs. */
  changed: number;
  onlyInA: number;
  onlyInB: number;
  /** The one that stands earliest in its file. */
  first: Difference;
}

interface Placed {
  readonly record: unknown;
  readonly position: number;
}

type Records = () => Iterator<unknown>;

/** For two sections whose digests differ. */
export function compareSection(
  section: string,
  sides: readonly [a: Records, b: Records],
  maxWaiting = MAX_WAITING_RECORDS,
): SectionDifference {
  for (let shares = 1; shares <= MAX_SHARES; shares *= SHARE_GROWTH) {
    const comparison = new Comparison(section, sides, maxWaiting);
    let share = 0;
    while (share < shares && comparison.walk(share, shares)) share++;
    if (share === shares) return comparison.result;
  }
  throw new InputError("tooLarge", `too many records of "${section}" have the same key`);
}

class Comparison {
  readonly result: SectionDifference;
  readonly #sides: readonly [Records, Records];
  readonly #maxWaiting: number;
  #firstPosition = Number.POSITIVE_INFINITY;

  constructor(section: string, sides: readonly [Records, Records], maxWaiting: number) {
    this.result = { section, changed: 0, onlyInA: 0, onlyInB: 0, first: { kind: "encoding" } };
    this.#sides = sides;
    this.#maxWaiting = maxWaiting;
  }

  /** False if too many records had to wait. */
  walk(share: number, shares: number): boolean {
    const { result } = this;
    const [inA, inB] = [this.#sides[0](), this.#sides[1]()];
    const [ofA, ofB] = [new WaitingRecords(), new WaitingRecords()];
    const meet = (placed: Placed, own: WaitingRecords, other: WaitingRecords): Placed | null => {
      const key = stringifyJson(this.#keyOf(placed.record));
      if (shares > 1 && crc32(key) % shares !== share) return null;
      const twin = other.take(key);
      if (!twin) own.add(key, placed);
      return twin;
    };

    for (let position = 0; ofA.size + ofB.size <= this.#maxWaiting; position++) {
      const [nextA, nextB] = [inA.next(), inB.next()];
      if (nextA.done && nextB.done) {
        for (const placed of ofA) this.#lone("onlyInA", placed);
        for (const placed of ofB) this.#lone("onlyInB", placed);
        return true;
      }
      if (!nextA.done && !nextB.done && !firstField(nextA.value, nextB.value)) continue;
      const a = { record: nextA.value, position };
      const b = { record: nextB.value, position };
      // This stands only if no record turns out to differ.
      if (result.first.kind === "encoding") {
        result.first = {
          kind: "order",
          position,
          a: this.#keyOf(a.record),
          b: this.#keyOf(b.record),
        };
      }
      const twinOfA = nextA.done ? null : meet(a, ofA, ofB);
      if (twinOfA) this.#pair(a, twinOfA);
      const twinOfB = nextB.done ? null : meet(b, ofB, ofA);
      if (twinOfB) this.#pair(twinOfB, b);
    }
    return false;
  }

  #pair(a: Placed, b: Placed): void {
    const found = firstField(a.record, b.record);
    if (!found) return;
    const { isOrder, ...values } = found;
    this.result.changed++;
    if (!this.#isEarliest(Math.min(a.position, b.position))) return;
    const kind = isOrder ? "orderInField" : "field";
    this.result.first = { kind, key: this.#keyOf(a.record), ...values };
  }

  #lone(kind: "onlyInA" | "onlyInB", { record, position }: Placed): void {
    this.result[kind]++;
    if (this.#isEarliest(position)) this.result.first = { kind, key: this.#keyOf(record), record };
  }

  #isEarliest(position: number): boolean {
    if (position >= this.#firstPosition) return false;
    this.#firstPosition = position;
    return true;
  }

  #keyOf(record: unknown): RecordKey {
    return keyOf(this.result.section, record);
  }
}

class WaitingRecords {
  size = 0;
  readonly #byKey = new Map<string, Placed[]>();

  add(key: string, placed: Placed): void {
    const queue = this.#byKey.get(key);
    if (queue) queue.push(placed);
    else this.#byKey.set(key, [placed]);
    this.size++;
  }

  take(key: string): Placed | null {
    const queue = this.#byKey.get(key);
    const placed = queue?.shift();
    if (!placed) return null;
    if (queue?.length === 0) this.#byKey.delete(key);
    this.size--;
    return placed;
  }

  *[Symbol.iterator](): Generator<Placed> {
    for (const queue of this.#byKey.values()) yield* queue;
  }
}
