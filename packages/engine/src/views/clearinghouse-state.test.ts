import { roundUnits } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { ALICE, address, BTC, ETH, Scenario } from "../../test/scenario.ts";

const micros = (text) => Number(roundUnits(text, 6));

/** An exchange that holds a recording's cash and positions, and nothing that is derived from them. */
function exchangeOf(recorded) {
  const meta = realJson("api/info/meta/mainnet-2026-07-15.json").response;
  const positions = recorded.assetPositions.map(({ position }) => position);
  const perps = positions.map(({ coin, szi, positionValue, maxLeverage }) => {
    const { szDecimals } = meta.universe.find(({ name }) => name === coin);
    const px = (Number(positionValue) / Math.abs(szi)).toFixed(6 - szDecimals);
    return { name: coin, szDecimals, marginTableId: maxLeverage, px };
  });
  const ex = new Scenario({ perps });
  ex.state.time = recorded.time;
  const account = ex.state.perps.account(ALICE);
  account.cash = micros(recorded.crossMarginSummary.totalRawUsd);
  for (const [asset, { szi, positionValue, unrealizedPnl, leverage }] of positions.entries()) {
    const position = account.position(ex.state.perps.markets[asset]);
    position.lots = Number(roundUnits(szi, perps[asset].szDecimals));
    position.entryNtl = micros(positionValue) - Math.sign(szi) * micros(unrealizedPnl);
    position.leverage = leverage.value;
    account.refresh(position);
  }
  return ex;
}

for (const name of ["2025-03-07", "2025-04-25", "2025-06-25", "2026-06-01"]) {
  realTest(`mainnet's answer of ${name} comes out digit for digit, funding aside`, () => {
    const recorded = realJson(`api/info/clearinghouseState/mainnet-${name}.json`).response;
    const text = (answer) =>
      JSON.stringify(answer, (key, value) => (key === "cumFunding" ? undefined : value), 1);
    expect(text(exchangeOf(recorded).account(ALICE))).toBe(text(recorded));
  });
}

test("resting orders hold what they held on mainnet in block 1194470000", () => {
  const ex = new Scenario();
  ex.leverage(ALICE, 5, ETH);
  ex.rest(ALICE, "buy", "0.5", "1990");
  ex.rest(ALICE, "buy", "0.07015", "72130", "Gtc", { a: BTC });
  // Bids of 5059.9195 at 20x and of 995 at 5x held 451.995975.
  expect(ex.account(ALICE).withdrawable).toBe("999548.004025");
});

test("the liquidation price uses the tier that the position would be in at that price", () => {
  const DAVE = address("d");
  const marginTiers = [
    { lowerBound: "0", maxLeverage: 20 },
    { lowerBound: "9000", maxLeverage: 10 },
  ];
  const perps = ["BTC", "ETH"].map((name) => ({
    name,
    szDecimals: 4,
    marginTableId: 50,
    px: "2000",
  }));
  const ex = new Scenario({
    perps,
    marginTables: [{ id: 50, marginTiers }],
    funds: { [DAVE]: "2204.5" },
  });
  for (const user of [ALICE, DAVE]) ex.leverage(user, 10);
  ex.trade(DAVE, "buy", "5", "2000", { maker: ALICE });

  // 9000 at 2.5% and 1000 at 5%. At 1600 the value is 8000, and equity and maintenance are both 200.
  expect(ex.account(DAVE).crossMaintenanceMarginUsed).toBe("275.0");
  expect(ex.position(DAVE).liquidationPx).toBe("1600.0");
});

test("asking about an unknown user creates nothing", () => {
  const ex = new Scenario();
  expect(ex.account(address("e"))).toMatchObject({ withdrawable: "0.0", assetPositions: [] });
  expect(ex.state.perps.accounts.size).toBe(3);
});
