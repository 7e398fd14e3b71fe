import { marketNamed } from "../src/markets.ts";
import { l2Book } from "../src/views/index.ts";
import { SpotScenario } from "./spot-scenario.ts";

export const yes = (outcome) => ({ a: 100_000_000 + 10 * outcome });
export const no = (outcome) => ({ a: 100_000_000 + 10 * outcome + 1 });

export class OutcomeScenario extends SpotScenario {
  voteOn(variant, body) {
    return this.vote("validatorL1Vote", { O: { [variant]: body } });
  }

  /** It is outcome 1. */
  withOutcome() {
    const request = { quoteToken: 0, nameAndDescription: ["Rain", "Tomorrow"] };
    this.voteOn("registerTokensAndStandaloneOutcome", request);
    return this;
  }

  /** Its fallback is outcome 1, and 2 to 4 are named. */
  withQuestion() {
    this.voteOn("registerTokensAndQuestion", {
      quoteToken: 0,
      questionNameAndDescription: ["Winner", ""],
      fallbackNameAndDescription: ["Other", ""],
      namedOutcomes: [..."ABC"].map((name) => [name, ""]),
    });
    return this;
  }

  settle(outcome, settleFraction) {
    return this.voteOn("settleOutcome", { outcome, settleFraction, details: "" });
  }

  convert(user, variant, body) {
    return this.act(user, { type: "userOutcome", [variant]: body });
  }

  split(user, outcome, amount) {
    this.must(user, { type: "userOutcome", splitOutcome: { outcome, amount } });
  }

  /** The user's balances that are not zero. */
  holdings(user) {
    const { balances } = this.view("spotClearinghouseState", user);
    const held = balances.filter(({ total }) => total !== "0.0");
    return Object.fromEntries(held.map(({ coin, total }) => [coin, Number(total)]));
  }

  l2(coin) {
    const { levels } = l2Book(marketNamed(this.state, coin), this.now, null);
    return levels.map((side) => side.map(({ sz, px, n }) => `${sz}@${px} in ${n}`));
  }
}
