import {
  AddressTable,
  endOfValue,
  InputError,
  padded,
  recordExtensions,
} from "@hl-replica/protocol";
import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RecordReader } from "./record-reader.ts";
import { keysOf, RecordWriter } from "./record-writer.ts";
import { Shelf } from "./shelf.ts";
import { Table } from "./table.ts";

const KEYS = keysOf("user", "value");
const USER = padded(7, 20);
const packed = (value) => Buffer.from(encode(value, { extensionCodec: recordExtensions }));

test("a frozen table keeps what it held while the table goes on, as does a second one", () => {
  const table = new Table(1);
  const rows = [0, 1023, 1024, 5000];
  const valuesOf = (view) => rows.map((row) => view.float(row, 0));
  for (const row of rows.slice(0, 3)) table.setFloat(row, 0, 1);
  const first = table.freeze();
  table.addFloat(1024, 0, 1);
  const second = table.freeze();
  table.thaw();
  for (const row of rows) table.addFloat(row, 0, 10);
  expect([first, second, table].map(valuesOf)).toEqual([
    [1, 1, 1, 0],
    [1, 1, 2, 0],
    [11, 11, 12, 10],
  ]);
});

test("a shelf gives back what a map of the same bytes holds, also frozen", () => {
  const parts = fc.array(fc.uint8Array({ maxLength: 150, size: "max" }), { maxLength: 3 });
  const steps = fc.sample(fc.tuple(fc.nat(20), parts), { seed: 1, numRuns: 300 });
  const [shelf, map] = [new Shelf(), new Map()];
  const expectSame = (view, expected) => {
    for (const [id, bytes] of expected) expect(view.read(id)?.toString("hex") ?? "").toBe(bytes);
  };
  let earlier = [];
  for (const [at, [id, bytes]] of steps.entries()) {
    if (at === 150) earlier = [shelf.frozen((table) => table.freeze()), new Map(map)];
    shelf.put(id, bytes);
    map.set(id, Buffer.concat(bytes).toString("hex"));
  }
  expectSame(shelf, map);
  expectSame(...earlier);
});

function valueIn(bytes, read) {
  const record = new RecordReader(bytes);
  let found = null;
  record.readAll(KEYS.user, new AddressTable(), () => {
    found = read(record);
  });
  return found;
}

test("numbers are written and read as the library encodes them, on both sides of every width", () => {
  const edges = [0, 5, 7, 8, 15, 16, 31, 32, 40, 53].map((bits) => 2 ** bits);
  const addresses = new AddressTable();
  for (const value of edges.flatMap((edge) => [edge - 1, edge, -edge, -edge - 1, edge / 3])) {
    const out = new RecordWriter();
    out.begin();
    out.address(KEYS.user, addresses, addresses.add(USER));
    out.number(KEYS.value, value);
    const bytes = packed({ user: USER, value });
    expect(out.take()).toEqual(bytes);
    expect(valueIn(bytes, (record) => record.number(KEYS.value))).toBe(value);
  }
});

test("token amounts and words are read at every length", () => {
  for (let digits = 0; digits < 40; digits++) {
    for (const value of [10n ** BigInt(digits) - 1n, -(7n ** BigInt(digits))]) {
      expect(valueIn(packed({ user: USER, value }), (record) => record.bigint(KEYS.value))).toBe(
        value,
      );
    }
    for (const value of ["a".repeat(digits), "é".repeat(digits)]) {
      expect(valueIn(packed({ user: USER, value }), (record) => record.word(KEYS.value))).toBe(
        value,
      );
    }
  }
});

test("the end of any value is found, and a value that is cut is refused", () => {
  const long = ["x".repeat(70_000), Array(70_000).fill(0), 10n ** 300n, new Uint8Array(300)];
  const values = fc.sample(fc.anything({ withBigInt: true }), { seed: 1, numRuns: 200 });
  for (const bytes of [...long, ...values].map(packed)) {
    expect(endOfValue(Buffer.concat([bytes, bytes]), 0)).toBe(bytes.length);
    expect(() => endOfValue(bytes.subarray(0, -1), 0)).toThrow(InputError);
  }
});

test.each([
  [{ user: USER, value: 1, more: 2 }, /unknown or out of place/],
  [{ user: USER }, /no "value" where it belongs/],
  [{ user: USER, value: "1" }, /no number in "value"/],
  [{ user: USER.toUpperCase(), value: 1 }, /no address in "user"/],
  [{ user: "0x7", value: 1 }, /no address in "user"/],
  [[USER], /no fields/],
])("the record %o is refused", (record, words) => {
  expect(() => valueIn(packed(record), (reader) => reader.number(KEYS.value))).toThrow(words);
});
