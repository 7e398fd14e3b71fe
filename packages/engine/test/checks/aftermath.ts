import { DAY } from "@hl-replica/protocol";
import { expect } from "vitest";
import { jump } from "../records.ts";
import { allViews, load, recordsOf } from "../twin.ts";
import { checkAccounts, checkMarkets } from "./perps.ts";
import { checkHolds, checkOutcomes, checkPools, checkTokensPresent } from "./supply.ts";

/** A day on, so that what the action has set up has also run. */
export function checkAftermath(ex) {
  jump(ex, DAY);
  const state = load(recordsOf(ex.state));
  for (const check of [checkTokensPresent, checkHolds, checkOutcomes, checkPools]) check(state);
  for (const dex of ex.state.dexes.all) {
    checkMarkets(dex);
    checkAccounts(dex);
  }
  expect(allViews(state).join()).not.toMatch(/NaN|Infinity/);
}
