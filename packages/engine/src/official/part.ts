// A value in an official snapshot, read where it lies. The node leaves out zeros and defaults, so an
// absent part reads as zero, false or empty. Each key that is met is counted, and each that is asked
// for is marked, which is how the report knows what nobody has read.
import {
  type Address,
  field,
  type Hex,
  InputError,
  lowerCase,
  type Millis,
  type PackedCursor,
  type PackedKind,
  timeText,
  timeToMillis,
  type Wei,
} from "@hl-replica/protocol";

const MAX_KEYS_IN_RECORD = 1000;
const MAX_KEY_NAMES = 20_000;
const MAX_KEY_CHARS = 100;
const ADDRESS = /^0x[0-9a-fA-F]{40}$/;

/** All the values at one path, where `[]` stands for every item of a list. */
export class Shape {
  readonly path: string;
  readonly children = new Map<string, Shape>();
  count = 0;
  bytes = 0;
  isRead = false;
  readonly #names: { count: number };

  constructor(path = "", names = { count: 0 }) {
    this.path = path;
    this.#names = names;
  }

  child(key: string): Shape {
    let child = this.children.get(key);
    if (child) return child;
    if (++this.#names.count > MAX_KEY_NAMES) {
      throw new InputError("tooLarge", `it has over ${MAX_KEY_NAMES} different keys`);
    }
    const step = key === "[]" || this.path === "" ? key : `.${key}`;
    child = new Shape(this.path + step, this.#names);
    this.children.set(key, child);
    return child;
  }
}

export class Part {
  readonly shape: Shape;
  /** Of an absent part, that of the record which lacks it. */
  readonly offset: number;
  readonly kind: PackedKind;
  readonly #cursor: PackedCursor;

  constructor(cursor: PackedCursor, shape: Shape, offset: number, kind = cursor.moveTo(offset)) {
    this.#cursor = cursor;
    this.shape = shape;
    this.offset = offset;
    this.kind = kind;
  }

  get isAbsent(): boolean {
    return this.kind === "nil";
  }

  /** Null if it is absent. */
  get present(): Part | null {
    return this.isAbsent ? null : this;
  }

  fault(cause: string): InputError {
    return new InputError("badShape", `${this.shape.path} at byte ${this.offset}: ${cause}`);
  }

  /** Ask once for each record, or its keys count twice. */
  fields(): Fields {
    const cursor = this.#cursor;
    const offsets = new Map<string, number>();
    const count = this.isAbsent ? 0 : this.#enter("map", "a map").count;
    if (count > MAX_KEYS_IN_RECORD) throw this.fault(`it has over ${MAX_KEYS_IN_RECORD} keys`);
    for (let at = cursor.body, left = count; left > 0; left--) {
      const isName = cursor.moveTo(at) === "text" && cursor.count <= MAX_KEY_CHARS;
      const key = isName ? cursor.text() : "(no name)";
      const value = cursor.endOf(at);
      at = cursor.endOf(value);
      const child = this.shape.child(key);
      child.count++;
      child.bytes += at - value;
      offsets.set(key, value);
    }
    return (name, formerName) => {
      const key = formerName && !offsets.has(name) && offsets.has(formerName) ? formerName : name;
      const shape = this.shape.child(key);
      const offset = offsets.get(key);
      shape.isRead = true;
      if (offset === undefined) return new Part(cursor, shape, this.offset, "nil");
      return new Part(cursor, shape, offset);
    };
  }

  *items(): Generator<Part> {
    if (this.isAbsent) return;
    const { body, count } = this.#enter("list", "a list");
    yield* this.#run(body, count, this.shape.child("[]"));
  }

  /** A list of two. The pair's own path is that of both. */
  pair(): [Part, Part] {
    const cursor = this.#enter("list", "a pair");
    if (cursor.count !== 2) throw this.fault("expected a pair");
    const { body } = cursor;
    return [new Part(cursor, this.shape, body), new Part(cursor, this.shape, cursor.endOf(body))];
  }

  /** Of a list of `[key, value]`, as the node writes most maps, or of a true map. */
  *entries(): Generator<[key: Part, value: Part]> {
    if (this.kind !== "map") {
      for (const item of this.items()) yield item.pair();
      return;
    }
    const { body, count } = this.#enter("map", "a map");
    const parts = this.#run(body, 2 * count, this.shape.child("[]"));
    for (const key of parts) yield [key, parts.next().value];
  }

  int(): number {
    const value = this.isAbsent ? 0 : this.#enter("integer", "an integer").number();
    if (typeof value === "bigint") throw this.fault(`${value} is too large to hold exactly`);
    return value;
  }

  uint(): number {
    const value = this.int();
    if (value < 0) throw this.fault("expected no negative number");
    return value;
  }

  wei(): Wei {
    const value = this.isAbsent ? 0n : BigInt(this.#enter("integer", "an integer").number());
    if (value < 0n) throw this.fault("expected no negative number");
    return value;
  }

  double(): number {
    const value = this.kind === "float" ? this.#enter("float", "").number() : this.int();
    if (!Number.isFinite(value)) throw this.fault("expected a finite number");
    return Number(value);
  }

  flag(): boolean {
    return !this.isAbsent && this.#enter("boolean", "true or false").isTrue;
  }

  text(): string {
    return this.#enter("text", "text").text();
  }

  oneOf<Value>(meanings: Readonly<Record<string, Value>>): Value {
    const code = this.text();
    const value = Object.hasOwn(meanings, code) ? meanings[code] : undefined;
    if (value === undefined) throw this.fault(`"${code.slice(0, 20)}" has no known meaning`);
    return value;
  }

  address(): Address {
    const text = this.text();
    if (!isAddress(text)) throw this.fault("expected an address");
    return lowerCase(text);
  }

  cloid(): Hex {
    const { data } = field.cloid.safeParse(this.text());
    if (!data) throw this.fault("expected a cloid");
    return data;
  }

  time(): Millis {
    const { data } = timeText.safeParse(this.text());
    if (!data) throw this.fault("expected a time");
    return timeToMillis(data);
  }

  *#run(first: number, count: number, shape: Shape): Generator<Part> {
    for (let at = first, left = count; left > 0; left--) {
      yield new Part(this.#cursor, shape, at);
      if (left > 1) at = this.#cursor.endOf(at);
    }
  }

  #enter(kind: PackedKind, expected: string): PackedCursor {
    if (this.kind !== kind) throw this.fault(`expected ${expected}`);
    this.#cursor.moveTo(this.offset);
    return this.#cursor;
  }
}

/** Gives a record's part by its key, or by the key that earlier releases had for it. */
export type Fields = (name: string, formerName?: string) => Part;

function isAddress(text: string): text is Address {
  return ADDRESS.test(text);
}
