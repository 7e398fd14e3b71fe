import type { Address, AddressTable } from "@hl-replica/protocol";
import { Roll } from "./roll.ts";
import { Flags } from "./row-set.ts";

export interface Member {
  readonly user: Address;
  /** In the table of addresses. */
  readonly id: number;
}

/** How one kind of member passes between an object and its stored form. */
export interface Habits<Value> {
  /** From what is stored under the id. With nothing stored, a new one. */
  wake(user: Address, id: number): Value;
  /** Stores all that it holds. The object is not used again. */
  sleep(value: Value): void;
  /** Whether something else refers to the object, which must then remain the only one. */
  isHeld(value: Value): boolean;
}

/**
 * A map by address in which only the members in use are objects. The others sleep in a compact
 * form, and any look-up wakes them. Who is awake never shows in a response or a snapshot.
 */
export class Roster<Value extends Member> {
  readonly roll: Roll;
  readonly #habits: Habits<Value>;
  readonly #awake = new Map<Address, Value>();
  readonly #awakeById = new Map<number, Value>();
  /** Millions of look-ups that find nothing are cheaper here than in the map. */
  readonly #isAwake = new Flags();
  /** How many were left awake the last time. */
  #heldCount = 0;

  constructor(addresses: AddressTable, habits: Habits<Value>) {
    this.roll = new Roll(addresses);
    this.#habits = habits;
  }

  get size(): number {
    return this.roll.size;
  }

  get awakeCount(): number {
    return this.#awake.size;
  }

  has(user: Address): boolean {
    return this.#awake.has(user) || this.roll.has(user);
  }

  get(user: Address): Value | undefined {
    const awake = this.#awake.get(user);
    if (awake) return awake;
    const id = this.roll.addresses.idOf(user);
    return this.roll.placeOf(id) < 0 ? undefined : this.#wake(user, id);
  }

  /** Makes it if there is none. */
  obtain(user: Address): Value {
    return this.#awake.get(user) ?? this.#wake(user, this.roll.addresses.add(user));
  }

  withId(id: number): Value {
    return this.#awakeById.get(id) ?? this.#wake(this.roll.addresses.addressOf(id), id);
  }

  ifAwake(id: number): Value | undefined {
    return this.#isAwake.has(id) ? this.#awakeById.get(id) : undefined;
  }

  /** For a pass over many: one who was asleep goes back to sleep, so `use` must keep nothing of it. */
  visit<Result>(id: number, use: (value: Value) => Result): Result {
    const awake = this.#awakeById.get(id);
    if (awake) return use(awake);
    const value = this.withId(id);
    const result = use(value);
    this.#putToSleep(value);
    return result;
  }

  keys(): Iterable<Address> {
    return this.roll;
  }

  /** Oldest first. It wakes everyone, so it is not for a large state. */
  *values(): Generator<Value> {
    for (let place = 0; place < this.size; place++) yield this.withId(this.roll.idAt(place));
  }

  /** In no order that may count. */
  awake(): Iterable<Value> {
    return this.#awake.values();
  }

  /** Oldest first. Only what keeps a member awake is safe to select by. */
  awakeWhere(isWanted: (value: Value) => boolean): Value[] {
    const { roll } = this;
    return [...this.awake()]
      .filter(isWanted)
      .sort((a, b) => roll.placeOf(a.id) - roll.placeOf(b.id));
  }

  /** Once `limit` more have woken, all sleep who can. No caller up the stack may hold a member. */
  rest(limit: number): void {
    if (this.#awake.size < this.#heldCount + limit) return;
    for (const value of this.#awake.values()) this.#putToSleep(value);
    this.#heldCount = limit === 0 ? 0 : this.#awake.size;
  }

  #wake(user: Address, id: number): Value {
    this.roll.addId(id);
    const value = this.#habits.wake(user, id);
    this.#awake.set(user, value);
    this.#awakeById.set(id, value);
    this.#isAwake.set(id, true);
    return value;
  }

  #putToSleep(value: Value): void {
    if (this.#habits.isHeld(value)) return;
    this.#habits.sleep(value);
    this.#awake.delete(value.user);
    this.#awakeById.delete(value.id);
    this.#isAwake.set(value.id, false);
  }
}
