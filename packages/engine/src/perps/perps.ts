import type { Address, Px } from "@hl-replica/protocol";
import { type MarkClock, PerpAccount } from "./account.ts";
import type { MarginTable } from "./margin-table.ts";
import type { Market } from "./market.ts";

/** The clearinghouse of the main perp dex. */
export class Perps implements MarkClock {
  /** By asset id. */
  readonly markets: readonly Market[];
  readonly listedTables: readonly MarginTable[];
  readonly accounts = new Map<Address, PerpAccount>();
  /** In micros. */
  collectedFees = 0n;
  markEpoch = 0;

  readonly #byCoin: ReadonlyMap<string, Market>;

  constructor(markets: readonly Market[], listedTables: readonly MarginTable[]) {
    this.markets = markets;
    this.listedTables = listedTables;
    this.#byCoin = new Map(markets.map((market) => [market.coin, market]));
  }

  marketOf(coin: string): Market | undefined {
    return this.#byCoin.get(coin);
  }

  account(user: Address): PerpAccount {
    let account = this.accounts.get(user);
    if (!account) {
      account = new PerpAccount(user, this);
      this.accounts.set(user, account);
    }
    return account;
  }

  setMark(market: Market, px: Px): void {
    if (px === market.markPx) return;
    market.markPx = px;
    this.markEpoch++;
  }
}
