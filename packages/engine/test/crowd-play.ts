import { DAY, derivedId, formatExact, HOUR, MINUTE } from "@hl-replica/protocol";
import { seed as put } from "../src/index.ts";
import { RandomPlay } from "./random-play.ts";
import { BACKSTOP, SPOT, VALIDATOR, wire } from "./scenario.ts";

const PAIRS = 250;
const MODES = [...Array(5).fill("default"), "unifiedAccount", "unifiedAccount", "dexAbstraction"];

/** Hundreds of thin accounts, many of them alike, meet funding, crashes and rallies. */
export class CrowdPlay extends RandomPlay {
  crowd = Array.from({ length: 2 * PAIRS }, (_, at) => derivedId(`crowd ${at}`, 20));

  constructor(seed) {
    const perps = [
      { name: "BTC", szDecimals: 5, marginTableId: 40, px: "80000" },
      { name: "ETH", szDecimals: 4, marginTableId: 25, px: "2000" },
      { name: "MEME", szDecimals: 0, marginTableId: 10, px: "0.5" },
    ];
    super(seed, { ...SPOT, perps, backstop: { user: BACKSTOP, usd: "20000" } });
    const { state } = this.ex;
    for (const user of this.crowd) {
      put.setCash(state, state.perps, user, this.pick([150e6, 150e6, 400e6, 2000e6]));
      put.setBalance(state, user, state.spot.usdc, this.pick([0n, 0n, 100_0000_0000n]));
      put.setBalance(state, user, state.spot.tokens.get(1), this.pick([0n, 60_000n, 500_000n]));
      put.setMode(state, user, this.pick(MODES));
    }
    for (const market of state.perps.markets) {
      const users = this.crowd.map((user) => [this.int(0, 1e6), user]).sort((a, b) => a[0] - b[0]);
      for (let at = 0; at < PAIRS; at += 2) {
        const lots = Math.floor(this.pick([1e9, 1e9, 2e9]) / market.markPx);
        for (const side of [0, 1]) this.#open(market, users[at + side][1], side ? lots : -lots);
      }
    }
    put.finish(state);
  }

  #open(market, user, lots) {
    const { state } = this.ex;
    const cost = lots * market.markPx;
    const entryNtl = Math.abs(cost) + this.pick([0, 0, -5e7, 5e7]);
    if (this.int(1, 5) === 1) {
      const isolatedCash = Math.abs(cost) / 10 - cost;
      put.putPosition(state, market, user, { lots, entryNtl, isCross: false, isolatedCash });
    } else {
      const marginTableId = this.pick([undefined, undefined, undefined, 20]);
      put.putPosition(state, market, user, { lots, entryNtl, marginTableId });
      put.setCash(state, state.perps, user, state.perps.account(user).cash - cost);
    }
  }

  next() {
    const roll = this.int(1, 12);
    this.ex.now += roll <= 3 ? this.pick([HOUR, HOUR, DAY]) : this.pick([3000, MINUTE]);
    if (roll <= 7) return Array.from({ length: 12 }, () => this.#quote());
    const pxs = this.ex.state.perps.markets.map((market) => {
      const px = this.#near(market, this.pick([-200, -60, -25, -10, 10, 25, 60, 150]));
      return [px, px];
    });
    const others = { externalPerpPxs: [], usdtUsdcPx: null, nativePx: null };
    return [[VALIDATOR, { type: "SetGlobalAction", pxs, ...others }]];
  }

  #quote() {
    const market = this.pick([this.market(), this.market(), this.ex.state.spot.pairs.get(0)]);
    const side = this.pick([-1, 1]);
    const px = this.#near(market, side * this.int(-5, 60));
    const size = formatExact(
      Math.ceil((market.kind === "spot" ? 12e8 : 9e8) / market.markPx),
      market.szDecimals,
    );
    const order = wire(side < 0 ? "buy" : "sell", size, px, "Gtc", { a: market.asset });
    return [this.pick(this.crowd), { type: "order", orders: [order], grouping: "na" }];
  }

  #near({ markPx, pxDecimals }, thousandths) {
    return formatExact(Number((markPx * (1 + thousandths / 1000)).toPrecision(4)), pxDecimals);
  }
}
