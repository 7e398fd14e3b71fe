import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { DAVE } from "../../test/scenario.ts";
import { HOUR, SpotScenario } from "../../test/spot-scenario.ts";

const ROUND = 31 * HOUR;
const status = (ex) => ex.view("spotDeployState", DAVE).gasAuction;
const spec = { name: "NEW", szDecimals: 2, weiDecimals: 8 };
const bid = (ex, hype) => ex.deploy("registerToken2", { spec, maxGas: hype * 1e8 });

test("a round has one winner; the next falls from twice its price, and the one after is at 500", () => {
  const ex = new SpotScenario();
  ex.fund(DAVE, { HYPE: "1250" });
  const supply = ex.state.spot.hype.supply;
  bid(ex, 600);
  expect(status(ex)).toMatchObject({ startGas: "500.0", currentGas: null, endGas: "500.0" });
  expect(supply - ex.state.spot.hype.supply).toBe(50_000_000_000n);
  expect(bid(ex, 600)).toMatch(/auction completed/);

  ex.jump(ROUND - (ex.now % ROUND));
  expect(status(ex)).toMatchObject({ startTimeSeconds: ex.now / 1000, currentGas: "1000.0" });
  expect(bid(ex, 1000)).toMatch(/Insufficient/);
  ex.jump(ROUND / 2);
  expect(bid(ex, 749)).toMatch(/price of 750.0 HYPE/);
  bid(ex, 750);
  expect(ex.total(DAVE, "HYPE")).toBe("0.0");
  ex.jump(ROUND);
  expect(status(ex)).toMatchObject({ startGas: "1500.0", currentGas: "1000.0", endGas: null });
  ex.jump(ROUND);
  expect(status(ex)).toMatchObject({ startGas: "500.0", currentGas: "500.0" });
});

realTest("the recorded round starts on schedule, and its price is met to the wei", () => {
  const { response } = realJson("api/info/perpDeployAuctionStatus/mainnet-2025-12-13.json");
  const { startTimeSeconds, startGas } = response;
  const ex = new SpotScenario();
  const { auction } = ex.state.dexes;
  const gas = BigInt(startGas.replace(".", "")) / 2n;
  auction.lastSale = {
    round: Math.floor((startTimeSeconds * 1000 - 1) / ROUND),
    startGas: gas,
    gas,
  };
  // The answer has no time. But the price falls by 1,192 wei a millisecond, so another curve or
  // another rounding would show these very digits at some millisecond about once in 1,192 tries.
  ex.state.time = startTimeSeconds * 1000 + 38_642_562;
  expect(ex.view("auctionStatus", auction)).toEqual(response);
});
