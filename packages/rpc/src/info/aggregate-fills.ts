import { type Fill, formatUnits, roundUnits } from "@hl-replica/protocol";

/** No size, price or fee has more. */
const DECIMALS = 8;

/** Joins the fills that one order made in one block. The price is their weighted mean. */
export function aggregateByTime(fills: readonly Fill[]): Fill[] {
  const groups = new Map<string, [Fill, ...Fill[]]>();
  for (const fill of fills) {
    const key = groupOf(fill);
    const group = groups.get(key);
    if (group) group.push(fill);
    else groups.set(key, [fill]);
  }
  return [...groups.values()].map(join);
}

/** The same for the fills that are joined into one. */
export function groupOf({ oid, time, crossed }: Fill): string {
  return `${oid} ${time} ${crossed}`;
}

function join(group: readonly [Fill, ...Fill[]]): Fill {
  const [first] = group;
  if (group.length === 1) return first;
  const sum = (amountOf: (fill: Fill) => bigint): bigint =>
    group.reduce((total, fill) => total + amountOf(fill), 0n);

  const size = sum((fill) => units(fill.sz));
  const joined = {
    ...first,
    px: print(sum((fill) => units(fill.px) * units(fill.sz)) / size),
    sz: print(size),
    closedPnl: print(sum((fill) => units(fill.closedPnl))),
    fee: print(sum((fill) => units(fill.fee))),
  };
  if (first.builderFee) joined.builderFee = print(sum((fill) => units(fill.builderFee ?? "0")));
  return joined;
}

function units(text: string): bigint {
  return roundUnits(text, DECIMALS);
}

function print(amount: bigint): string {
  return formatUnits(Number(amount), DECIMALS);
}
