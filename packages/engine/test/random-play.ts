import { formatExact, roundToTick } from "@hl-replica/protocol";
import fc from "fast-check";
import { ordersOf } from "../src/orders/participant.ts";
import { address, BACKSTOP, Scenario, VALIDATOR } from "./scenario.ts";

export const MAKERS = ["a", "b"].map(address);
export const TRADERS = ["c", "d", "5", "1", "2", "3"].map(address);
export const USERS = [...MAKERS, ...TRADERS];

const marginTiers = [
  { lowerBound: "0", maxLeverage: 20 },
  { lowerBound: "150000", maxLeverage: 5 },
];

/** One seed gives one story of orders, price jumps and time jumps among users who overreach. */
export class RandomPlay {
  #rolls;

  constructor(seed, sections = {}) {
    this.#rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 40_000 });
    const funds = USERS.map((user) => [
      user,
      MAKERS.includes(user) ? "400000" : this.pick(["300", "3000", "20000"]),
    ]);
    this.ex = new Scenario({
      perps: [
        { name: "BTC", szDecimals: 5, marginTableId: 40, px: "80000" },
        { name: "ETH", szDecimals: 4, marginTableId: 50, px: "2000", pricing: "medians" },
        {
          name: "MEME",
          szDecimals: 0,
          marginTableId: 5,
          px: "0.5",
          marginMode: "noCross",
          maxOpenInterest: "120000",
        },
      ],
      marginTables: [{ id: 50, marginTiers }],
      funds: Object.fromEntries(funds),
      stakes: Object.fromEntries(
        USERS.map((user) => [
          user,
          { undelegatedHype: "50", delegatedHype: this.pick(["0", "2000"]) },
        ]),
      ),
      backstop: { user: BACKSTOP, usd: this.pick(["2000", "200000"]) },
      liquidators: MAKERS,
      ...sections,
    });
  }

  int(min, max) {
    return min + (this.#rolls.pop() % (max - min + 1));
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** Lets time pass, perhaps, and gives the `[signer, action]` entries of the next block. */
  next() {
    const roll = this.int(1, 100);
    if (roll <= 12) this.ex.now += this.pick([1, 700, 3000, 11_000, 31_000, 3_600_000, 86_400_000]);
    if (roll <= 6) return [];
    if (roll <= 22) return this.priceMove();
    if (roll <= 42) return [this.quotes()];
    if (roll === 43 && this.int(1, 15) === 1)
      return [[VALIDATOR, { type: "DevnetDelistAction", asset: 2 }]];
    return Array.from({ length: this.pick([1, 1, 1, 3]) }, () => this.userAction());
  }

  market() {
    return this.pick(this.ex.state.perps.markets);
  }

  px(market, bps) {
    const px = roundToTick(Math.round(market.markPx * (1 + bps / 10_000)), market, "down");
    return formatExact(px, market.pxDecimals);
  }

  size(market, usd) {
    return formatExact(
      Math.max(1, Math.floor((usd * market.ntlPerUsd) / market.markPx)),
      market.szDecimals,
    );
  }

  priceMove() {
    const reach = this.pick([50, 200, 200, 500, 500, 3000]);
    const moved = this.ex.state.perps.markets.map((market) => [
      market.coin,
      this.px(market, this.int(-reach, reach)),
    ]);
    return [
      [
        VALIDATOR,
        { type: "validatorL1UpdateReferenceOracle", oraclePxs: moved, externalPerpPxs: moved },
      ],
      [
        VALIDATOR,
        {
          type: "SetGlobalAction",
          pxs: moved.map(([, px]) => [px, px]),
          externalPerpPxs: [],
          usdtUsdcPx: null,
          nativePx: null,
        },
      ],
    ];
  }

  limit(market, b, usd, bps, tif, r = false) {
    const c = this.int(1, 4) === 1 ? `0x${String(this.int(1, 3)).repeat(32)}` : undefined;
    return {
      a: market.asset,
      b,
      p: this.px(market, b ? bps : -bps),
      s: this.size(market, usd),
      r,
      t: { limit: { tif } },
      c,
    };
  }

  quotes() {
    const market = this.market();
    const quote = (b) =>
      this.limit(
        market,
        b,
        this.pick([500, 20_000, 200_000]),
        -this.pick([10, 10, 100, 400]),
        this.pick(["Alo", "Gtc"]),
      );
    return [
      this.pick(MAKERS),
      { type: "order", orders: [quote(true), quote(false)], grouping: "na" },
    ];
  }

  trigger(market, b, s, tpsl, r = true) {
    const triggerPx = this.px(market, this.int(-20, 400) * ((tpsl === "tp") !== b ? 1 : -1));
    return {
      a: market.asset,
      b,
      p: triggerPx,
      s,
      r,
      t: { trigger: { isMarket: this.int(0, 2) > 0, triggerPx, tpsl } },
    };
  }

  userAction() {
    const user = this.pick(this.int(1, 8) === 1 ? MAKERS : TRADERS);
    const market = this.market();
    const { asset } = market;
    const account = market.dex.peek(user);
    const position = account.positions.get(asset);
    const b = this.int(0, 1) === 0;
    const closes = position?.lots < 0;
    const usd = Math.min(
      300_000,
      Math.max(
        8,
        (account.available / 1e6) * (position?.leverage ?? 5) * this.pick([0.05, 0.5, 0.9, 1.2]),
      ),
    );
    const sz = this.size(market, usd);
    const oid = this.pick([...(position ? ordersOf(position) : []), { oid: 1 }]).oid;
    const order = (orders, grouping = "na", builder = undefined) => ({
      type: "order",
      orders,
      grouping,
      builder,
    });
    const anyLimit = () =>
      this.limit(
        market,
        b,
        usd,
        this.pick([-100, -10, 50, 500, 3000]),
        this.pick(["Gtc", "Ioc", "Alo", "FrontendMarket"]),
      );
    const take = () => order([this.limit(market, b, usd, 500, "Ioc")]);

    const makeAction = this.pick([
      take,
      take,
      take,
      () => order([anyLimit(), anyLimit()]),
      () => order([anyLimit()], "na", { b: MAKERS[0], f: 50 }),
      () => order([this.limit(market, b, usd, -10, "Alo")], { p: this.int(0, 9) }),
      () => order([this.limit(market, closes, usd, this.pick([-100, 500, 5000]), "Gtc", true)]),
      () => order([this.trigger(market, b, sz, this.pick(["tp", "sl"]), false)]),
      () => order([this.trigger(market, closes, "0", this.pick(["tp", "sl"]))], "positionTpsl"),
      () =>
        order(
          [anyLimit(), this.trigger(market, !b, sz, "tp"), this.trigger(market, !b, sz, "sl")],
          "normalTpsl",
        ),
      () => ({
        type: "modify",
        oid,
        order: this.pick([anyLimit(), this.trigger(market, b, sz, "sl")]),
        a: this.int(0, 1) === 0,
      }),
      () => ({ type: "cancel", cancels: [{ a: asset, o: oid }] }),
      () => ({
        type: "trailingStop",
        asset,
        isBuy: closes,
        sz,
        reduceOnly: true,
        retracement: { pct: "1.5%" },
      }),
      () => ({ type: "twapOrder", twap: { a: asset, b, s: sz, r: false, m: 5, t: b } }),
      () => ({
        type: "updateLeverage",
        asset,
        isCross: this.int(0, 1) === 0,
        leverage: this.pick([3, 5, 20, 40]),
      }),
      () => ({ type: "updateIsolatedMargin", asset, isBuy: true, ntli: this.int(-200e6, 200e6) }),
      () => ({
        type: "usdSend",
        destination: this.pick(USERS),
        amount: formatExact(Math.floor(account.withdrawable / this.pick([1, 3, 50])), 6),
      }),
      () => ({ type: "approveBuilderFee", builder: MAKERS[0], maxFeeRate: "0.1%" }),
      () => ({ type: this.pick(["registerReferrer", "setReferrer"]), code: this.pick(["A", "B"]) }),
      () => ({ type: "scheduleCancel", time: this.ex.now + 6000 }),
      () => ({ type: "liquidate", user: this.pick(TRADERS) }),
    ]);
    if (this.ex.state.perps.peek(user).wholeValue < 50e6 && !account.profile.backer)
      return [VALIDATOR, { type: "DevnetFundAction", user, usd: this.pick(["500", "15000"]) }];
    return [user, JSON.parse(JSON.stringify(makeAction()))];
  }
}
