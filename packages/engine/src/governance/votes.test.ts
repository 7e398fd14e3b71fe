import { DAY, MINUTE } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import { hashOf, JAIL_SELF, NO_SIGNATURE } from "../../test/actions.ts";
import { council, FOURTH, pass, SECOND, THIRD, votes } from "../../test/council.ts";
import { expectRefused, jump } from "../../test/records.ts";
import { ALICE, BOB, VALIDATOR } from "../../test/scenario.ts";

const NEW_EPOCH = { type: "ForceIncreaseEpoch" };
const governance = (ex) => ex.view("governanceState");

describe("a ballot", () => {
  test("takes effect once, and a late vote does not start it again", () => {
    const ex = council();
    pass(ex, NEW_EPOCH);
    expect(votes(ex, [FOURTH], NEW_EPOCH)).toEqual([false]);
    expect(governance(ex).epoch).toBe(1);
    pass(ex, NEW_EPOCH);
    expect(governance(ex).epoch).toBe(2);
  });

  test("forgets its votes after a day", () => {
    const ex = council();
    votes(ex, [VALIDATOR, SECOND], NEW_EPOCH);
    jump(ex, DAY);
    expect(votes(ex, [THIRD], NEW_EPOCH)).toEqual([false]);
  });

  test("counts stake as the epoch began, and not the vote of one who is jailed since", () => {
    const ex = council();
    ex.stake(BOB, 1000);
    expect(votes(ex, [SECOND, VALIDATOR], NEW_EPOCH)).toEqual([false, false]);
    ex.must(VALIDATOR, JAIL_SELF);
    expect(votes(ex, [THIRD], NEW_EPOCH)).toEqual([false]);
  });

  test("does not fall to half of the stake because the other half is jailed", () => {
    const ex = council();
    ex.must(VALIDATOR, JAIL_SELF);
    expect(votes(ex, [SECOND, THIRD, FOURTH], NEW_EPOCH)).toEqual([false, false, false]);
  });

  test("that cannot be enacted refuses its last vote", () => {
    const ex = council();
    const action = { type: "validatorL1Vote", D: "NONE" };
    votes(ex, [VALIDATOR, SECOND], action);
    expectRefused(ex, THIRD, action, /asset/i);
  });
});

test("a delisting cancels orders, settles at the hour's mean oracle and ends trading", () => {
  const ex = council();
  ex.setPrice(1, "2000");
  ex.trade(ALICE, "buy", "1", "2000");
  ex.rest(BOB, "buy", "1", "1900");
  ex.advance(90 * MINUTE);
  ex.setPrice(1, "2100");
  ex.advance(30 * MINUTE);
  const action = { type: "validatorL1Vote", D: "ETH" };
  votes(ex, [VALIDATOR, SECOND], action);
  const pending = { action: { D: "ETH" }, votes: [VALIDATOR, SECOND], quorumReached: false };
  expect(ex.view("validatorL1Votes")).toMatchObject([pending]);
  votes(ex, [THIRD], action);
  expect(ex.statuses).toContain("3 delistedCanceled 1.0");
  expect(ex.fillsOf(ALICE)).toMatchObject([{ dir: "Settlement", px: "2050.0" }]);
  expect(ex.order(BOB, "buy", "1", "2000").error).toMatch("halted");
});

test("an app hash with a quorum becomes the checkpoint, which never goes back", () => {
  const ex = council();
  const vote = (height, digit) => {
    return { type: "voteAppHash", height, appHash: hashOf(digit), signature: NO_SIGNATURE };
  };
  expectRefused(ex, VALIDATOR, vote(2, 1), "no app hash yet");
  votes(ex, [FOURTH], vote(2, 2));
  pass(ex, vote(2, 1));
  pass(ex, vote(1, 3));
  expect(governance(ex).checkpoint).toEqual({ height: 2, appHash: hashOf(1) });
});

describe("a proposal", () => {
  const vote = (approve) => ({ type: "govVote", proposal: 0, approve });

  function proposed() {
    const ex = council();
    const change = { setSpotDisabled: true };
    ex.must(FOURTH, { type: "govPropose", title: "a", description: "b", change });
    return ex;
  }

  test.each([
    [true, "passed"],
    [false, "rejected"],
  ])("with a quorum of %s is %s", (approve, status) => {
    const ex = proposed();
    pass(ex, vote(approve));
    expect(governance(ex)).toMatchObject({ isSpotDisabled: approve, proposals: [{ status }] });
    expectRefused(ex, FOURTH, vote(true), "not open");
  });

  test("counts a validator's last vote, and expires after a week", () => {
    const ex = proposed();
    votes(ex, [VALIDATOR, SECOND], vote(true));
    votes(ex, [SECOND], vote(false));
    expect(votes(ex, [THIRD], vote(true))).toEqual([false]);
    jump(ex, 7 * DAY);
    expectRefused(ex, FOURTH, vote(true), "not open");
    expect(governance(ex).proposals[0].status).toBe("expired");
  });
});
