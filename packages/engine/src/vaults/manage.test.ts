import { describe, expect, test } from "vitest";
import { createVault, sendAsset, vaultTransfer } from "../../test/actions.ts";
import { cash, expectRefused, ledger } from "../../test/records.ts";
import {
  ALICE,
  address,
  BOB,
  CAROL,
  DAVE,
  ETH,
  PURR_USDC,
  Scenario,
  SPOT,
  wire,
} from "../../test/scenario.ts";
import { ASSISTANCE_FUND } from "../fees/collect.ts";

const order = (...terms) => ({ type: "order", orders: [wire(...terms)], grouping: "na" });
const distribute = (vaultAddress, usd) => ({ type: "vaultDistribute", vaultAddress, usd });

/** Alice has put in 900 and Bob 100, and it is worth 2,000. */
function doubled() {
  const ex = new Scenario({ ...SPOT });
  const vault = ex.must(ALICE, createVault(900)).data;
  ex.must(BOB, vaultTransfer(vault, 100));
  ex.must(CAROL, { type: "usdSend", destination: vault, amount: "1000" });
  return { ex, vault };
}

describe("a user's vault", () => {
  test("costs 10,000 on top of at least 100", () => {
    const ex = new Scenario({ funds: { [DAVE]: "10100" } });
    expectRefused(ex, DAVE, createVault(99.999999), "less than $100");
    expectRefused(ex, DAVE, createVault(100.000001), "Insufficient balance to create vault");
    const vault = ex.must(DAVE, createVault(100)).data;
    expect(ledger(ex)).toEqual([{ type: "vaultCreate", vault, usdc: "100.0", fee: "10000.0" }]);
    const balances = [DAVE, vault, ASSISTANCE_FUND].map((user) => cash(ex, user));
    expect(balances).toEqual(["0.0", "100.0", "10000.0"]);
    expectRefused(ex, ALICE, createVault(100), "already in use");
  });

  test("takes only its leader's deposits once it is closed to them", () => {
    const { ex, vault } = doubled();
    ex.must(ALICE, { type: "vaultModify", vaultAddress: vault, allowDeposits: false });
    expectRefused(ex, BOB, vaultTransfer(vault, 1), "does not accept deposits");
    ex.must(ALICE, vaultTransfer(vault, 1));
  });

  test("neither trades nor holds spot", () => {
    const { ex, vault } = doubled();
    const spotBid = order("buy", "100", "0.2", "Gtc", { a: PURR_USDC });
    ex.fund(BOB, { USDC: "5" });
    expectRefused(ex, ALICE, spotBid, "only its perps", { vaultAddress: vault });
    expectRefused(ex, BOB, sendAsset(vault, "USDC", "5"), "only USDC in the main");
  });

  test("distributes in proportion, less the commission on the profit", () => {
    const { ex, vault } = doubled();
    expectRefused(ex, ALICE, distribute(vault, 9_999_999), "at least $10");
    expectRefused(ex, ALICE, distribute(vault, 2_000_000_001), "Insufficient balance");
    ex.must(ALICE, distribute(vault, 1000e6));
    expect(ledger(ex).map(({ usdc }) => usdc)).toEqual(["900.0", "5.0", "95.0"]);
    expect(ex.view("userVaultEquities", BOB)[0].equity).toBe("100.0");
  });

  test("distributes no more than its equity when an isolated position is under water", () => {
    const { ex, vault } = doubled();
    ex.hold(vault, ETH, { lots: 10_000, isCross: false, isolatedCash: -4000e6 });
    expect(ex.act(ALICE, distribute(vault, 10e6))).toMatch("Insufficient balance");
  });

  test("closes only without positions, pays everyone, and then takes nothing", () => {
    const { ex, vault } = doubled();
    const forVault = { vaultAddress: vault };
    ex.rest(CAROL, "sell", "1", "2000");
    ex.act(ALICE, order("buy", "1", "2000"), forVault);
    expectRefused(ex, ALICE, distribute(vault, 0), "positions must be closed");
    ex.rest(CAROL, "buy", "1", "2000");
    ex.act(ALICE, order("sell", "1", "2000"), forVault);
    ex.act(ALICE, order("buy", "1", "1900"), forVault);

    ex.must(ALICE, distribute(vault, 0));
    // Two fees of 0.9 leave 1,998.2. Bob's tenth has a profit of 99.82.
    expect([cash(ex, BOB), cash(ex, vault), ex.open(vault)]).toEqual(["1000089.838", "0.0", []]);
    expectRefused(ex, BOB, vaultTransfer(vault, 1), "closed");
    expectRefused(ex, BOB, { type: "usdSend", destination: vault, amount: "1" }, "closed");
    expectRefused(ex, ALICE, order("buy", "1", "1900"), "closed", forVault);
    expect(ex.view("leadingVaults", ALICE)).toEqual([]);
  });

  test("shows each follower's equity and profit", () => {
    const { ex, vault } = doubled();
    expect(ex.view("vaultDetails", ex.state.vaults.byAddress.get(vault), BOB)).toMatchObject({
      leaderFraction: 0.9,
      leaderCommission: 0.1,
      maxWithdrawable: 0,
      followerState: { user: BOB, vaultEquity: "200.0", pnl: "100.0" },
      followers: [{ user: "Leader", vaultEquity: "1800.0" }, { user: BOB }],
    });
  });
});

describe("the protocol vault", () => {
  const [HLP, LONG, SHORT] = ["51", "52", "53"].map(address);

  function protocol() {
    const terms = { user: HLP, leader: ALICE, usd: "9000", feePercent: 10 };
    const ex = new Scenario({ protocolVault: { ...terms, children: [LONG, SHORT] } });
    const lead = (vaultAddress, action) => ex.act(ALICE, action, { vaultAddress });
    for (const child of [LONG, SHORT]) lead(HLP, vaultTransfer(child, 4500));
    return { ex, lead };
  }

  test("locks a deposit of Sep 14 08:00 until Sep 18 08:00, and takes no commission", () => {
    const { ex } = protocol();
    ex.now = Date.UTC(2026, 8, 14, 8);
    ex.must(BOB, vaultTransfer(HLP, 1000));
    ex.must(CAROL, { type: "usdSend", destination: LONG, amount: "10000" });
    ex.now = Date.UTC(2026, 8, 18, 8) - 1;
    expectRefused(ex, BOB, vaultTransfer(HLP, -2000), "lockup");
    ex.now += 1;
    ex.must(BOB, vaultTransfer(HLP, -2000));
    expect(ledger(ex)).toMatchObject([{ commission: "0.0", netWithdrawnUsd: "2000.0" }]);
  });

  test("gets its share of trading fees", () => {
    const { ex } = protocol();
    ex.trade(BOB, "buy", "1", "2000");
    // 0.045% and 0.015% of 2,000.
    expect([cash(ex, HLP), cash(ex, ASSISTANCE_FUND)]).toEqual(["0.12", "1.08"]);
  });

  test("alone funds its children, and never distributes", () => {
    const { ex, lead } = protocol();
    lead(HLP, vaultTransfer(LONG, -500));
    expect([HLP, LONG].map((vault) => cash(ex, vault))).toEqual(["500.0", "4000.0"]);
    expect(ex.view("vaultSummaries")[0].tvl).toBe("9000.0");
    expectRefused(ex, BOB, vaultTransfer(LONG, 1), "does not accept");
    expectRefused(ex, ALICE, vaultTransfer(SHORT, -1), "does not accept", { vaultAddress: LONG });
    expectRefused(ex, ALICE, vaultTransfer(LONG, 501), "Insufficient", { vaultAddress: HLP });
    expectRefused(ex, ALICE, distribute(HLP, 0), "protocol vault");
  });

  test("has children that never trade with each other", () => {
    const { ex, lead } = protocol();
    lead(LONG, order("buy", "1", "2000"));
    lead(SHORT, order("sell", "1", "2000"));
    expect(ex.statuses).toContain("1 selfTradeCanceled 1.0");
    expect(ex.last.fills).toEqual([]);
  });

  test("nets its children's positions at the mark, with no fee", () => {
    const { ex, lead } = protocol();
    ex.rest(CAROL, "sell", "3", "2000");
    lead(LONG, order("buy", "3", "2000"));
    ex.rest(CAROL, "buy", "2", "2000");
    lead(SHORT, order("sell", "2", "2000"));
    const net = (childVaultAddresses) =>
      lead(HLP, { type: "NetChildVaultPositionsAction", childVaultAddresses, assets: [ETH] });
    expect(net([LONG, CAROL])).toMatch("two or more children");
    net([LONG, SHORT]);
    const fill = { dir: "Net Child Vaults", px: "2000.0", sz: "2.0", fee: "0.0" };
    expect(ex.fillsOf(SHORT)).toMatchObject([fill]);
    expect([ex.position(LONG).szi, ex.position(SHORT)]).toEqual(["1.0", undefined]);
  });
});
