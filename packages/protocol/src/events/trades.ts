// A trade is two adjacent fills with one id, the buyer's first.
import type { Millis } from "../amounts/units.ts";
import type { Address, Hex } from "../ids/hex.ts";
import type { Side, UserFill } from "./events.ts";

export type Legs = readonly [UserFill, UserFill];

/** As the API shows a trade. The side is the taker's. */
export interface Trade {
  coin: string;
  side: Side;
  px: string;
  sz: string;
  time: Millis;
  hash: Hex;
  tid: number;
  users: [buyer: Address, seller: Address];
}

/** Dust conversions and outcome payouts have the id 0, and no other side. */
export function pairLegs(fills: readonly UserFill[]): { pairs: Legs[]; unpaired: UserFill | null } {
  const pairs: Legs[] = [];
  for (let at = 0; at < fills.length; at++) {
    const [leg, next] = [fills[at], fills[at + 1]];
    if (!leg || leg[1].tid === 0) continue;
    if (!next) return { pairs, unpaired: leg };
    if (next[1].tid !== leg[1].tid) continue;
    pairs.push([leg, next]);
    at++;
  }
  return { pairs, unpaired: null };
}

const ON_BOOK = /^(?:(?:Open|Close) (?:Long|Short)|Long > Short|Short > Long|Buy|Sell)$/;

/** Takeovers, deleveraging, settlement and netting pass positions on without the book. */
function isOnBook([[, first], [, second]]: Legs): boolean {
  return ON_BOOK.test(first.dir) && ON_BOOK.test(second.dir);
}

/** The trades that books made. One between the two sides of an outcome shows in both. */
export function tradesOf(fills: readonly UserFill[]): Trade[] {
  return pairLegs(fills)
    .pairs.filter(isOnBook)
    .flatMap(([first, second]) => {
      const own = tradeView(first, second[0]);
      return first[1].coin === second[1].coin ? own : [own, tradeView(second, first[0])];
    });
}

function tradeView([user, fill]: UserFill, other: Address): Trade {
  const { coin, px, sz, time, hash, tid } = fill;
  const isBuy = fill.side === "B";
  const side = isBuy === fill.crossed ? "B" : "A";
  return { coin, side, px, sz, time, hash, tid, users: isBuy ? [user, other] : [other, user] };
}

/** The records of the older `node_trades` files. `time` is the block's. */
export function tradeRecords(fills: readonly UserFill[], time: string): object[] {
  return pairLegs(fills).pairs.map((legs) => {
    const { coin, side, px, sz, hash } = tradeView(legs[0], legs[1][0]);
    const override = legs[0][1].dir.replace(/ (?:Long|Short)$|[ -]/g, "");
    return {
      coin,
      side,
      time,
      px,
      sz,
      hash,
      trade_dir_override: isOnBook(legs) ? "Na" : override,
      side_info: legs.map(([user, { startPosition, oid, twapId, cloid }]) => ({
        user,
        start_pos: startPosition,
        oid,
        twap_id: twapId ?? null,
        cloid: cloid ?? null,
      })),
    };
  });
}

/** A spot pair is named `@N` or `BASE/QUOTE`, and an outcome's side `#N`. */
export function isPerpCoin(coin: string): boolean {
  return !/^[@#]|\//.test(coin);
}
