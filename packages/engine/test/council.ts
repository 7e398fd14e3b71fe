import { expect } from "vitest";
import { ALICE, address, Scenario, SPOT, VALIDATOR } from "./scenario.ts";

export const [SECOND, THIRD, FOURTH] = [6, 7, 8].map(address);

/** Four validators with 300, 100, 100 and 100 HYPE. The first two have exactly two thirds. */
export function council(options = {}) {
  return new Scenario({
    ...SPOT,
    validators: [VALIDATOR, SECOND, THIRD, FOURTH],
    staking: { validatorStake: "100", rewardReserve: "0" },
    stakes: { [ALICE]: { delegatedHype: "200" } },
    ...options,
  });
}

/** Whether each vote completed a quorum, or else its refusal. */
export function votes(ex, validators, action) {
  return validators.map((validator) => {
    const response = ex.act(validator, action);
    return response.data ?? response;
  });
}

export function pass(ex, action) {
  expect(votes(ex, [VALIDATOR, SECOND, THIRD], action)).toEqual([false, false, true]);
}
