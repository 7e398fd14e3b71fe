import { MINUTE } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { hashOf, NO_SIGNATURE, voteDeposit } from "../../test/actions.ts";
import { council, FOURTH, pass, SECOND, THIRD, votes } from "../../test/council.ts";
import { cash, expectRefused, jump, ledger } from "../../test/records.ts";
import { ALICE, BOB, DAVE, START, VALIDATOR } from "../../test/scenario.ts";

describe("a deposit", () => {
  const DEPOSIT = voteDeposit(DAVE, 50);

  test("needs more than two thirds of the stake, however many vote or how often", () => {
    const ex = council();
    expect(votes(ex, [VALIDATOR, SECOND, SECOND], DEPOSIT)).toEqual([false, false, false]);
    expect(votes(ex, [SECOND, THIRD, FOURTH], voteDeposit(DAVE, 9, 1))).not.toContain(true);
    expect(cash(ex, DAVE)).toBe("0.0");
    expect(votes(ex, [THIRD], DEPOSIT)).toEqual([true]);
    expect(ledger(ex)).toEqual([{ type: "deposit", usdc: "50.0" }]);
    ex.must(DAVE, { type: "noop" });
  });

  test("is credited once, even if it is voted again later or with another amount", () => {
    const ex = council();
    pass(ex, DEPOSIT);
    jump(ex, 3000 * MINUTE);
    for (const action of [DEPOSIT, voteDeposit(DAVE, 60)]) {
      expect(votes(ex, [VALIDATOR, SECOND, THIRD, FOURTH], action)).not.toContain(true);
    }
    expect(cash(ex, DAVE)).toBe("50.0");
  });

  test("does not add up votes that disagree, and is at least 5", () => {
    const ex = council();
    votes(ex, [VALIDATOR, SECOND], DEPOSIT);
    expect(votes(ex, [THIRD], voteDeposit(DAVE, 51))).toEqual([false]);
    expectRefused(ex, THIRD, voteDeposit(DAVE, 4.999999, 2), "minimum deposit");
  });
});

describe("a withdrawal", () => {
  const withdraw = (amount) => ({ type: "withdraw3", destination: BOB, amount });

  function requested(time = START) {
    const ex = council();
    ex.now = time;
    ex.must(ALICE, withdraw("10"));
    const named = { user: ALICE, destination: BOB, usd: 9e6, nonce: time * 1000 };
    const sign = { type: "ValidatorSignWithdrawalAction", ...named, signature: NO_SIGNATURE };
    const finalize = { type: "VoteEthFinalizedWithdrawalAction", ...named, ethTxHash: hashOf(2) };
    return { ex, sign, finalize };
  }

  test("debits at once, is signed, and leaves the supply when it is seen paid", () => {
    const { ex, sign, finalize } = requested();
    const { supply } = ex.state.spot.usdc;
    expect([cash(ex, ALICE), ledger(ex)]).toEqual(["999990.0", []]);
    expectRefused(ex, VALIDATOR, finalize, "must sign it first");
    expectRefused(ex, VALIDATOR, { ...sign, destination: DAVE }, "No such withdrawal");
    expectRefused(ex, VALIDATOR, { ...sign, usd: 10e6 }, "No such withdrawal");

    const signed = [VALIDATOR, SECOND, THIRD].map(
      (signer, v) => ex.act(signer, { ...sign, signature: { ...NO_SIGNATURE, v } }).data,
    );
    expect(signed).toEqual([false, false, true]);
    pass(ex, finalize);
    expect(supply - ex.state.spot.usdc.supply).toBe(900_000_000n);
    expect(ex.view("bridgeState").withdrawals).toEqual([]);
    expectRefused(ex, FOURTH, finalize, "No such withdrawal");
  });

  test.each([
    ["1", "smaller than fee"],
    ["1000000.000001", "Insufficient balance"],
    ["9".repeat(40), "Insufficient balance"],
  ])("of %s is refused", (amount, words) => {
    expectRefused(council(), ALICE, withdraw(amount), words);
  });

  realTest("and a deposit have the recorded ledger entries", () => {
    const { response } = realJson("api/info/userNonFundingLedgerUpdates/unknown-2024-09-03.json");
    const [withdrawn, , deposited] = response.map(({ delta }) => delta);
    const { ex, sign, finalize } = requested(withdrawn.nonce / 1000);
    pass(ex, sign);
    pass(ex, finalize);
    expect(JSON.stringify(ledger(ex))).toBe(JSON.stringify([withdrawn]));
    pass(ex, voteDeposit(DAVE, 105));
    expect(JSON.stringify(ledger(ex))).toBe(JSON.stringify([deposited]));
  });
});

test("a change of stake reaches the bridge by signing and finalizing, one update at a time", () => {
  const ex = council();
  const sign = (epoch) => ({ type: "signValidatorSetUpdate", epoch });
  const finalize = (epoch) => ({ type: "VoteEthFinalizedValidatorSetUpdate", epoch });
  const passBy = (action) => expect(votes(ex, [VALIDATOR, SECOND], action)).toEqual([false, true]);
  jump(ex, 90 * MINUTE);
  expectRefused(ex, VALIDATOR, sign(1), "No validator set update");

  ex.stake(BOB, 1);
  jump(ex, 90 * MINUTE);
  expectRefused(ex, VALIDATOR, finalize(2), "must sign it first");
  passBy(sign(2));
  ex.stake(BOB, 1);
  jump(ex, 90 * MINUTE);
  expectRefused(ex, VALIDATOR, sign(3), "No validator set update");
  passBy(finalize(2));
  const { validatorSet, validatorSetUpdate } = ex.view("bridgeState");
  expect(validatorSet.signers).toContainEqual([VALIDATOR, "301.0"]);
  expect(validatorSetUpdate.signers).toContainEqual([VALIDATOR, "302.0"]);
});
