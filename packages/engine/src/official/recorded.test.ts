// Mainnet's own answers, laid out as its snapshot would hold them, must come back.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { realJson, realPath, realTest } from "../../../protocol/test/real-data.ts";
import { bareFile, book, cursorOver, dex, imported, pack } from "../../test/official-file.ts";
import { ALICE } from "../../test/scenario.ts";
import { importState, readL4Books, views } from "../index.ts";

const units = (text, decimals) => Math.round(Number(text) * 10 ** decimals);
const TYPES = {
  "Stop Limit": "s",
  "Stop Market": "S",
  "Take Profit Limit": "t",
  "Take Profit Market": "T",
};

function termsOf({ timestamp, side, limitPx, origSz, reduceOnly, cloid, orderType }) {
  const terms = { t: timestamp, s: side, l: units(limitPx, 1), S: units(origSz, 5) || undefined };
  return { ...terms, r: reduceOnly || undefined, c: cloid ?? undefined, d: TYPES[orderType] };
}

realTest(
  "BTC's recorded book comes back, straight from the file and from the imported state",
  () => {
    const path = realPath("node/l4_btc_985148181/snapshot_985148181.json.gz");
    const [height, [[, whole]]] = JSON.parse(gunzipSync(readFileSync(path)).toString());
    // The best 3,000 of each side, and every deeper order that is not a plain limit order.
    const isPlain = ({ children, orderType, tif }) => orderType === "Limit" && tif && !children[0];
    const sides = whole.map((side) => side.filter(([, view], at) => at < 3000 || !isPlain(view)));
    const triggers = [];
    const orders = sides.flat().map(([u, view]) => {
      const c = termsOf(view);
      for (const child of view.children) {
        triggers.push([u, child.oid, termsOf(child), units(child.triggerPx, 1)]);
        c.R = { c: [...(c.R?.c ?? []), child.oid] };
      }
      const i = view.isPositionTpsl || undefined;
      return { o: view.oid, u, r: units(view.sz, 5), O: c.S, t: view.tif, i, c };
    });
    const main = dex(0, [["BTC", 5, 40, 815_000]], []);
    const books = [book(0, orders, { triggers })];
    const cursor = cursorOver(pack(bareFile([main], { ctx: { height }, perp_dexs: [{ books }] })));

    // Text is compared, because a deep comparison of thousands of orders is slow.
    const firstOther = (ours, expected) =>
      expected.find((entry, at) => JSON.stringify(entry) !== JSON.stringify(ours[at]));
    const [[coin, filed]] = readL4Books(cursor, true).books;
    expect([coin, filed.map((side) => side.length)]).toEqual([
      "BTC",
      sides.map((side) => side.length),
    ]);
    expect(firstOther(filed.flat(), sides.flat())).toBeUndefined();

    const { state, report } = importState(cursor, { chain: "Mainnet", knownTokens: [] });
    expect(report.leftOut).toEqual([]);
    const [[, held]] = views.l4Books(state, { includeUsers: true, triggers: "last" });
    const asHeld = ([user, view]) => {
      const origSz = view.origSz === "0.0" ? view.sz : view.origSz;
      return [user, { ...view, origSz, tif: view.tif ?? "Gtc" }];
    };
    expect(firstOther(held.flat(), sides.flat().map(asHeld))).toBeUndefined();
  },
);

realTest("recorded accounts come back, from their cash, sizes, costs and marks alone", () => {
  for (const name of ["mainnet-2025-04-25", "mainnet-2025-06-25", "mainnet-2026-10-02"]) {
    const { response } = realJson(`api/info/clearinghouseState/${name}.json`);
    const { universe } = realJson("api/info/meta/mainnet-2026-07-15.json").response;
    const perps = [];
    const positions = response.assetPositions.map(({ position: p }, asset) => {
      const { szDecimals } = universe.find(({ name }) => name === p.coin);
      const [s, value] = [units(p.szi, szDecimals), units(p.positionValue, 6)];
      perps.push([p.coin, szDecimals, p.maxLeverage, value / Math.abs(s)]);
      const [a, o, c] = Object.values(p.cumFunding).map((usd) => units(usd, 6));
      const e = value - Math.sign(s) * units(p.unrealizedPnl, 6);
      return [asset, { s, e, l: { C: p.leverage.value }, M: p.maxLeverage, f: { a, o, c } }];
    });
    const user = { u: units(response.crossMarginSummary.totalRawUsd, 6), p: { p: positions } };
    const { state } = imported(bareFile([dex(0, perps, [[ALICE, user]])]));
    // Its liquidation prices imply funds that it does not show.
    if (name === "mainnet-2026-10-02") {
      for (const { position } of response.assetPositions) delete position.liquidationPx;
    }
    const { time: _time, withdrawable: _needsOrders, ...expected } = response;
    expect(JSON.parse(JSON.stringify(views.clearinghouseState(state, ALICE)))).toMatchObject(
      expected,
    );
  }
});
