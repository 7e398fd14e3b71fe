import { expect, test } from "vitest";
import { expectRefused, jump, tokens } from "../../test/records.ts";
import { ALICE, BOB, Scenario, SPOT } from "../../test/scenario.ts";

const IP = "192.0.2.1";
const ROUND = 180_000;
const bid = (slotId, maxGas) => ({ type: "gossipPriorityBid", slotId, ip: IP, maxGas });
const holders = (ex) => ex.view("gossipPriorityAuctionStatus")[0];

function funded() {
  const ex = new Scenario({ ...SPOT });
  ex.now = Date.UTC(2026, 0, 1, 12);
  ex.fund(ALICE, { HYPE: "10" });
  return ex;
}

test("each of two slots sells once a round, for at least 0.1 HYPE, which is burned", () => {
  const ex = funded();
  const { supply } = ex.state.spot.hype;
  expectRefused(ex, ALICE, bid(0, 9_999_999), "price of 0.1 HYPE");
  expectRefused(ex, ALICE, bid(2, 1e8), "slotId");
  expectRefused(ex, BOB, bid(0, 1e8), "Insufficient spot balance");
  ex.must(ALICE, bid(0, 1e8));
  expectRefused(ex, ALICE, bid(0, 1e8), "auction completed");
  ex.must(ALICE, bid(1, 1e8));
  expect(tokens(ex, ALICE, "HYPE")).toBe("9.8");
  expect(supply - ex.state.spot.hype.supply).toBe(20_000_000n);
});

test("a winner has the slot for the next round only, which starts at ten times its price", () => {
  const ex = funded();
  ex.must(ALICE, bid(1, 1e8));
  expect(holders(ex)).toEqual([null, null]);
  jump(ex, ROUND);
  expect(ex.last.miscEvents.map(({ inner }) => inner)).toEqual([
    { GossipPriorityAuctionRestart: { slot_id: 1, previous_winner: IP, end_gas: "0.1" } },
  ]);
  expect(holders(ex)).toEqual([null, IP]);
  expectRefused(ex, ALICE, bid(1, 1), "price of 1.0 HYPE");
  jump(ex, ROUND / 2);
  expectRefused(ex, ALICE, bid(1, 1), "price of 0.55 HYPE");
  jump(ex, ROUND / 2);
  expect(holders(ex)).toEqual([null, null]);
});
