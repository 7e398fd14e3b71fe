import { DAY, HOUR, MINUTE } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import {
  cDeposit,
  changeProfile,
  JAIL_SELF,
  registerValidator,
  tokenDelegate,
  UNJAIL_SELF,
} from "../../test/actions.ts";
import { council, FOURTH, pass, SECOND, THIRD } from "../../test/council.ts";
import { expectRefused, jump } from "../../test/records.ts";
import { ALICE, address, BOB, CAROL, Scenario, SPOT, VALIDATOR } from "../../test/scenario.ts";

const [KEY, OTHER_KEY] = [1, 3].map(address);
const PROPOSE = { type: "govPropose", title: "a", description: "b" };
const UNREGISTER = { type: "CValidatorAction", unregister: null };
const summary = (ex, user) => ex.view("validatorSummaries").find((v) => v.validator === user);

function candidates(staking = {}) {
  const ex = new Scenario({ ...SPOT, staking: { rewardReserve: "0", ...staking } });
  for (const user of [ALICE, BOB, CAROL]) {
    ex.fund(user, { HYPE: "30000" });
    ex.must(user, cDeposit(30_000));
  }
  return ex;
}

describe("registration", () => {
  test("with 10,000 HYPE of its own a validator takes delegations, and votes from the next epoch", () => {
    const ex = candidates();
    ex.must(ALICE, registerValidator(KEY, 9999));
    expectRefused(ex, BOB, tokenDelegate(ALICE, 1), "delegations disabled");
    jump(ex, 90 * MINUTE);
    expect(summary(ex, ALICE).isActive).toBe(false);

    ex.must(ALICE, tokenDelegate(ALICE, 1));
    ex.must(BOB, tokenDelegate(ALICE, 1));
    expectRefused(ex, KEY, PROPOSE, "not a validator");
    jump(ex, 90 * MINUTE);
    ex.must(KEY, PROPOSE);
  });

  test.each([
    [registerValidator(VALIDATOR, 0), "Signer belongs to another"],
    [registerValidator(KEY, 30_001), "Insufficient undelegated"],
    [registerValidator(KEY, 0, { commission_bps: 10_001 }), "commission_bps"],
    [registerValidator(KEY, 0, { name: "" }), "Validator name"],
  ])("case %# is refused", (action, words) => {
    expectRefused(candidates(), ALICE, action, words);
  });

  test("the self-delegation is locked for a year, and taking it ends all delegation for good", () => {
    const ex = candidates();
    ex.must(ALICE, registerValidator(KEY, 10_001));
    jump(ex, 365 * DAY - 1);
    ex.must(ALICE, tokenDelegate(ALICE, -1));
    expectRefused(ex, ALICE, tokenDelegate(ALICE, -1), "locked for one year");
    ex.now += 1;
    ex.must(ALICE, tokenDelegate(ALICE, -1));
    for (const user of [ALICE, BOB]) {
      expectRefused(ex, user, tokenDelegate(ALICE, 1), "delegations disabled");
    }

    ex.must(ALICE, tokenDelegate(ALICE, -9999));
    expectRefused(ex, ALICE, UNREGISTER, "out of the active set");
    jump(ex, 90 * MINUTE);
    ex.must(ALICE, UNREGISTER);
    expect(summary(ex, ALICE)).toBeUndefined();
  });

  function bondedLate(hardfork) {
    const ex = candidates();
    ex.hardfork = hardfork;
    ex.must(ALICE, registerValidator(KEY, 0));
    jump(ex, 365 * DAY);
    ex.must(ALICE, tokenDelegate(ALICE, 10_000));
    jump(ex, DAY);
    return ex;
  }

  test("registering a year ahead does not shorten that lock, and adding stake does not renew it", () => {
    const ex = bondedLate(3);
    ex.must(ALICE, tokenDelegate(ALICE, 1));
    jump(ex, 364 * DAY - 1);
    expectRefused(ex, ALICE, tokenDelegate(ALICE, -10_001), "locked for one year");
    ex.now += 1;
    ex.must(ALICE, tokenDelegate(ALICE, -10_001));
  });

  test("under hardfork 2 the year counts from the registration", () => {
    bondedLate(2).must(ALICE, tokenDelegate(ALICE, -10_000));
  });

  test("a thousand empty registrations do not shut out a real one", () => {
    const users = Array.from({ length: 999 }, (_, at) => `0x${String(at + 1).padStart(40, "0")}`);
    const ex = new Scenario({
      funds: Object.fromEntries(users.map((user) => [user, "0"])),
      stakes: { [ALICE]: { undelegatedHype: "10000" } },
    });
    ex.block(users.map((user) => [user, registerValidator(user, 0)]));
    expect(ex.act(ALICE, registerValidator(KEY, 9999))).toMatch("Too many validators");
    ex.must(ALICE, registerValidator(KEY, 10_000));
  });

  test("a commission can fall, or rise as far as 1%", () => {
    const ex = candidates();
    ex.must(ALICE, registerValidator(KEY, 10_000, { commission_bps: 500 }));
    expectRefused(ex, ALICE, changeProfile({ commission_bps: 501 }), "above 1%");
    for (const bps of [400, 0, 100]) ex.must(ALICE, changeProfile({ commission_bps: bps }));
    expectRefused(ex, ALICE, changeProfile({ commission_bps: 101 }), "above 1%");
    expect(summary(ex, ALICE).commission).toBe("0.01");
  });

  test("a new signer replaces the old one at once, and delegations can be turned off", () => {
    const ex = candidates();
    ex.must(ALICE, registerValidator(KEY, 10_000));
    jump(ex, 90 * MINUTE);
    ex.must(ALICE, changeProfile({ signer: OTHER_KEY, disable_delegations: true }));
    expectRefused(ex, KEY, PROPOSE, "not a validator");
    ex.must(OTHER_KEY, PROPOSE);
    expectRefused(ex, BOB, tokenDelegate(ALICE, 1), "delegations disabled");
  });
});

describe("epochs", () => {
  test("the active set is the largest by stake as the epoch begins", () => {
    const ex = candidates({ maxActive: 2 });
    const active = () => [ALICE, BOB].map((user) => summary(ex, user).isActive);
    ex.must(ALICE, registerValidator(KEY, 10_000));
    ex.must(BOB, registerValidator(OTHER_KEY, 10_001));
    jump(ex, 90 * MINUTE);
    ex.must(CAROL, tokenDelegate(ALICE, 2));
    expect(active()).toEqual([false, true]);
    jump(ex, 90 * MINUTE);
    expect(active()).toEqual([true, false]);
  });

  test("an epoch also ends with its last round", () => {
    const ex = new Scenario({ staking: { epochRounds: 3 } });
    const epochs = Array.from({ length: 6 }, () => {
      ex.block();
      return ex.view("governanceState").epoch;
    });
    expect(epochs).toEqual([0, 0, 1, 1, 1, 2]);
  });
});

describe("jail", () => {
  test("a quorum jails for an hour, and the validator must then unjail itself", () => {
    const ex = council();
    pass(ex, { type: "voteJail", validator: FOURTH });
    jump(ex, HOUR - 1);
    expectRefused(ex, FOURTH, UNJAIL_SELF, "Jailed until");
    ex.now += 1;
    expectRefused(ex, FOURTH, PROPOSE, "not a validator");
    ex.must(FOURTH, UNJAIL_SELF);
    ex.must(FOURTH, PROPOSE);
  });

  test("jailing itself first does not shorten the term", () => {
    const ex = council();
    ex.must(FOURTH, JAIL_SELF);
    pass(ex, { type: "voteJail", validator: FOURTH });
    jump(ex, 59 * MINUTE);
    expectRefused(ex, FOURTH, UNJAIL_SELF, "Jailed until");
  });

  test("the last voter cannot be jailed", () => {
    const ex = council();
    for (const signer of [SECOND, THIRD, FOURTH]) ex.must(signer, JAIL_SELF);
    expectRefused(ex, VALIDATOR, JAIL_SELF, "last validator");
  });

  test.each([false, true])("naming a signer as an agent does not keep it jailed (%s)", (isUser) => {
    const ex = council();
    ex.must(FOURTH, JAIL_SELF);
    ex.must(BOB, { type: "approveAgent", agentAddress: FOURTH });
    if (isUser) ex.fund(FOURTH, { usd: "1" });
    jump(ex, MINUTE);
    ex.must(FOURTH, UNJAIL_SELF);
    expect(summary(ex, FOURTH).isJailed).toBe(false);
  });
});
