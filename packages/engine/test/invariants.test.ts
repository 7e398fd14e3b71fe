import { roundUnits, stringifyJson } from "@hl-replica/protocol";
import { assert, expect, test } from "vitest";
import { unclaimed } from "../src/fees/fees.ts";
import { dumpState } from "../src/index.ts";
import { ordersOf } from "../src/orders/participant.ts";
import { RandomPlay } from "./random-play.ts";

/** `HL_SEEDS=2000 npm test -- invariants` searches further. */
const SEEDS = Number(process.env.HL_SEEDS ?? 40);
const BLOCKS = 500;

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const micros = (text) => Number(roundUnits(text, 6));
const accountsOf = (state) => [...state.perps.accounts.values()];
const positionsOf = (state) =>
  accountsOf(state).flatMap(({ positions }) => [...positions.values()]);

/** Every micro that anyone holds or is owed. */
function allCash(state) {
  const rewards = sum([...state.fees.accounts.values()], (account) =>
    sum([...(account.rewards?.values() ?? [])], (rewards) => Number(unclaimed(rewards) / 100n)),
  );
  const held =
    sum(accountsOf(state), ({ cash }) => cash) +
    sum(positionsOf(state), ({ isolatedCash }) => isolatedCash);
  return held + rewards + Number(state.perps.withheld - state.perps.uncoveredLoss);
}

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

function checkAccounts(state) {
  for (const account of accountsOf(state)) {
    const pools = naivePools(account);
    assert(
      pools.every(({ equity }) => equity >= 0),
      `${account.user} has bad debt`,
    );
    assert.deepEqual(
      { equity: account.crossValue, maintenance: account.totals.maintenance },
      pools[0],
    );
    const positions = [...account.positions.values()];
    assert.equal(
      account.totals.openOrders,
      sum(positions, (position) => ordersOf(position).length),
    );

    // An account that the index lets sleep is healthy even at the worst marks that would not wake it.
    if (state.perps.changed.has(account)) continue;
    const worstMark = ({ lots, riskSlot, market }) => {
      if (lots === 0) return market.markPx;
      return lots > 0 ? 1 - (riskSlot?.key ?? 0) : riskSlot.key - 1;
    };
    assert(!pools.some(isLiquidatable), `${account.user} sleeps though liquidatable`);
    assert(
      !naivePools(account, worstMark).some(isLiquidatable),
      `${account.user} would wake too late`,
    );
  }
}

function checkMarkets(state) {
  for (const market of state.perps.markets) {
    const positions = positionsOf(state).filter((position) => position.market === market);
    assert.equal(
      sum(positions, ({ lots }) => lots),
      0,
      "longs equal shorts",
    );
    assert.equal(
      sum(positions, ({ size }) => size),
      market.openInterest,
    );
    assert(!(market.book.bids.best?.px >= market.book.asks.best?.px), "no book is crossed");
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

/** The book as one list, kept from the diffs alone. */
class NaiveBook {
  orders = [];

  queue(coin, side) {
    const orders = this.orders.filter((order) => order.coin === coin && order.side === side);
    return orders.sort((a, b) => (side === "B" ? b.px - a.px : a.px - b.px));
  }

  apply({ bookDiffs, fills }) {
    const made = fills
      .map(([, fill]) => fill)
      .filter(({ crossed, dir }) => !crossed && /^(Open|Close|Long|Short)/.test(dir));
    for (const [place, { oid, coin, side, px, raw_book_diff: change }] of bookDiffs.entries()) {
      const at = this.orders.findIndex(
        (order) => order.oid === (change.new ? change.new.insertBefore : oid),
      );
      if (change === "remove") this.orders.splice(at, 1);
      else if (change.new)
        this.orders.splice(at < 0 ? this.orders.length : at, 0, {
          oid,
          coin,
          side,
          px,
          sz: change.new.sz,
        });
      else this.orders[at].sz = change.update.newSz;

      if (
        !change.update ||
        made[0]?.oid !== oid ||
        Math.abs(change.update.origSz - change.update.newSz - made[0].sz) > 1e-7
      )
        continue;
      made.shift();
      const queue = this.queue(coin, side);
      const ahead = queue.slice(0, queue.indexOf(this.orders[at]));
      const isGone = (order) =>
        bookDiffs
          .slice(place)
          .some((diff) => diff.oid === order.oid && diff.raw_book_diff === "remove");
      assert(ahead.every(isGone), `oid ${oid} traded out of turn`);
    }
    assert.deepEqual(made, [], "every maker's fill has its diff");
  }

  check({ perps }) {
    for (const { coin, book, szDecimals } of perps.markets) {
      for (const [side, levels] of [
        ["B", book.bids],
        ["A", book.asks],
      ]) {
        const fast = [];
        for (const { first } of levels.levels())
          for (let order = first; order; order = order.behind)
            fast.push(`${order.oid} ${order.lots}`);
        assert.equal(
          fast.join(),
          this.queue(coin, side)
            .map(({ oid, sz }) => `${oid} ${roundUnits(sz, szDecimals)}`)
            .join(),
        );
      }
    }
  }
}

/** All but what a rejection may change. A position that was only looked at counts as absent. */
function fingerprint(state) {
  const [, ...records] = dumpState(state);
  const isBlank = ({ lots }) => lots === 0;
  return stringifyJson(records.filter((record) => !isBlank(record)));
}

function isRejected({ res: { status, response } }, { orderStatuses }) {
  const outcomes = response.data?.statuses ?? [response.data?.status ?? response.data];
  const failed = status === "err" || outcomes.every((outcome) => outcome?.error);
  // A failed modify still cancels its target, and an IOC still removes the orders that it passes.
  return failed && orderStatuses.every((event) => event.status.endsWith("Rejected"));
}

function note(seen, { orderStatuses, fills, miscEvents }) {
  for (const { status } of orderStatuses) seen.add(status);
  for (const [user, fill] of fills) {
    seen.add(fill.dir);
    if (fill.twapId) seen.add("twap");
    if (fill.builderFee) seen.add("builder");
    if (fill.fee < 0) seen.add("rebate");
    if (fill.liquidation?.method === "market" && fill.liquidation.liquidatedUser === user)
      seen.add("market liquidation");
  }
  if (miscEvents.some(({ inner }) => inner.Funding)) seen.add("funding");
}

function play(seed, seen) {
  const story = new RandomPlay(seed);
  const { ex } = story;
  const { state } = ex;
  const book = new NaiveBook();
  let cash = allCash(state);

  for (let block = 0; block < BLOCKS; block++) {
    const entries = story.next();
    const before = entries.length === 1 && ex.now === state.time ? fingerprint(state) : null;
    const [result] = ex.block(entries);

    const deposits = ex.last.miscEvents
      .map(({ inner }) => inner.LedgerUpdate?.delta)
      .filter((delta) => delta?.type === "deposit");
    cash += sum(deposits, ({ usdc }) => micros(usdc));
    assert.equal(allCash(state), cash, "cash is conserved");
    checkMarkets(state);
    checkAccounts(state);
    book.apply(ex.last);
    book.check(state);
    if (before !== null && isRejected(result, ex.last)) {
      seen.add("rejected action");
      assert.equal(fingerprint(state), before, "a rejected action changes nothing");
    }
    note(seen, ex.last);
    if (accountsOf(state).some(({ lastPartial }) => lastPartial !== null))
      seen.add("partial liquidation");
  }
  return ex.last.appHash;
}

test("random play keeps every invariant after every block", { timeout: 5000 * SEEDS }, () => {
  const seen = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) {
    try {
      play(seed, seen);
    } catch (cause) {
      throw new Error(`Seed ${seed} fails`, { cause });
    }
  }
  const reached = [
    ...[
      "filled",
      "triggered",
      "twap",
      "funding",
      "builder",
      "rebate",
      "Settlement",
      "rejected action",
      "Long > Short",
    ],
    ...["market liquidation", "partial liquidation", "Auto-Deleveraging"],
    ...["Cross", "Isolated"].flatMap((mode) => [
      `Liquidated ${mode} Long`,
      `Liquidated ${mode} Short`,
    ]),
    ...[
      "marginCanceled",
      "reduceOnlyCanceled",
      "siblingFilledCanceled",
      "liquidatedCanceled",
      "selfTradeCanceled",
    ],
  ];
  expect(reached.filter((name) => !seen.has(name))).toEqual([]);
});

test("the same story gives the same app hash", () => {
  expect(play(1, new Set())).toBe(play(1, new Set()));
});
