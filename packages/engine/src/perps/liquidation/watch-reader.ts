import type { RecordReader } from "../../layout/record-reader.ts";
import { RUN, Table } from "../../layout/table.ts";
import { knownPerp } from "../../snapshot/references.ts";
import { missing, type SectionReader } from "../../snapshot/section.ts";
import type { ExchangeState } from "../../state.ts";
import type { Market } from "../market.ts";
import { KEYS } from "../record-keys.ts";

// The columns of a user.
const RESERVED = 0;
/** The asset in which that row is, plus one. */
const OF_ASSET = 1;

/** Watches come by market, so one table by user finds their rows without a search of each account. */
export class WatchReader implements SectionReader {
  readonly #state: ExchangeState;
  readonly #byUser = new Table(1);
  readonly #run = new Int32Array(RUN);
  #market: Market | null = null;

  constructor(state: ExchangeState) {
    this.#state = state;
  }

  prefetch(users: Int32Array): void {
    this.#run.set(users);
    const rows = this.#byUser.gather(this.#run.subarray(0, users.length), RESERVED);
    this.#market?.risks.prefetchAll(rows);
  }

  read(user: number, record: RecordReader): void {
    const asset = record.number(KEYS.asset);
    const market = this.#market?.asset === asset ? this.#market : this.#turnTo(asset);
    const { dex, risks } = market;
    const px = record.number(KEYS.px);
    const isAbove = record.flag(KEYS.isAbove);
    const turn = ++dex.watchTurn;
    if (record.flag(KEYS.isOrphan)) {
      risks.addOrphan(dex.accountRow(user), px, isAbove, turn);
    } else if (this.#byUser.int(user, OF_ASSET) === asset + 1) {
      risks.move(this.#byUser.int(user, RESERVED), px, isAbove, turn);
    } else {
      const position = dex.rows.findPosition(dex.accountRow(user), market);
      if (position === 0) throw missing("a position of", dex.users.addresses.addressOf(user));
      risks.set(position, px, isAbove, turn);
    }
  }

  #turnTo(asset: number): Market {
    const market = knownPerp(this.#state, asset);
    market.risks.eachReserved((row, user) => {
      this.#byUser.setInt(user, RESERVED, row);
      this.#byUser.setInt(user, OF_ASSET, asset + 1);
    });
    this.#market = market;
    return market;
  }
}
