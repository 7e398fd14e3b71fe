import type { Address, AddressTable } from "@hl-replica/protocol";
import { Table } from "./table.ts";

// The two columns have nothing to do with each other: one is by id, and the other by place.
const PLACE_OF_ID = 0;
const ID_AT_PLACE = 1;

/** A set of addresses in the order of their arrival. None ever leaves, so its start never changes. */
export class Roll implements Iterable<Address> {
  readonly addresses: AddressTable;
  readonly #table = new Table(1);
  #size = 0;

  constructor(addresses: AddressTable) {
    this.addresses = addresses;
  }

  get size(): number {
    return this.#size;
  }

  has(address: Address): boolean {
    return this.placeOf(this.addresses.idOf(address)) >= 0;
  }

  add(address: Address): void {
    this.addId(this.addresses.add(address));
  }

  addId(id: number): void {
    if (this.placeOf(id) >= 0) return;
    this.#table.setInt(this.#size++, ID_AT_PLACE, id);
    this.#table.setInt(id, PLACE_OF_ID, this.#size);
  }

  /** From 0, or -1 if it is not on the roll. */
  placeOf(id: number): number {
    return id < 0 ? -1 : this.#table.int(id, PLACE_OF_ID) - 1;
  }

  idAt(place: number): number {
    return this.#table.int(place, ID_AT_PLACE);
  }

  *[Symbol.iterator](): Generator<Address> {
    for (let place = 0; place < this.#size; place++)
      yield this.addresses.addressOf(this.idAt(place));
  }
}
