import { expect } from "vitest";
import { ALICE, BOB, CAROL, DAVE, Scenario, SPOT, VALIDATOR } from "./scenario.ts";

export const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
export const FUND = `0x${"fe".repeat(20)}`;
export const STRATEGY = `0x${"f".repeat(40)}`;
/** The indexes that the first deployed token and its pair get. */
export const [NEW_TOKEN, NEW_PAIR] = [3, 2];
export const NEW_ASSET = 10_000 + NEW_PAIR;

/** Alice, Bob and Carol each have 100,000 spot USDC. Dave deploys. */
export class SpotScenario extends Scenario {
  constructor(options = {}) {
    super({ ...SPOT, ...options });
    for (const user of [ALICE, BOB, CAROL, DAVE]) this.fund(user, { USDC: "100000" });
  }

  total(user, coin) {
    return this.balance(user, coin)?.total ?? "0.0";
  }

  /** One block, this much later. */
  jump(ms) {
    this.now += ms;
    this.block();
  }

  midnight() {
    this.jump(DAY - (this.now % DAY));
  }

  /** Each side of a book as `size@price`. */
  levels(market) {
    const sides = [true, false].map((isBuy) => [...market.book.levels(isBuy)]);
    return sides.map((side) =>
      side.map(({ px, first }) => {
        return `${first.lots / 10 ** market.szDecimals}@${px / 10 ** market.pxDecimals}`;
      }),
    );
  }

  send(user, destination, token, amount) {
    return this.act(user, { type: "spotSend", destination, token, amount });
  }

  /** The lone validator is a quorum. */
  vote(type, body) {
    return this.act(VALIDATOR, { type, ...body });
  }

  deploy(variant, body, user = DAVE) {
    return this.act(user, { type: "spotDeploy", [variant]: body });
  }

  mustDeploy(variant, body, user = DAVE) {
    this.must(user, { type: "spotDeploy", [variant]: body });
  }

  registerToken(name = "NEW", szDecimals = 2, weiDecimals = 8) {
    this.fund(DAVE, { HYPE: "500" });
    this.mustDeploy("registerToken2", { spec: { name, szDecimals, weiDecimals }, maxGas: 5e10 });
  }

  /** The first four steps. Alice and Bob get a million each, and `spare` is Hyperliquidity's. */
  createToken({ name, spare = 0 } = {}) {
    this.registerToken(name);
    const userAndWei = [ALICE, BOB].map((user) => [user, "100000000000000"]);
    userAndWei.push([`0x${"f".repeat(40)}`, String(BigInt(spare) * 100_000_000n)]);
    this.mustDeploy("userGenesis", { token: NEW_TOKEN, userAndWei, existingTokenAndWei: [] });
    const maxSupply = String((2_000_000n + BigInt(spare)) * 100_000_000n);
    this.mustDeploy("genesis", { token: NEW_TOKEN, maxSupply });
    this.mustDeploy("registerSpot", { tokens: [NEW_TOKEN, 0] });
  }

  launchToken({ name, spare, ...ladder } = {}) {
    this.createToken({ name, spare });
    const terms = { spot: NEW_PAIR, startPx: "1", orderSz: "0", nOrders: 0, ...ladder };
    this.mustDeploy("registerHyperliquidity", terms);
  }

  launchQuoteToken() {
    this.launchToken();
    this.stake(DAVE, 200_000);
    this.mustDeploy("setDeployerTradingFeeShare", { token: NEW_TOKEN, share: "0%" });
    this.mustDeploy("enableQuoteToken", { token: NEW_TOKEN });
  }

  /** Gives the user a standing for today without the volume that would earn it. */
  setRates(user, { tier = 0, rebate = null, stakingPercent = 0 }) {
    const { base, volumeTiers } = this.state.rules.fees;
    const standing = { tier: [base, ...volumeTiers][tier], rebate, stakingPercent };
    this.state.fees.account(user).assessment = { day: Math.floor(this.now / DAY), ...standing };
  }

  /** Every token but HYPE, which is staked too, is where its supply says, and no balance is short. */
  expectSoundBooks() {
    const { spot, accounts, dexes, outcomes, fees } = this.state;
    const found = new Map();
    const count = (token, wei) => found.set(token, (found.get(token) ?? 0n) + wei);
    for (const profile of accounts.profiles.values()) {
      for (const { token, total, hold } of profile.balances()) {
        expect(hold >= 0n && hold <= total, `${profile.user} has ${total}`).toBe(true);
        count(token, total);
      }
    }
    for (const { collateral, accounts: all } of dexes.all) {
      for (const { wholeValue } of all.values()) count(collateral, BigInt(wholeValue) * 100n);
    }
    for (const pot of new Set([...outcomes.live].map((outcome) => outcome.pot))) {
      count(pot.quote, pot.wei);
    }
    for (const { rewards } of fees.accounts.values()) {
      for (const [token, own] of rewards ?? []) {
        count(token, own.asBuilder + own.asReferrer - own.claimed);
      }
    }
    const shares = [...outcomes.byId.values()].flatMap(({ sides }) => sides.map((s) => s.base));
    for (const token of [...spot.listTokens(), ...shares]) {
      if (token !== spot.hype) expect(found.get(token) ?? 0n, token.name).toBe(token.supply);
    }
  }
}
