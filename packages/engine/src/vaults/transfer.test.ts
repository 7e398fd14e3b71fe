import { DAY } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import { createVault, vaultTransfer } from "../../test/actions.ts";
import { cash, expectRefused, jump, ledger, tokens } from "../../test/records.ts";
import { ALICE, BOB, CAROL, DAVE, ETH, Scenario, START, wire } from "../../test/scenario.ts";

/** Alice leads it, Bob follows, and both lock-ups are over. */
function vaultOf(leaderUsd, followerUsd, options) {
  const ex = new Scenario(options);
  const vault = ex.must(ALICE, createVault(leaderUsd)).data;
  if (followerUsd) ex.must(BOB, vaultTransfer(vault, followerUsd));
  jump(ex, DAY);
  const lead = (action) => ex.act(ALICE, action, { vaultAddress: vault });
  const order = (...terms) => lead({ type: "order", orders: [wire(...terms)], grouping: "na" });
  const give = (amount) => ex.must(CAROL, { type: "usdSend", destination: vault, amount });
  const equity = (user) => ex.view("userVaultEquities", user)[0]?.equity;
  return { ex, vault, lead, order, give, equity };
}

describe("shares", () => {
  test("100 into 900 that grow to 2,000 pay 190, and 10 to the leader", () => {
    const { ex, vault, give, equity } = vaultOf(900, 100);
    give("1000");
    ex.must(BOB, vaultTransfer(vault, -200));
    expect(ledger(ex)).toEqual([
      { type: "vaultLeaderCommission", user: ALICE, usdc: "10.0" },
      {
        type: "vaultWithdraw",
        vault,
        user: BOB,
        requestedUsd: "200.0",
        commission: "10.0",
        closingCost: "0.0",
        basis: "100.0",
        netWithdrawnUsd: "190.0",
      },
    ]);
    expect([cash(ex, BOB), cash(ex, ALICE)]).toEqual(["1000090.0", "989110.0"]);
    expect([equity(ALICE), equity(BOB)]).toEqual(["1800.0", undefined]);
  });

  test("a late depositor has no part in earlier profit, and pays no commission without any", () => {
    const { ex, vault, give, equity } = vaultOf(1000);
    give("1000");
    ex.must(BOB, vaultTransfer(vault, 500));
    expect([equity(ALICE), equity(BOB)]).toEqual(["2000.0", "500.0"]);
    jump(ex, DAY);
    expectRefused(ex, BOB, vaultTransfer(vault, -500.000001), "Insufficient vault equity");
    ex.must(BOB, vaultTransfer(vault, -500));
    expect(cash(ex, BOB)).toBe("1000000.0");
  });

  test("each deposit locks the whole holding for a day", () => {
    const { ex, vault } = vaultOf(900, 100);
    ex.must(BOB, vaultTransfer(vault, 1));
    expect(ex.view("userVaultEquities", BOB)[0].lockedUntilTimestamp).toBe(START + 2 * DAY);
    jump(ex, DAY - 1);
    expectRefused(ex, BOB, vaultTransfer(vault, -1), "lockup");
    ex.now += 1;
    ex.must(BOB, vaultTransfer(vault, -1));
  });

  test("the leader keeps 5% against deposits and its own withdrawals", () => {
    const { ex, vault } = vaultOf(200, 1900);
    expectRefused(ex, ALICE, vaultTransfer(vault, -100.000001), "at least 5%");
    expectRefused(ex, BOB, vaultTransfer(vault, 1900.000001), "at least 5%");
    ex.must(BOB, vaultTransfer(vault, 1900));
    expectRefused(ex, ALICE, vaultTransfer(vault, -0.000001), "at least 5%");
  });

  test("a leader who has made shares dear by gifts gains nothing from the next deposit", () => {
    const { ex, vault, give, equity } = vaultOf(100);
    for (let round = 0; round < 3; round++) {
      const all = Number(equity(ALICE));
      ex.must(ALICE, vaultTransfer(vault, -(all - (round === 2 ? 1.5 : 0.000001))));
      give("1000");
    }
    const before = equity(ALICE);
    ex.must(BOB, vaultTransfer(vault, 999));
    expect(Number(equity(BOB))).toBeCloseTo(999, 5);
    expect(Number(equity(ALICE))).toBeCloseTo(Number(before), 5);
  });

  test("a leader whose perp account is full cannot hold up a withdrawal", () => {
    const { ex, vault, give } = vaultOf(900, 100);
    give("1000");
    ex.fund(ALICE, { usd: String(4e9 - 989_100) });
    ex.must(BOB, vaultTransfer(vault, -200));
    expect([cash(ex, BOB), tokens(ex, ALICE, "USDC")]).toEqual(["1000090.0", "10.0"]);
  });

  test("only the leader restarts a vault that has lost everything", () => {
    const { ex, vault, equity } = vaultOf(900, 100);
    ex.state.perps.account(vault).addCash(-1000e6);
    expectRefused(ex, BOB, vaultTransfer(vault, 10), "at least 5%");
    ex.must(ALICE, vaultTransfer(vault, 50));
    expect([equity(ALICE), equity(BOB)]).toEqual(["50.0", undefined]);
  });

  test("a deposit needs a vault, an amount and the funds", () => {
    const { ex, vault } = vaultOf(100_000);
    expectRefused(ex, BOB, vaultTransfer(DAVE, 1), `Vault not registered: ${DAVE}`);
    expectRefused(ex, BOB, vaultTransfer(vault, 0), "must be positive");
    expectRefused(ex, BOB, vaultTransfer(vault, 1_000_001), "Insufficient balance");
    expectRefused(ex, ALICE, vaultTransfer(vault, 1), "not accept", { vaultAddress: vault });
  });
});

describe("a withdrawal that needs margin", () => {
  /** Long at 2,000 with 10x. A gift makes up the fee, so the vault is worth 10,000. */
  function invested(size, followerUsd = 5000) {
    const made = vaultOf(10_000 - followerUsd, followerUsd);
    made.lead({ type: "updateLeverage", asset: ETH, isCross: true, leverage: 10 });
    made.give(String(size * 0.9));
    made.ex.rest(CAROL, "sell", String(size), "2000");
    made.order("buy", String(size), "2000", "Ioc");
    expect(cash(made.ex, made.vault)).toBe("10000.0");
    return made;
  }

  test("leaves positions and orders alone while there is enough", () => {
    const { ex, vault, order } = invested(10);
    order("buy", "1", "1000");
    ex.must(BOB, vaultTransfer(vault, -5000));
    expect([ex.position(vault).szi, ex.open(vault).length]).toEqual(["10.0", 1]);
  });

  test("cancels orders from the smallest margin up, and no more than it needs", () => {
    const { ex, vault, order } = invested(10);
    // They hold 4,000, 1,000 and 2,000 of the 8,000 that is free.
    for (const size of ["40", "10", "20"]) order("buy", size, "1000");
    ex.must(BOB, vaultTransfer(vault, -3500));
    expect(ex.statuses).toEqual([
      "4 vaultWithdrawalCanceled 10.0",
      "5 vaultWithdrawalCanceled 20.0",
    ]);
  });

  test("closes a fifth at a time, at the cost of the one who withdraws", () => {
    const { ex, vault, equity } = invested(40);
    ex.rest(CAROL, "buy", "40", "1990");
    ex.must(BOB, vaultTransfer(vault, -5000));
    const closes = ex.last.orderStatuses.filter(({ user }) => user === vault);
    const terms = { orderType: "Vault Close", reduceOnly: true, origSz: "8.0", limitPx: "1940.0" };
    expect(closes).toMatchObject(Array(2).fill({ status: "filled", order: terms }));
    // 16 ETH sold 10 below the mark, and 0.045% of 31,840.
    const paid = { closingCost: "174.328", netWithdrawnUsd: "4825.672" };
    expect(ledger(ex)).toMatchObject([paid]);
    expect([ex.position(vault).szi, equity(ALICE)]).toEqual(["24.0", "5000.0"]);
  });

  test("closes in proportion whatever the margin, if the leader has asked for it", () => {
    const { ex, vault } = invested(10);
    ex.must(ALICE, { type: "vaultModify", vaultAddress: vault, alwaysCloseOnWithdraw: true });
    ex.rest(CAROL, "buy", "10", "2000");
    ex.must(BOB, vaultTransfer(vault, -2500));
    expect(ex.position(vault).szi).toBe("7.5");
    expect(ledger(ex)).toMatchObject([{ closingCost: "2.25", netWithdrawnUsd: "2497.75" }]);
  });

  test("is refused if no bid is within 3% of the mark", () => {
    const { ex, vault } = invested(40);
    ex.rest(CAROL, "buy", "40", "1939.9");
    expectRefused(ex, BOB, vaultTransfer(vault, -5000), "within 3%");
  });

  test("pays only what a thin book has freed, and keeps the rest invested", () => {
    const { ex, vault, equity } = invested(40);
    ex.rest(CAROL, "buy", "5", "2000");
    ex.must(BOB, vaultTransfer(vault, -5000));
    expect(ledger(ex)).toMatchObject([{ requestedUsd: "3000.0", netWithdrawnUsd: "2995.5" }]);
    expect(Number(equity(BOB))).toBeCloseTo(2000, 5);
  });

  test.each([0.000001, 0.01, 1])("of %s cannot sell the others out to its own low bid", (usd) => {
    const { ex, vault, equity } = invested(50, 1);
    ex.rest(BOB, "buy", "50", "1940");
    ex.act(BOB, vaultTransfer(vault, -usd));
    expect(Number(equity(ALICE))).toBeGreaterThanOrEqual(9998.999999);
  });

  test("that is small still gets its money from a fair book", () => {
    const { ex, vault } = invested(50, 100);
    ex.rest(CAROL, "buy", "50", "1999");
    ex.must(BOB, vaultTransfer(vault, -100));
    // 10 ETH sold 1 below the mark, and 0.045% of 19,990.
    expect(ledger(ex)).toMatchObject([{ closingCost: "18.9955", netWithdrawnUsd: "81.0045" }]);
  });
});
