import { DAY, formatExact } from "@hl-replica/protocol";
import { ProductPlay } from "./product-play.ts";
import { MAKERS, TRADERS, USERS } from "./random-play.ts";
import { VALIDATOR } from "./scenario.ts";

const [LEADER, STAKER] = MAKERS;
const vote = (change) => [VALIDATOR, { type: "voteGlobal", ...change }];

/** Every product is in use while validators, deployers and leaders halt, settle and close them. */
export class UpheavalPlay extends ProductPlay {
  constructor(seed) {
    super(seed);
    this.linked = this.pick(TRADERS);
    this.ex.must(this.linked, { type: "linkStakingUser", user: STAKER, isFinalize: false });
    this.ex.must(STAKER, { type: "linkStakingUser", user: this.linked, isFinalize: true });
  }

  next() {
    const roll = this.int(1, 200);
    if (roll <= 10) return [this.#passingChange()];
    if (roll <= 14) return [this.#outcomeVerdict()];
    if (roll <= 16) return [this.#ending()];
    if (roll > 17) return super.next();
    // Long enough for a disabled user's funds to pass to its staker.
    if (this.ex.state.staking.forfeits.firstKey < Number.POSITIVE_INFINITY)
      this.ex.now += 365 * DAY;
    return [];
  }

  #passingChange() {
    const { coin } = this.market();
    const isOn = this.int(1, 3) === 1;
    const marginMode = this.pick(["normal", "noCross", "strictIsolated"]);
    return this.pick([
      vote({ haltPerpTrading: { coin, isHalted: isOn } }),
      vote({ setMarginMode: { coin, marginMode } }),
      vote({ quarantineUser: { user: this.pick([...USERS, this.vault]), quarantined: isOn } }),
      vote({ setSpotDisabled: isOn }),
      vote({ setHip3NoCross: isOn }),
      vote({ setFundingMultiplier: { coin, multiplier: "10" } }),
      [VALIDATOR, { type: "ForceIncreaseEpoch" }],
    ]);
  }

  #outcomeVerdict() {
    const { live } = this.ex.state.outcomes;
    // Some must stay, for the others to trade.
    const { id: outcome = 0, question } = live.size > 4 ? this.pick([...live]) : {};
    const settleFraction = question ? this.pick(["0", "1"]) : formatExact(this.int(0, 1e8), 8);
    const settleOutcome = { outcome, settleFraction, details: "" };
    return [VALIDATOR, { type: "validatorL1Vote", O: { settleOutcome } }];
  }

  #ending() {
    const dex = this.pick(this.ex.state.dexes.all.slice(1));
    return this.pick([
      [dex.deployment.deployer, { type: "perpDeploy", disableDex: dex.name }],
      [VALIDATOR, { type: "validatorL1Vote", D: "MEME" }],
      [LEADER, { type: "vaultDistribute", vaultAddress: this.vault, usd: 0 }],
      [STAKER, { type: "stakingLinkDisableTradingUser", tradingUser: this.linked }],
    ]);
  }
}
