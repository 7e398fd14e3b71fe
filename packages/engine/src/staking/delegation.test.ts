import { DAY, HOUR, MINUTE } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import {
  cDeposit,
  cWithdraw,
  JAIL_SELF,
  registerAsset,
  registerValidator,
  tokenDelegate,
} from "../../test/actions.ts";
import { expectRefused, jump, ledger, tokens } from "../../test/records.ts";
import { ALICE, BOB, CAROL, Scenario, SPOT, VALIDATOR } from "../../test/scenario.ts";

const summary = (ex, user) => ex.view("delegatorSummary", user);

function holding(hype) {
  const ex = new Scenario({ ...SPOT, staking: { rewardReserve: "0" } });
  ex.fund(ALICE, { HYPE: String(hype) });
  ex.must(ALICE, cDeposit(hype));
  return ex;
}

describe("the staking account", () => {
  test("takes spot HYPE at once", () => {
    const ex = holding(150);
    const entry = { type: "cStakingTransfer", token: "HYPE", amount: "150.0", isDeposit: true };
    expect(ledger(ex)).toEqual([entry]);
    expect([tokens(ex, ALICE, "HYPE"), summary(ex, ALICE).undelegated]).toEqual(["0.0", "150.0"]);
    expectRefused(ex, ALICE, cDeposit(1e-8), "Insufficient balance");
    expectRefused(ex, ALICE, cWithdraw(150.00000001), "Insufficient undelegated");
  });

  test("returns March 11 08:00:00 on March 18 08:00:01, and March 12 09:00:00 a day and an hour later", () => {
    const ex = holding(150);
    const at = (day, hour, ms) => {
      ex.now = Date.UTC(2026, 2, day, hour) + ms;
      ex.block();
      return tokens(ex, ALICE, "HYPE");
    };
    at(11, 8, 0);
    ex.must(ALICE, cWithdraw(100));
    at(12, 9, 0);
    ex.must(ALICE, cWithdraw(50));
    expect(summary(ex, ALICE).totalPendingWithdrawal).toBe("150.0");
    const seen = [at(18, 8, 0), at(18, 8, 1000), at(19, 9, 0), at(19, 9, 1000)];
    expect(seen).toEqual(["0.0", "100.0", "100.0", "150.0"]);
  });

  test("has at most five withdrawals pending", () => {
    const ex = holding(10);
    for (let count = 0; count < 5; count++) ex.must(ALICE, cWithdraw(1));
    expectRefused(ex, ALICE, cWithdraw(1), "Too many pending withdrawals");
    jump(ex, 8 * DAY);
    ex.must(ALICE, cWithdraw(1));
  });
});

describe("a delegation", () => {
  test("is locked for a day, and then returns at once", () => {
    const ex = holding(10);
    expectRefused(ex, ALICE, tokenDelegate(BOB, 1), "Unknown validator");
    expectRefused(ex, ALICE, tokenDelegate(VALIDATOR, 11), "Insufficient undelegated");
    ex.must(ALICE, tokenDelegate(VALIDATOR, 10));
    jump(ex, DAY - 1);
    expectRefused(ex, ALICE, tokenDelegate(VALIDATOR, -4), "lockup");
    ex.now += 1;
    expectRefused(ex, ALICE, tokenDelegate(VALIDATOR, -11), "more than is delegated");
    ex.must(ALICE, tokenDelegate(VALIDATOR, -4));
    expect(summary(ex, ALICE)).toMatchObject({ delegated: "6.0", undelegated: "4.0" });
  });

  test("that backs a dex stays for 183 days, even if the dex ends, and backs no second role", () => {
    const ex = holding(1_000_000);
    ex.must(ALICE, tokenDelegate(VALIDATOR, 1_000_000));
    ex.must(ALICE, registerAsset("X", true));
    const secondRole = { type: "activateOutcomeDeployer", isDeactivate: false };
    expectRefused(ex, ALICE, secondRole, "no other role uses");
    ex.must(ALICE, { type: "perpDeploy", disableDex: "abc" });
    jump(ex, 183 * DAY - 1);
    ex.must(ALICE, tokenDelegate(VALIDATOR, -500_000));
    expectRefused(ex, ALICE, tokenDelegate(VALIDATOR, -1), "committed");
    ex.now += 1;
    ex.must(ALICE, tokenDelegate(VALIDATOR, -500_000));
  });
});

describe("rewards", () => {
  const MIDNIGHT = Date.UTC(2026, 0, 2);
  /** Of 1,000,000 HYPE at 2.37%. */
  const A_DAY = 23_700 / 365;

  /** From midnight, with 1,000,000 HYPE of Alice's among the total. */
  function staked(totalHype, staking = {}) {
    const ex = new Scenario({
      ...SPOT,
      staking: { validatorStake: String(totalHype - 1e6), ...staking },
      stakes: { [ALICE]: { delegatedHype: "1000000", undelegatedHype: "1000000" } },
    });
    ex.now = MIDNIGHT;
    ex.block();
    return ex;
  }

  function paidUntilMidnight(ex, user, source = "delegation") {
    const rewards = ex.advance(DAY - (ex.now % DAY)).flatMap((result) => result.stakingRewards);
    const own = rewards.find((reward) => reward.user === user && reward.source === source);
    return Number(own?.totalAmount ?? 0);
  }

  test.each([
    [400e6, 0.0237],
    [100e6, 0.0474],
  ])("with %d HYPE staked are %d a year, paid daily and delegated again", (total, rate) => {
    const ex = staked(total);
    const { supply } = ex.state.spot.hype;
    ex.advance(HOUR);
    expect(Number(ex.view("validatorSummaries")[0].stats[0][1].predictedApr)).toBeCloseTo(rate, 9);
    expect(summary(ex, ALICE).delegated).toBe("1000000.0");
    const paid = paidUntilMidnight(ex, ALICE);
    expect(paid).toBeCloseTo((1e6 * rate) / 365, 5);
    expect(Number(summary(ex, ALICE).delegated)).toBeCloseTo(1e6 + paid, 7);

    const { reserve, totalDelegated } = ex.state.staking;
    expect(reserve + totalDelegated + 10n ** 14n).toBe(supply);
  });

  test("count the least that was staked in each epoch", () => {
    const ex = staked(400e6, { epochSeconds: 43_200 });
    ex.advance(6 * HOUR);
    ex.must(ALICE, tokenDelegate(VALIDATOR, -500_000));
    ex.must(ALICE, tokenDelegate(VALIDATOR, 500_000));
    // Half for the first half of the day, and all for the second.
    expect(paidUntilMidnight(ex, ALICE)).toBeCloseTo(0.75 * A_DAY, 5);
  });

  test("stop with the reserve", () => {
    const ex = staked(400e6, { rewardReserve: "7" });
    ex.advance(DAY);
    expect(ex.view("validatorSummaries")[0].stake).toBe(40_000_000_700_000_000);
  });

  /** Bob's validator takes 10%, and has 1,000,000 HYPE of Alice's. The total is 400,000,000. */
  function withCommission() {
    const ex = staked(400e6 - 1_010_000);
    ex.fund(BOB, { HYPE: "10000" });
    ex.must(BOB, cDeposit(10_000));
    ex.must(BOB, registerValidator(CAROL, 10_000, { commission_bps: 1000 }));
    ex.must(ALICE, tokenDelegate(BOB, 1_000_000));
    ex.must(VALIDATOR, { type: "ForceIncreaseEpoch" });
    return ex;
  }

  test("are shared with the validator by its commission", () => {
    expect(paidUntilMidnight(withCommission(), ALICE)).toBeCloseTo(1.9 * A_DAY, 5);
    expect(paidUntilMidnight(withCommission(), BOB, "commission")).toBeCloseTo(0.101 * A_DAY, 5);
  });

  test("do not accrue while the validator is jailed", () => {
    const ex = withCommission();
    ex.advance(720 * MINUTE);
    ex.must(CAROL, JAIL_SELF);
    expect(paidUntilMidnight(ex, ALICE)).toBeCloseTo(1.45 * A_DAY, 5);
  });
});
