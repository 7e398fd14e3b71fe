import { DAY } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { createVault } from "../../test/actions.ts";
import { cash, expectRefused, jump, tokens } from "../../test/records.ts";
import { ALICE, BOB, CAROL, Scenario, SPOT, wire } from "../../test/scenario.ts";

const link = (user, isFinalize) => ({ type: "linkStakingUser", user, isFinalize });
const DISABLE = { type: "stakingLinkDisableTradingUser", tradingUser: BOB };

/** Alice stakes, and Bob has asked to trade on it. */
function requested() {
  const ex = new Scenario({
    ...SPOT,
    stakes: { [ALICE]: { delegatedHype: "101" }, [BOB]: { volume: "100000" } },
  });
  ex.must(BOB, link(ALICE, false));
  return ex;
}

test("a link moves the discount once the staker confirms, and is permanent", () => {
  const ex = requested();
  const discounts = () =>
    [ALICE, BOB].map((user) => ex.view("userFees", user).activeStakingDiscount.discount);
  expect(discounts()).toEqual(["0.1", "0.0"]);
  expectRefused(ex, ALICE, DISABLE, "not the staking user");
  ex.must(ALICE, link(BOB, true));
  expect(discounts()).toEqual(["0.0", "0.1"]);
  expectRefused(ex, BOB, link(CAROL, false), "permanent");
  expectRefused(ex, CAROL, link(ALICE, false), "permanent");
});

test("a disabled user is locked, and a year later its funds and its sub-accounts' pass on", () => {
  const ex = requested();
  const sub = ex.must(BOB, { type: "createSubAccount", name: "a" }).data;
  ex.fund(sub, { usd: "5", HYPE: "3" });
  ex.must(ALICE, link(BOB, true));
  ex.must(ALICE, DISABLE);
  expectRefused(ex, BOB, { type: "usdSend", destination: CAROL, amount: "1" }, "disabled");
  expectRefused(ex, BOB, { type: "noop" }, "disabled", { vaultAddress: sub });

  jump(ex, 365 * DAY - 1);
  expect(cash(ex, BOB)).toBe("1000000.0");
  jump(ex, 1);
  const held = [cash(ex, BOB), tokens(ex, ALICE, "USDC"), tokens(ex, ALICE, "HYPE")];
  expect(held).toEqual(["0.0", "1000005.0", "3.0"]);
});

test("disabling cancels the orders that nobody could cancel afterwards", () => {
  const ex = requested();
  const vault = ex.must(BOB, createVault(1000)).data;
  const order = { type: "order", orders: [wire("buy", "1", "1900")], grouping: "na" };
  ex.act(BOB, order);
  ex.act(BOB, order, { vaultAddress: vault });
  ex.must(ALICE, link(BOB, true));
  ex.must(ALICE, DISABLE);
  expect(ex.statuses).toEqual(["1 internalCancel 1.0", "2 internalCancel 1.0"]);
});
