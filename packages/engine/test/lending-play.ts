import { formatExact } from "@hl-replica/protocol";
import { TWO_LOANS } from "./lending-scenario.ts";
import { MAKERS, RandomPlay } from "./random-play.ts";
import { address, VALIDATOR } from "./scenario.ts";

const [USDC, HYPE, USDT] = [0, 2, 3];

/** Borrowers with nothing but HYPE, who pass all that they can to the makers while its price crashes. */
export class LendingPlay extends RandomPlay {
  #planned = [];
  #users = [];

  constructor(seed) {
    super(seed, {
      ...TWO_LOANS,
      funds: Object.fromEntries(MAKERS.map((user) => [user, "9000000"])),
    });
    const { ex } = this;
    for (const user of MAKERS) {
      ex.fund(user, { USDC: "9000000", USDT: "9000000", PURR: "90000000", HYPE: "90000" });
    }
  }

  /** A plan's steps are made one at a time, so that each sees the state that the last one left. */
  next() {
    if (this.#planned.length === 0) this.#planned = this.#plan(this.#user());
    return JSON.parse(JSON.stringify(this.#planned.shift()()));
  }

  /** Mostly a newcomer, whose collateral no earlier plan has used up. */
  #user() {
    const users = this.#users;
    if (users.length > 0 && this.int(0, 3) === 0) return this.pick(users);
    users.push(address(`e${users.length + 100}`));
    return users.at(-1);
  }

  #plan(user) {
    const { ex } = this;
    const act = (action) => () => [[user, action]];
    const lend = (operation, token, amount = null) =>
      act({ type: "borrowLend", operation, token, amount });
    const some = (...steps) => steps.filter(() => this.int(0, 2) > 0);
    const gift = { type: "DevnetFundAction", user, tokens: [["HYPE", "500"]], volume: "6000000" };
    const toPortfolio = act({ type: "userSetAbstraction", user, abstraction: "portfolioMargin" });
    const crash = () => this.#setHypePx(this.pick([0.3, 0.75, 0.75, 0.9]));
    const wait = () => {
      ex.now += this.pick([1000, 1000, 3_600_000]);
      return [];
    };
    const sendAll = (token) => () => {
      const amount = ex.balance(user, token)?.total.replace("-", "") ?? "1";
      return [[user, { type: "spotSend", destination: MAKERS[0], token, amount }]];
    };
    const token = this.pick([USDC, USDT]);
    const resupply = [lend("borrow", token), lend("supply", token), crash, lend("withdraw", token)];
    const spend = (usdc) => [
      lend("supply", HYPE),
      lend("borrow", USDC, usdc),
      lend("borrow", USDT),
      sendAll("USDC"),
      sendAll("USDT"),
      toPortfolio,
    ];
    const attempt = this.pick([
      () => [lend("supply", HYPE), ...resupply, ...some(toPortfolio)],
      () => [...spend("1500"), ...this.#sale(user, this.pick([1, 1, 3]), 0)],
      () => [...spend(null), crash, ...this.#sale(user, 1, this.pick([0, 4500, 4500]))],
      () => [toPortfolio, ...this.#spotOrder(user, crash)],
      () => [toPortfolio, ...this.#perpOrder(user, crash)],
      () => [toPortfolio, ...this.#perpJump(user)],
    ]);
    return [
      () => [[VALIDATOR, gift]],
      ...attempt(),
      ...some(sendAll(this.pick(["USDC", "USDT", "HYPE"])), wait),
      () => [this.#order(MAKERS[1], this.#pair(1), true, 20_000, -100, "Gtc")],
      ...some(wait, wait),
      () => [[VALIDATOR, { type: "voteGlobal", cancelUserOrders: MAKERS[1] }]],
      () => this.#setHypePx(40e6 / ex.state.nativePx),
    ];
  }

  /** It rests on a loan, and is met after the crash. */
  #spotOrder(user, crash) {
    const [market, b] = this.pick([0, 2].map((index) => [this.#pair(index), index === 0]));
    const usd = this.pick([3000, 9000]);
    return [
      () => [this.#order(user, market, b, usd, 0, "Gtc")],
      crash,
      () => [this.#order(MAKERS[0], market, !b, usd, 100, "Ioc")],
    ];
  }

  /** Collateral goes to many small bids, at a fair price or far under it. */
  #sale(user, index, bps) {
    const bids = () =>
      Array.from({ length: 12 }, () =>
        this.#order(MAKERS[1], this.#pair(index), true, 1400, -bps, "Gtc"),
      );
    const sale = () => [this.#order(user, this.#pair(index), false, 14_000, bps + 50, "Ioc")];
    return [bids, sale];
  }

  /** It opens on borrowed margin before or after the crash, and closes at a loss. */
  #perpOrder(user, crash) {
    const [market] = this.ex.state.perps.markets;
    const terms = { asset: market.asset, isCross: this.int(0, 2) > 0, leverage: 10 };
    const fill = () => [this.#order(MAKERS[0], market, false, 80_000, 10, "Ioc")];
    return [
      () => [[user, { type: "updateLeverage", ...terms }]],
      () => [this.#order(user, market, true, 80_000, 0, "Gtc")],
      ...(this.int(0, 1) ? [crash, fill] : [fill, crash]),
      () => [this.#order(MAKERS[1], market, true, 80_000, -900, "Gtc")],
      () => [this.#order(user, market, false, 80_000, 950, "Ioc", true)],
    ];
  }

  /** The mark jumps by about as much as the collateral can bear. */
  #perpJump(user) {
    const [market] = this.ex.state.perps.markets;
    const b = market.markPx > 600_000;
    const jump = () => {
      const px = this.px(market, this.int(1200, 2600) * (b ? -1 : 1));
      const prices = { externalPerpPxs: [], usdtUsdcPx: null, nativePx: null };
      return [[VALIDATOR, { type: "SetGlobalAction", pxs: [[px, px]], ...prices }]];
    };
    return [
      () => [this.#order(MAKERS[0], market, !b, 90_000, 0, "Gtc")],
      () => [this.#order(user, market, b, 90_000, 10, "Ioc")],
      () => [this.#order(MAKERS[1], market, b, 90_000, -this.pick([1500, 2200]), "Gtc")],
      jump,
    ];
  }

  #pair(index) {
    const { spot, nativePx } = this.ex.state;
    const pair = spot.pairs.get(index);
    return { ...pair, markPx: pair.base === spot.hype ? nativePx : pair.markPx };
  }

  #order(user, ...terms) {
    return [user, { type: "order", orders: [this.limit(...terms)], grouping: "na" }];
  }

  #setHypePx(factor) {
    const nativePx = formatExact(Math.round(this.ex.state.nativePx * factor), 6);
    const prices = { pxs: [], externalPerpPxs: [], usdtUsdcPx: null, nativePx };
    return [[VALIDATOR, { type: "SetGlobalAction", ...prices }]];
  }
}
