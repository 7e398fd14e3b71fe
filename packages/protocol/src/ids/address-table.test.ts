import { expect, test } from "vitest";
import { ADDRESS_CHARS, AddressTable } from "./address-table.ts";
import { derivedId } from "./derived-address.ts";
import { padded } from "./hex.ts";

function addAscii(table, ...texts) {
  const places = Int32Array.from(texts, (_, at) => 1 + at * (ADDRESS_CHARS + 1));
  table.addAscii(Buffer.from(` ${texts.join(" ")}`), places);
  return [...places];
}

test("an address table agrees with a list of the same addresses, in text and in ASCII", () => {
  const list = Array.from({ length: 300 }, (_, n) =>
    n % 2 ? derivedId(`${n}`, 20) : padded(n, 20),
  );
  const table = new AddressTable();
  for (const [id, address] of list.entries()) {
    expect(table.idOf(address)).toBe(-1);
    expect(id % 3 ? table.add(address) : addAscii(table, address)[0]).toBe(id);
  }
  const bytes = Buffer.alloc(ADDRESS_CHARS + 1);
  for (const [id, address] of list.entries()) {
    table.writeAscii(id, bytes, 1);
    expect([table.addressOf(id), bytes.toString("latin1", 1)]).toEqual([address, address]);
    expect([table.idOf(address), table.add(address)]).toEqual([id, id]);
  }
  expect(addAscii(table, ...list)).toEqual([...list.keys()]);
  expect(addAscii(new AddressTable(), ...list, list[7])).toEqual([...list.keys(), 7]);
  const sorted = [...list.keys()].sort((a, b) => table.compare(a, b));
  expect(sorted.map((id) => list[id])).toEqual(list.toSorted());
});

test("what is not an address in lower case has no id, and gets none", () => {
  const table = new AddressTable();
  table.add(`0x${"f".repeat(40)}`);
  for (const text of [`0x${"F".repeat(40)}`, `0x${"f".repeat(39)}`, "f".repeat(42)]) {
    expect(table.idOf(text)).toBe(-1);
    expect(addAscii(table, text)).toEqual([-1]);
    expect(() => table.add(text)).toThrow("not an address");
  }
});
