// Ways to read what a scenario has done.
import { expect } from "vitest";
import { dumpState } from "../src/index.ts";

export const OK = { type: "default" };

/** The ledger entries of the last block. */
export function ledger(ex) {
  return ex.last.miscEvents.flatMap(({ inner }) => inner.LedgerUpdate?.delta ?? []);
}

export function cash(ex, user) {
  return ex.account(user).marginSummary.accountValue;
}

export function tokens(ex, user, coin) {
  return ex.balance(user, coin)?.total ?? "0.0";
}

/** Makes one block that much later, without the blocks in between. */
export function jump(ex, ms) {
  if (ex.state.height === 0) ex.block();
  ex.now += ms;
  ex.block();
}

/** Every block changes these, or every request. The last is filled by merely looking. */
const COUNTERS = new Set(["height", "accumulators", "requests", "blocksThisEpoch", "wokenParts"]);
const COUNTING_SECTIONS = new Set(["accumulators", "nonces", "validatorNonces"]);

/** All that can be reached from the state. The dump adds what is in private fields. */
function fingerprint({ state }) {
  const seen = new Map();
  const lines = [];
  const walk = (value, name) => {
    if (typeof value !== "object" || value === null) return lines.push(`${name} ${value}`);
    if (seen.has(value)) return lines.push(`${name} #${seen.get(value)}`);
    seen.set(value, seen.size);
    const isCollection = value instanceof Map || value instanceof Set;
    for (const [key, item] of Object.entries(isCollection ? [...value] : value)) {
      if (!COUNTERS.has(key)) walk(item, key);
    }
  };
  const dump = [...dumpState(state)].filter(({ section }) => !COUNTING_SECTIONS.has(section));
  walk({ state, dump }, "");
  return lines.join("\n");
}

/** Fails the test unless the action is refused in these words, with no event and no change. */
export function expectRefused(ex, signer, action, words, envelope) {
  ex.block();
  // The request is counted in a profile, which a validator's key may not have yet.
  if (ex.state.staking.isActiveKey(signer)) ex.state.accounts.profile(signer);
  const before = fingerprint(ex);
  expect(ex.act(signer, action, envelope)).toMatch(words);
  const { miscEvents, orderStatuses, fills } = ex.last;
  expect([...miscEvents, ...orderStatuses, ...fills]).toEqual([]);
  expect(fingerprint(ex)).toBe(before);
}
