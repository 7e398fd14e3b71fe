import { ACTION_SCHEMAS, HOUR } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { registerAsset, registerValidator, sendAsset } from "../../test/actions.ts";
import { cash, expectRefused, jump } from "../../test/records.ts";
import {
  ALICE,
  address,
  BOB,
  DAVE,
  ETH,
  PURR_USDC,
  Scenario,
  SPOT,
  VALIDATOR,
  wire,
} from "../../test/scenario.ts";

const NOOP = { type: "noop" };
const BID = ["buy", "1", "1990"];
const TO_EVM = sendAsset(address(2), "HYPE", "1");
const governance = (ex) => ex.view("governanceState");

/** Gives a function that bids on the new dex. */
function openDex(ex) {
  ex.must(ALICE, registerAsset("X", true));
  ex.must(ALICE, sendAsset(ALICE, "USDC", "1000", { destinationDex: "abc" }));
  return () => ex.order(ALICE, "buy", "1", "100", "Gtc", { a: 110_000 });
}

/** `vote` passes this kind of change with the given body. */
const EFFECTS = {
  modifyBroadcaster(ex, vote) {
    vote({ broadcaster: BOB, allowed: true });
    vote({ broadcaster: VALIDATOR, allowed: false });
    expect(governance(ex).broadcasters).toEqual([BOB]);
  },
  haltPerpTrading(ex, vote) {
    ex.trade(ALICE, "buy", "1", "2000");
    ex.rest(ALICE, ...BID);
    vote({ coin: "ETH", isHalted: true });
    expect([ex.open(ALICE), ex.position(ALICE).szi]).toEqual([[], "1.0"]);
    expect(ex.order(ALICE, ...BID).error).toMatch("halted");
    vote({ coin: "ETH", isHalted: false });
    ex.rest(ALICE, ...BID);
  },
  setPerpDexOpenInterestCap(ex, vote) {
    ex.trade(ALICE, "buy", "1", "2000");
    vote({ dex: "", usd: 1000e6 });
    expect(ex.order(ALICE, ...BID).error).toMatch("open interest");
  },
  disableNodeIp(ex, vote) {
    vote({ ip: "192.0.2.1", disabled: true });
    const bid = { type: "gossipPriorityBid", slotId: 0, ip: "192.0.2.1", maxGas: 1e8 };
    for (const action of [bid, registerValidator(DAVE, 0)]) {
      expectRefused(ex, ALICE, action, "IP address is disabled");
    }
  },
  quarantineUser(ex, vote) {
    const vaultAddress = ex.must(ALICE, { type: "createSubAccount", name: "a" }).data;
    ex.fund(vaultAddress, { usd: "1000" });
    ex.rest(ALICE, ...BID);
    ex.act(ALICE, { type: "order", orders: [wire(...BID)], grouping: "na" }, { vaultAddress });
    vote({ user: ALICE, quarantined: true });
    expect(ex.statuses).toEqual(["1 internalCancel 1.0", "2 internalCancel 1.0"]);
    expectRefused(ex, ALICE, NOOP, "quarantined");
    expectRefused(ex, ALICE, NOOP, "quarantined", { vaultAddress });

    vote({ user: ALICE, quarantined: false });
    vote({ user: vaultAddress, quarantined: true });
    const out = { type: "subAccountTransfer", subAccountUser: vaultAddress, isDeposit: false };
    expectRefused(ex, ALICE, { ...out, usd: 1 }, "quarantined");
    ex.must(ALICE, NOOP);
  },
  cancelUserOrders(ex, vote) {
    for (const user of [ALICE, BOB]) ex.rest(user, ...BID);
    vote(BOB);
    expect(ex.statuses).toEqual(["2 internalCancel 1.0"]);
  },
  setOutcomeFeeScale(ex, vote) {
    vote("2.5");
    expect(governance(ex).outcomeFeeScale).toBe("2.5");
  },
  setCoreWriterActionEnabled(ex, vote) {
    vote({ id: 6, enabled: false });
    expect(governance(ex).disabledCoreWriterActions).toEqual([6]);
  },
  setScheduledFreezeHeight(ex, vote) {
    vote(ex.state.height + 3);
    ex.must(ALICE, NOOP);
    expect(ex.act(ALICE, NOOP)).toMatch("frozen");
    vote(null);
    ex.must(ALICE, NOOP);
  },
  setPostOnlyUntilTime(ex, vote) {
    vote(ex.now + 1000);
    expect(ex.order(ALICE, ...BID).error).toMatch("post-only");
    ex.rest(ALICE, ...BID, "Alo");
    ex.now += 1000;
    ex.rest(ALICE, ...BID);
  },
  setPostOnlyUntilHeight(ex, vote) {
    vote(ex.state.height + 3);
    expect(ex.order(ALICE, ...BID).error).toMatch("post-only");
    ex.rest(ALICE, ...BID);
  },
  setMaxOrderDistanceFromAnchor(ex, vote) {
    vote("0.1");
    ex.rest(ALICE, "buy", "1", "1800");
    expect(ex.order(ALICE, "buy", "1", "1799").error).toMatch("more than 10% away");
  },
  setBridge2WithdrawFee(ex, vote) {
    vote(3e6);
    ex.must(ALICE, { type: "withdraw3", destination: BOB, amount: "10" });
    expect(ex.view("bridgeState").withdrawals).toMatchObject([{ usd: "7.0", fee: "3.0" }]);
  },
  setPerformAutoDeleveraging(ex, vote) {
    ex.fund(DAVE, { usd: "200.9" });
    ex.trade(DAVE, "buy", "1", "2000");
    vote(false);
    ex.setPrice(ETH, "1700");
    expect([ex.position(DAVE).szi, cash(ex, DAVE)]).toEqual(["1.0", "-100.0"]);
    vote(true);
    ex.setPrice(ETH, "1700");
    expect(ex.position(DAVE)).toBeUndefined();
  },
  setSpotDisabled(ex, vote) {
    const bid = [ALICE, "buy", "100", "0.2", "Gtc", { a: PURR_USDC }];
    ex.rest(...bid);
    vote(true);
    expect(ex.order(...bid).error).toMatch("halted");
  },
  setEvmEnabled(ex, vote) {
    vote(false);
    expectRefused(ex, ALICE, TO_EVM, "disabled");
    expectRefused(ex, ALICE, { type: "evmUserModify", usingBigBlocks: true }, "disabled");
  },
  setL1TransfersEnabled(ex, vote) {
    ex.must(ALICE, TO_EVM);
    vote(false);
    expectRefused(ex, ALICE, TO_EVM, "disabled");
  },
  setDexAbstractionEnabled(ex, vote) {
    vote(false);
    expectRefused(ex, ALICE, { type: "agentEnableDexAbstraction" }, "not allowed");
  },
  setPerpsDisabledLaunch(ex, vote) {
    vote(true);
    expectRefused(ex, ALICE, registerAsset("X", true), "New perps are disabled");
  },
  setHip3NoCross(ex, vote) {
    const bid = openDex(ex);
    expect(bid()).toHaveProperty("resting");
    vote(true);
    expect(bid().error).toMatch("Cross margin");
  },
  setFundingMultiplier(ex, vote) {
    ex.trade(ALICE, "buy", "1", "2000");
    vote({ coin: "ETH", multiplier: "2" });
    jump(ex, HOUR);
    // Twice the interest of 0.00125% an hour, on 2,000.
    expect(ex.position(ALICE).cumFunding.allTime).toBe("0.05");
  },
  setMarginMode(ex, vote) {
    vote({ coin: "ETH", marginMode: "noCross" });
    expect(ex.leverage(ALICE, 5)).toMatch(/cross/i);
  },
};

test("all 22 kinds are covered", () => {
  const { shape } = ACTION_SCHEMAS.find((schema) => schema.shape.type.value === "voteGlobal");
  expect(new Set(["type", ...Object.keys(EFFECTS)])).toEqual(new Set(Object.keys(shape)));
  expect(Object.keys(EFFECTS)).toHaveLength(22);
});

test.each(Object.entries(EFFECTS))("%s has its effect", (kind, check) => {
  const tokens = { USDC: "2000", HYPE: "10" };
  const stakes = { [ALICE]: { delegatedHype: "500000", tokens, volume: "100000" } };
  const ex = new Scenario({ ...SPOT, stakes });
  check(ex, (body) => ex.must(VALIDATOR, { type: "voteGlobal", [kind]: body }));
});

test.each([
  [{ haltPerpTrading: { coin: "NONE", isHalted: true } }, "NONE"],
  [{ setPerpDexOpenInterestCap: { dex: "none", usd: 1 } }, "Invalid perp DEX"],
  [{ setFundingMultiplier: { coin: "ETH", multiplier: "10.1" } }, "from 0 to 10"],
  [{ setOutcomeFeeScale: "10.1" }, "from 0 to 10"],
  [{ setMaxOrderDistanceFromAnchor: "0" }, "from 0.01 to 0.95"],
  [{ setBridge2WithdrawFee: 1e9 + 1 }, "The fee"],
])("%j is refused", (change, words) => {
  expectRefused(new Scenario(), VALIDATOR, { type: "voteGlobal", ...change }, words);
});
