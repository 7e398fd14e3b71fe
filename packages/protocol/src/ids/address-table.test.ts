import { expect, test } from "vitest";
import { ADDRESS_CHARS, AddressTable } from "./address-table.ts";
import { derivedId } from "./derived-address.ts";
import { padded } from "./hex.ts";

test("an address table agrees with a list of the same addresses, in text and in ASCII", () => {
  const list = Array.from({ length: 300 }, (_, n) =>
    n % 2 ? derivedId(`${n}`, 20) : padded(n, 20),
  );
  const table = new AddressTable();
  for (const [id, address] of list.entries()) {
    expect(table.idOf(address)).toBe(-1);
    expect(id % 3 ? table.add(address) : table.addAscii(Buffer.from(address), 0, id - 1)).toBe(id);
  }
  const bytes = Buffer.alloc(ADDRESS_CHARS + 1);
  for (const [id, address] of list.entries()) {
    table.writeAscii(id, bytes, 1);
    expect([table.addressOf(id), bytes.toString("latin1", 1)]).toEqual([address, address]);
    expect([table.idOf(address), table.add(address)]).toEqual([id, id]);
    for (const likely of [-1, id - 1, id, 7]) expect(table.addAscii(bytes, 1, likely)).toBe(id);
  }
  const sorted = [...list.keys()].sort((a, b) => table.compare(a, b));
  expect(sorted.map((id) => list[id])).toEqual(list.toSorted());
});

test("what is not an address in lower case has no id, and gets none", () => {
  const table = new AddressTable();
  table.add(`0x${"f".repeat(40)}`);
  for (const text of [`0x${"F".repeat(40)}`, `0x${"f".repeat(39)}`, "f".repeat(42)]) {
    expect(table.idOf(text)).toBe(-1);
    expect(table.addAscii(Buffer.from(text), 0, 0)).toBe(-1);
    expect(() => table.add(text)).toThrow("not an address");
  }
});
