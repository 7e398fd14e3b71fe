import { basename } from "node:path";
import { roundUnits } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { realFiles, realJson, realTest } from "../../../protocol/test/real-data.ts";
import { ALICE, address, BTC, DAVE, ETH, Scenario } from "../../test/scenario.ts";
import { activeAssetData } from "./index.ts";

const micros = (text) => Number(roundUnits(text, 6));

const FOLDER = "api/info/clearinghouseState";

/** A recording does not give szDecimals. Any value that puts its size and prices on the grid will do. */
function szDecimalsOf({ szi, entryPx, positionValue }) {
  const decimals = (text) => String(Number(text)).split(".")[1]?.length ?? 0;
  return [0, 1, 2, 3, 4, 5].findLast((szDecimals) => {
    const lots = Math.abs(Number(roundUnits(szi, szDecimals)));
    return (
      szDecimals >= decimals(szi) &&
      6 - szDecimals >= decimals(entryPx) &&
      micros(positionValue) % lots === 0
    );
  });
}

/** An exchange that holds a recording's cash and positions, and nothing that is derived from them. */
function exchangeOf(recorded) {
  const positions = recorded.assetPositions.map(({ position }) => position);
  const perps = positions.map((position, asset) => {
    const szDecimals = szDecimalsOf(position);
    const px = (Number(position.positionValue) / Math.abs(position.szi)).toFixed(6 - szDecimals);
    return { name: `C${asset}`, szDecimals, marginTableId: position.maxLeverage, px };
  });
  const cash = recorded.crossMarginSummary.totalRawUsd;
  const ex = new Scenario({
    perps,
    marginTables: [{ id: 50, marginTiers: [{ lowerBound: "0", maxLeverage: 50 }] }],
    funds: { [ALICE]: perps.length > 0 ? "0" : cash },
  });
  for (const [
    asset,
    { coin, szi, positionValue, unrealizedPnl, leverage, cumFunding },
  ] of positions.entries()) {
    ex.state.perps.markets[asset].coin = coin;
    ex.hold(ALICE, asset, {
      cash: micros(cash),
      lots: Number(roundUnits(szi, perps[asset].szDecimals)),
      entryNtl: micros(positionValue) - Math.sign(szi) * micros(unrealizedPnl),
      leverage: leverage.value,
      isCross: leverage.type === "cross",
      isolatedCash: micros(leverage.rawUsd ?? "0"),
      fundingAllTime: micros(cumFunding.allTime),
      fundingSinceOpen: micros(cumFunding.sinceOpen),
      fundingSinceChange: micros(cumFunding.sinceChange),
    });
  }
  ex.state.time = recorded.time;
  return ex;
}

function differingFields(ours, recorded, path = "") {
  if (typeof ours !== "object" || !ours || !recorded) return ours === recorded ? [] : [path];
  const keys = new Set([...Object.keys(ours), ...Object.keys(recorded)]);
  return [...keys].flatMap((key) =>
    differingFields(ours[key], recorded[key], ours.coin ? `${ours.coin}.${key}` : key),
  );
}

realTest(
  "every complete recording from 2025 on comes out digit for digit, but for the listed fields",
  () => {
    const complete = realFiles(FOLDER).filter(
      (file) => /-202[56]-/.test(file) && !/TRIMMED/.test(realJson(file).meta.note),
    );
    const differences = {};
    let positions = 0;
    for (const file of complete) {
      const recorded = realJson(file).response;
      const fields = differingFields(exchangeOf(recorded).account(ALICE), recorded);
      if (fields.length > 0) differences[basename(file, ".json")] = fields;
      positions += recorded.assetPositions.length;
    }
    expect([complete.length, positions]).toEqual([23, 37]);
    // docs/parity.md gives the reason for each.
    expect(differences).toEqual({
      "mainnet-2026-10-02": [
        "withdrawable",
        ...["BTC", "AAVE", "ZRO", "ENA", "WLFI"].map((coin) => `${coin}.liquidationPx`),
      ],
      "testnet-2026-08-03": ["STABLE.liquidationPx"],
      "unknown-2025-11-28": ["withdrawable"],
    });
  },
);

realTest(
  "with the order that another recording shows, `withdrawable` comes out too, and so do the keys' order",
  () => {
    const recorded = realJson(`${FOLDER}/unknown-2025-11-28.json`).response;
    const [{ sz, limitPx }] = realJson(
      "api/info/frontendOpenOrders/unknown-2025-11-28.json",
    ).response;
    const ex = exchangeOf(recorded);
    ex.now = recorded.time;
    ex.rest(ALICE, "buy", sz, limitPx, "Gtc", { a: 0 });
    expect(JSON.stringify(ex.account(ALICE))).toBe(JSON.stringify(recorded));
  },
);

realTest("what a user can trade is what testnet answered", () => {
  const recorded = realJson("api/info/activeAssetData/testnet-2025-08-23.json").response;
  const eth = { name: "HYPE", szDecimals: 2, marginTableId: 10, px: recorded.markPx };
  const { state } = new Scenario({ eth, funds: { [recorded.user]: recorded.availableToTrade[0] } });
  expect(activeAssetData(recorded.user, state.perps.markets[ETH])).toEqual(recorded);
});

test("resting orders hold what they held on mainnet in block 1194470000", () => {
  const ex = new Scenario();
  ex.leverage(ALICE, 5, ETH);
  ex.rest(ALICE, "buy", "0.5", "1990");
  ex.rest(ALICE, "buy", "0.07015", "72130", "Gtc", { a: BTC });
  // Bids of 5059.9195 at 20x and of 995 at 5x held 451.995975.
  expect(ex.account(ALICE).withdrawable).toBe("999548.004025");
});

test("the liquidation price uses the tier that the position would be in at that price", () => {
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
