import { expect, test } from "vitest";
import { ALICE, genesisWith } from "../../test/scenario.ts";
import { createState, views } from "../index.ts";

const perp = { name: "X", szDecimals: 2, marginTableId: 5, px: "1" };
const token = (index) => ({
  name: `T${index}`,
  szDecimals: 0,
  weiDecimals: 5,
  index,
  tokenId: `0x${"0".repeat(32)}`,
});
const reserve = { token: "HYPE", supplyCap: "1", userSupplyCap: "1" };
const tiers = (...pairs) => [
  { id: 50, marginTiers: pairs.map(([lowerBound, maxLeverage]) => ({ lowerBound, maxLeverage })) },
];

test.each([
  [{ version: 5 }, /^version: expected 1, 2, 3 or 4\. A higher version needs a newer hl-replica/],
  [{ acounts: [] }, /Unrecognized key: "acounts"/],
  [{ perps: [perp, perp] }, /^perps\.1\.name: X is listed twice/],
  [{ perps: [{ ...perp, px: "0.00001" }] }, /^perps\.0\.px: expected a positive price/],
  [{ perps: [{ ...perp, px: 1 }] }, /^perps\.0\.px: expected a decimal number in a string/],
  [{ perps: [{ ...perp, szDecimals: 7 }] }, /^perps\.0\.szDecimals/],
  [{ perps: [{ ...perp, marginTableId: 60 }] }, /marginTables has no table 60/],
  [{ marginTables: tiers(["5", 10]) }, /lower bounds that rise from 0/],
  [{ marginTables: tiers(["0", 10], ["5", 20]) }, /leverage that falls/],
  [
    { tokens: [token(0)], spotPairs: [{ name: "@1", index: 1, tokens: [3, 0] }] },
    /no token has index 3/,
  ],
  [{ funds: { [ALICE]: "4000000001" } }, /^accounts\.0\.usd: .*at most 4000000000/],
  [{ funds: { [ALICE.replaceAll("a", "A")]: "1" } }, /^accounts\.3\.user: .* is listed twice/],
  [
    { stakes: { [ALICE]: { tokens: { PURR: "1" } } } },
    /^accounts\.0\.tokens\.PURR: no token is named/,
  ],
  [{ stakes: { [ALICE]: { tokens: { HYPE: "0.000000001" } } } }, /at most 8 decimals/],
  [{ reserves: [{ ...reserve, ltv: "0.5", borrowCap: "1" }] }, /an ltv or a borrowCap, not both/],
  [{ reserves: [{ ...reserve, perp: "SOL" }] }, /^reserves\.0\.perp: no perp is named SOL/],
  [{ protocolVault: { user: ALICE, leader: ALICE, usd: "0" } }, /must be different addresses/],
  [
    { recurringOutcomes: [{ class: "priceBinary", underlying: "BTC", period: "1w" }] },
    /such as "15m"/,
  ],
])("a faulty genesis names its field: %j", (sections, message) => {
  expect(() => genesisWith(sections)).toThrow(message);
});

test("tokens may have sparse indexes, and USDC and HYPE follow them if they are left out", () => {
  const spotPairs = [{ name: "@7", index: 7, tokens: [479, 0] }];
  const state = createState(genesisWith({ tokens: [0, 2, 479].map(token), spotPairs }));
  expect(views.spotMeta(state)).toMatchObject({
    universe: spotPairs,
    tokens: [
      { index: 0 },
      { index: 2 },
      { index: 479 },
      { index: 480, name: "USDC" },
      { index: 481, name: "HYPE" },
    ],
  });
});
