import { views } from "@hl-replica/engine";
import { formatDouble, type Millis, type OrderView, pow10, type Side } from "@hl-replica/protocol";
import { addSizes } from "@hl-replica/storage";
import { OrderedMap } from "js-sdsl";

/** Files do not state a market's decimals, so prices count in the finest that any market has. */
const PX_UNIT = pow10(8);

/** The sizes of the orders at one price, by oid. */
type Level = Map<number, number>;
type PricedLevel = [px: number, Level];

/** One market's resting sizes. */
export class MirrorBook {
  /** The other side of an outcome. A buy there at `p` shows here as a sell at `1 - p`. */
  dual: MirrorBook | null = null;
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
    const [[bid], [ask]] = [this.#levels("B"), this.#levels("A")];
    const levels: views.L2Book["levels"] = [
      sideView(this.#levels("B"), depth, (px) => views.bucket(px, aggregation, Math.floor)),
      sideView(this.#levels("A"), depth, (px) => views.bucket(px, aggregation, Math.ceil)),
    ];
    const spread = aggregation && bid && ask ? textOf(ask[0] - bid[0]) : undefined;
    return { coin, time, levels, spread };
  }

  /** Best first. */
  #levels(side: Side): Iterable<PricedLevel> {
    if (!this.dual) return this.#sides[side];
    const isBuy = side === "B";
    const mirrored = [...this.dual.#sides[isBuy ? "A" : "B"]].map(
      ([px, level]): PricedLevel => [PX_UNIT - px, level],
    );
    return [...this.#sides[side], ...mirrored].sort(([a], [b]) => (isBuy ? b - a : a - b));
  }
}

function sideView(
  levels: Iterable<PricedLevel>,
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
