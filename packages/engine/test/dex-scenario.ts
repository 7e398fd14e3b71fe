import { ALICE, BOB, CAROL, DAVE, VALIDATOR } from "./scenario.ts";
import { SpotScenario } from "./spot-scenario.ts";

export const COIN = "abc:ONE";
export const ONE = { a: 110_000 };

export function listing(ticker, terms = {}) {
  const defaults = { szDecimals: 2, oraclePx: "100", marginTableId: 10, marginMode: "normal" };
  return { coin: `abc:${ticker}`, ...defaults, ...terms };
}

export function newDex(terms = {}, collateralToken = 0) {
  const schema = { fullName: "A dex", collateralToken, oracleUpdater: null };
  return { maxGas: null, assetRequest: listing("ONE", terms), dex: "abc", schema };
}

/** Dave has staked for a dex. `open` deploys it, and gives three traders 10,000 each in it. */
export class DexScenario extends SpotScenario {
  constructor(options) {
    super(options);
    this.stake(DAVE, 500_000);
  }

  get dex() {
    return this.state.dexes.named("abc");
  }

  open(terms, collateralToken = 0) {
    this.must(DAVE, { type: "perpDeploy", registerAsset2: newDex(terms, collateralToken) });
    const token = this.dex.collateral.name;
    for (const user of [ALICE, BOB, CAROL]) {
      this.fund(user, { [token]: "10000" });
      const route = { destination: user, sourceDex: "spot", destinationDex: "abc" };
      this.must(user, { type: "sendAsset", ...route, token, amount: "10000", fromSubAccount: "" });
    }
    return this;
  }

  operate(variant, body, user = DAVE) {
    return this.act(user, { type: "perpDeploy", [variant]: body });
  }

  list(ticker, maxGas = null, user = DAVE) {
    const request = { maxGas, assetRequest: listing(ticker), dex: "abc", schema: null };
    return this.operate("registerAsset2", request, user);
  }

  /** Three seconds later. */
  setOracle(oraclePx, marks = [], user = DAVE) {
    this.now += 3000;
    const oraclePxs = [[COIN, oraclePx]];
    const markPxs = marks.map((px) => [[COIN, px]]);
    const prices = { dex: "abc", oraclePxs, markPxs, externalPerpPxs: oraclePxs };
    return this.operate("setOracle", prices, user);
  }

  forcePrice(px) {
    this.must(VALIDATOR, { type: "DevnetSetPriceAction", asset: ONE.a, px });
  }

  get prices() {
    const { oraclePx, markPx } = this.view("assetCtxs", this.dex)[0];
    return [oraclePx, markPx];
  }

  cash(user) {
    return this.dex.peek(user).wholeValue / 1e6;
  }
}
