import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect } from "vitest";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { startMirror } from "../program.ts";
import { ask, eventually, openMirror, subscribe } from "./client.ts";

const L4 = "node/l4_btc_985148181";
const SNAPSHOT = `${L4}/snapshot_985148181.json.gz`;
const LAST = 985_148_232;
const STREAMS = ["node_fills", "node_order_statuses", "node_raw_book_diffs"];

function linesIn(layout, stream) {
  const archive = realPath(`${L4}/${layout}_btc_985148182_985148232.tar.gz`);
  const member = `hl/data/${stream}_${layout}/hourly/20260505/17`;
  return execFileSync("tar", ["xzOf", archive, member], { maxBuffer: 1e8 })
    .toString()
    .trim()
    .split("\n");
}

const lotsOf = (sz) => Math.round(sz * 1e5);

let cached = null;
/** What the by-block files imply, worked out in the plainest way. */
function implied() {
  if (cached) return cached;
  const [fills, statuses, diffs] = STREAMS.map((stream) =>
    linesIn("by_block", stream).map(JSON.parse),
  );
  const [, [[, sides]]] = JSON.parse(gunzipSync(readFileSync(realPath(SNAPSHOT))));
  const orders = new Map(
    sides
      .flat()
      .map(([user, { oid, side, limitPx, sz }]) => [oid, { user, oid, side, px: limitPx, sz }]),
  );
  // None of them has a status in these blocks, so all are open to the end.
  const children = sides
    .flat()
    .flatMap(([user, order]) =>
      order.children.map(({ oid, limitPx, sz }) => ({ user, oid, px: limitPx, sz })),
    );
  const levels = (side, step = 1) => {
    const sums = new Map();
    for (const order of orders.values()) {
      if (order.side !== side) continue;
      const px = Math[side === "B" ? "floor" : "ceil"](order.px / step) * step;
      const [lots, n] = sums.get(px) ?? [0, 0];
      sums.set(px, [lots + lotsOf(order.sz), n + 1]);
    }
    return [...sums].sort(([a], [b]) => (side === "B" ? b - a : a - b)).slice(0, 20);
  };
  const best = () => JSON.stringify([levels("B")[0], levels("A")[0]]);
  const bests = [best()];
  for (const { events } of diffs) {
    for (const { raw_book_diff: change, ...order } of events) {
      if (change === "remove") orders.delete(order.oid);
      else orders.set(order.oid, { ...order, sz: change.new?.sz ?? change.update.newSz });
    }
    const now = best();
    if (now !== bests.at(-1)) bests.push(now);
  }
  const legs = fills.flatMap(({ events }) => events);
  const trades = legs
    .filter(([, fill]) => fill.crossed)
    .map(([, { coin, side, px, sz, time, hash, tid }]) => {
      const userOn = (wanted) => legs.find(([, leg]) => leg.tid === tid && leg.side === wanted)[0];
      return { coin, side, px, sz, time, hash, tid, users: [userOn("B"), userOn("A")] };
    });
  cached = {
    orders,
    children,
    levels,
    bests,
    legs,
    trades,
    statuses: statuses.flatMap(({ events }) => events),
  };
  return cached;
}

const plain = ({ px, sz, n }) => [Number(px), [lotsOf(sz), n]];

async function expectImpliedAnswers(url) {
  const { orders, children, levels, legs, trades, statuses } = implied();
  for (const [step, terms] of [
    [1, {}],
    [5, { nSigFigs: 5, mantissa: 5 }],
    [100, { nSigFigs: 3 }],
  ]) {
    const book = await ask(url, { type: "l2Book", coin: "BTC", ...terms });
    expect(book.levels.map((side) => side.map(plain))).toEqual([
      levels("B", step),
      levels("A", step),
    ]);
  }

  expect(trades).toHaveLength(11);
  expect(await ask(url, { type: "recentTrades", coin: "BTC" })).toEqual(trades.slice(1).reverse());
  const [candle, ...more] = await ask(url, {
    type: "candleSnapshot",
    req: { coin: "BTC", interval: "1h", startTime: 0 },
  });
  const pxs = trades.map(({ px }) => Number(px));
  expect([
    more,
    candle.t,
    candle.n,
    lotsOf(candle.v),
    ...[..."ohlc"].map((key) => Number(candle[key])),
  ]).toEqual([
    [],
    Date.UTC(2026, 4, 5, 17),
    11,
    trades.reduce((sum, { sz }) => sum + lotsOf(sz), 0),
    pxs[0],
    Math.max(...pxs),
    Math.min(...pxs),
    pxs.at(-1),
  ]);

  for (const user of new Set(legs.map(([owner]) => owner))) {
    const own = legs.filter(([owner]) => owner === user).map(([, fill]) => fill);
    expect(await ask(url, { type: "userFillsByTime", user, startTime: 0 })).toEqual(own);
  }
  for (const user of new Set(statuses.map((event) => event.user))) {
    const open = await ask(url, { type: "openOrders", user });
    const resting = [...orders.values(), ...children]
      .filter((order) => order.user === user)
      .sort((a, b) => b.oid - a.oid);
    expect(open.map(({ oid, limitPx, sz }) => [oid, limitPx, sz])).toEqual(
      resting.map(({ oid, px, sz }) => [oid, px, sz]),
    );
  }
  for (const name of ["canceled", "filled", "badAloPxRejected"]) {
    const { user, order, status } = statuses.findLast((event) => event.status === name);
    expect(await ask(url, { type: "orderStatus", user, oid: order.oid })).toMatchObject({
      order: { order, status },
    });
  }
  expect(children).toHaveLength(4019);
  expect(
    await ask(url, { type: "orderStatus", user: children[0].user, oid: children[0].oid }),
  ).toMatchObject({ order: { order: { isTrigger: true }, status: "open" } });
  // One parent is modified, and only its old order's status shows the child.
  const at = statuses.findIndex(({ order }) => order.children.length > 0);
  const [heir, old] = [statuses[at - 1], statuses[at]];
  expect(await ask(url, { type: "frontendOpenOrders", user: old.user })).toContainEqual({
    ...heir.order,
    children: old.order.children,
  });
  const [oldest] = orders.values();
  expect(await ask(url, { type: "orderStatus", user: oldest.user, oid: oldest.oid })).toMatchObject(
    {
      order: { order: { limitPx: oldest.px, sz: oldest.sz }, status: "open" },
    },
  );
}

for (const layout of ["by_block", "streaming"]) {
  realTest(`the program serves what mainnet's ${layout} files imply`, async () => {
    const mirror = await startMirror(realPath(L4), ["--layout", layout.replace("_", "-")]);
    expect(await mirror.health()).toMatchObject({ height: LAST });
    await expectImpliedAnswers(mirror.url);
    expect(await mirror.stop()).toBe(0);
  });

  realTest(
    `so it does while ${layout} files grow by half lines, change hour, and it restarts`,
    async () => {
      const dir = tempFolder();
      // The streams run apart, as those of a node that buffers do. Hour 10 sorts before hour 9.
      const pieces = STREAMS.map((stream, at) => {
        const lines = linesIn(layout, stream);
        const hourOf = (line) =>
          Number(/"block_number":(\d+)/.exec(line)[1]) < LAST - 25 ? 9 : 10;
        return [9, 10].flatMap((hour) => {
          const path = `${dir}/${stream}_${layout}/hourly/20260505/${hour}`;
          const text = lines
            .filter((line) => hourOf(line) === hour)
            .map((line) => `${line}\n`)
            .join("");
          const cuts = fc
            .sample(fc.noBias(fc.nat(text.length)), { seed: hour + at, numRuns: 11 })
            .sort((a, b) => a - b);
          return [0, ...cuts].map((start, index) => [path, text.slice(start, cuts[index])]);
        });
      });
      for (const [[path]] of pieces) mkdirSync(dirname(path), { recursive: true });
      const write = async (from, to) => {
        for (let step = from; step < to; step++) {
          for (const own of pieces) appendFileSync(...own[step]);
          await sleep(30);
        }
      };

      const options = { snapshotFile: realPath(SNAPSHOT), dataDir: tempFolder() };
      const first = await openMirror(dir, options);
      const onFirst = await subscribe(first.url, [{ type: "bbo", coin: "BTC" }]);
      await write(0, 15);
      await first.reach(LAST - 26);
      await first.close();

      const second = await openMirror(dir, options);
      const on = await subscribe(
        second.url,
        ["trades", "l2Book"].map((type) => ({ type, coin: "BTC" })),
      );
      await write(15, 24);
      const { trades, levels, bests } = implied();
      await eventually(() => {
        expect(on("trades").flat()).toEqual(trades);
        expect(
          on("l2Book")
            .at(-1)
            .levels.map((side) => side.map(plain)),
        ).toEqual([levels("B"), levels("A")]);
      });
      await eventually(() => expectImpliedAnswers(second.url));
      expect([...first.halts, ...second.halts]).toEqual([]);

      // Only by-block files say where a block ends, so only there is every `bbo` that of a whole block.
      const sent = onFirst("bbo").map(({ bbo }) => JSON.stringify(bbo.map(plain)));
      expect(sent.length).toBeGreaterThan(3);
      if (layout === "by_block") expect(sent).toEqual(bests.slice(0, sent.length));
    },
  );
}
