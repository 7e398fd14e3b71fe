import assert from "node:assert";
import { ordersOf } from "../../src/orders/participant.ts";

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);

/** Equity and maintenance of each pool, from nothing but sizes, cash and the given marks. */
function naivePools(account, markOf = ({ market }) => market.markPx) {
  const pool = (cash, positions) => ({
    equity: cash + sum(positions, (position) => position.lots * markOf(position)),
    // Each slice of the notional at its own tier's rate.
    maintenance: sum(positions, (position) => {
      const notional = Math.abs(position.lots) * markOf(position);
      const slices = position.table.tiers.map(({ lowerBound, maxLeverage }, at, tiers) => {
        const top = Math.min(notional, tiers[at + 1]?.lowerBound ?? notional);
        return Math.max(0, top - lowerBound) / (2 * maxLeverage);
      });
      return Math.floor(sum(slices, Number));
    }),
  });
  const all = [...account.positions.values()];
  const isolated = all
    .filter(({ isCross }) => !isCross)
    .map((position) => pool(position.isolatedCash, [position]));
  return [
    pool(
      account.cash,
      all.filter(({ isCross }) => isCross),
    ),
    ...isolated,
  ];
}

const isLiquidatable = ({ equity, maintenance }) => equity < maintenance;

/** The mark to wake at, by account, asset and side. */
function watchesOf(dex) {
  const found = new Map();
  for (const { asset, risks } of dex.markets) {
    for (const { account, isAbove, px, isOrphan } of risks.frozen(
      (table) => table,
      dex.users.addresses,
    )) {
      if (!isOrphan) found.set(`${account} ${asset} ${isAbove}`, px);
    }
  }
  return found;
}

export function checkAccounts(dex) {
  const watches = watchesOf(dex);
  for (const account of dex.accounts.values()) {
    const pools = naivePools(account);
    assert(
      pools.every(({ equity }) => equity >= 0),
      `${account.user} has bad debt`,
    );
    assert.deepStrictEqual(
      { equity: account.crossValue, maintenance: account.totals.maintenance },
      pools[0],
    );
    const positions = [...account.positions.values()];
    assert.equal(
      account.totals.openOrders,
      sum(positions, (position) => ordersOf(position).length),
    );

    // An account that the index lets sleep is healthy even at the worst marks that would not wake it.
    if (dex.changed.has(account.row)) continue;
    const worstMark = ({ lots, market }) => {
      if (lots === 0) return market.markPx;
      const px = watches.get(`${account.row} ${market.asset} ${lots < 0}`);
      return lots > 0 ? 1 + (px ?? 0) : px - 1;
    };
    assert(!pools.some(isLiquidatable), `${account.user} sleeps though liquidatable`);
    assert(
      !naivePools(account, worstMark).some(isLiquidatable),
      `${account.user} would wake too late`,
    );
  }
}

export function checkMarkets(dex) {
  const all = [...dex.accounts.values()].flatMap(({ positions }) => [...positions.values()]);
  if (dex.openNotionalCap !== null)
    assert.equal(
      Number(dex.openNotional),
      sum(all, ({ notional }) => notional),
    );
  for (const market of dex.markets) {
    const positions = all.filter((position) => position.market === market);
    assert.deepEqual(
      [...market.holders.rows()].sort(),
      positions.flatMap(({ lots, row }) => (lots === 0 ? [] : row)).sort(),
    );
    assert.equal(
      sum(positions, ({ lots }) => lots),
      0,
      "longs equal shorts",
    );
    assert.equal(
      sum(positions, ({ size }) => size),
      market.openInterest,
    );
    for (const position of positions) {
      const reducing = position.orders?.list().filter(({ reduceOnly }) => reduceOnly) ?? [];
      assert(
        sum(reducing, ({ lots }) => lots) <= position.closableLots(reducing[0]?.isBuy),
        "reduce-only orders only reduce",
      );
      assert(position.lots !== 0 || position.isolatedCash === 0, "a flat position holds no cash");
    }
  }
}
