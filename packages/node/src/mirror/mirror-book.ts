import { views } from "@hl-replica/engine";
import { formatDouble, type Millis, type OrderView, pow10 } from "@hl-replica/protocol";
import { addSizes } from "@hl-replica/storage";
import { OrderedMap } from "js-sdsl";

/** Files do not state a market's decimals, so prices count in the finest that any market has. */
const PX_UNIT = pow10(8);

/** The sizes of the orders at one price, by oid. */
type Level = Map<number, number>;

/** One market's resting sizes. */
export class MirrorBook {
  readonly #sides = {
    B: new OrderedMap<number, Level>([], (a, b) => b - a),
    A: new OrderedMap<number, Level>([], (a, b) => a - b),
  };

  /** Adds the order, or changes its size. */
  put({ side, limitPx, oid, sz }: OrderView): void {
    const levels = this.#sides[side];
    const level = levels.getElementByKey(unitsOf(limitPx));
    if (level) level.set(oid, Number(sz));
    else levels.setElement(unitsOf(limitPx), new Map([[oid, Number(sz)]]));
  }

  remove({ side, limitPx, oid }: OrderView): void {
    const levels = this.#sides[side];
    const level = levels.getElementByKey(unitsOf(limitPx));
    if (level?.delete(oid) && level.size === 0) levels.eraseElementByKey(unitsOf(limitPx));
  }

  view(
    coin: string,
    time: Millis,
    aggregation: views.Aggregation | null,
    depth: number,
  ): views.L2Book {
    const { B: bids, A: asks } = this.#sides;
    const [bid, ask] = [bids.front(), asks.front()];
    const levels: views.L2Book["levels"] = [
      sideView(bids, depth, (px) => views.bucket(px, aggregation, Math.floor)),
      sideView(asks, depth, (px) => views.bucket(px, aggregation, Math.ceil)),
    ];
    const spread = aggregation && bid && ask ? textOf(ask[0] - bid[0]) : undefined;
    return { coin, time, levels, spread };
  }
}

function sideView(
  levels: Iterable<[number, Level]>,
  depth: number,
  bucketOf: (px: number) => number,
): views.LevelView[] {
  const buckets: { px: number; size: number; n: number }[] = [];
  for (const [exactPx, level] of levels) {
    const px = bucketOf(exactPx);
    let current = buckets.at(-1);
    if (current?.px !== px) {
      if (buckets.length === depth) break;
      current = { px, size: 0, n: 0 };
      buckets.push(current);
    }
    for (const size of level.values()) current.size = addSizes(current.size, size);
    current.n += level.size;
  }
  return buckets.map(({ px, size, n }) => ({ px: textOf(px), sz: formatDouble(size), n }));
}

function unitsOf(px: string): number {
  return Math.round(Number(px) * PX_UNIT);
}

function textOf(units: number): string {
  return formatDouble(units / PX_UNIT);
}
