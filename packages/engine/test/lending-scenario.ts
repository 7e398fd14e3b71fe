import { address, BOB, Scenario, SPOT, VALIDATOR } from "./scenario.ts";

export const [USDC, HYPE, USDT] = [0, 2, 3];
export const USDT_USDC = 10_002;
export const [ERIN, FRED] = ["e1", "f1"].map(address);
export const HOUR = 3_600_000;

const CAPS = { supplyCap: "100000000", userSupplyCap: "10000000" };
const BORROWABLE = { ...CAPS, borrowCap: "5000000", userBorrowCap: "2000000" };

/** The genesis sections in which USDT can be borrowed too. */
export const TWO_LOANS = {
  tokens: [
    ...SPOT.tokens,
    { name: "USDT", szDecimals: 2, weiDecimals: 8, index: USDT, tokenId: `0x${"3".repeat(32)}` },
  ],
  spotPairs: [
    ...SPOT.spotPairs,
    { tokens: [USDT, USDC], name: "@2", index: 2, px: "1" },
    { tokens: [HYPE, USDT], name: "@3", index: 3 },
  ],
  reserves: [
    { token: "USDC", ...BORROWABLE, supplied: "400000" },
    { token: "USDT", ...BORROWABLE, supplied: "100000" },
    { token: "HYPE", ltv: "0.5", ...CAPS },
  ],
};

/** USDC can be borrowed against HYPE at 40. Erin and Fred start with nothing but volume. */
export function lendingScenario({ ltv = "0.5", supplied = "1000000", usdc = {}, ...options } = {}) {
  const caps = { supplyCap: "1000000000", userSupplyCap: "50000000" };
  const borrowCaps = { borrowCap: "200000000", userBorrowCap: "10000000" };
  const ex = new Scenario({
    ...SPOT,
    reserves: [
      { token: "USDC", ...caps, ...borrowCaps, supplied, ...usdc },
      { token: "HYPE", ltv, supplyCap: "10000000", userSupplyCap: "500000" },
    ],
    ...options,
  });
  for (const user of [ERIN, FRED]) ex.fund(user, { volume: "5000000" });
  ex.fund(BOB, { USDC: "2000000" });

  return Object.assign(ex, {
    lend: (user, operation, token, amount = null) =>
      ex.act(user, { type: "borrowLend", operation, token, amount }),
    mode: (user, abstraction) => ex.act(user, { type: "userSetAbstraction", user, abstraction }),
    loan: (user, token) => new Map(ex.view("borrowLendUserState", user).tokenToState).get(token),
    health: (user) => ex.view("borrowLendUserState", user).health,
    reserve: (token) =>
      ex.view("reserveState", ex.state.lending.reserves.get(ex.state.spot.tokens.get(token))),
    setHypePx: (nativePx) =>
      ex.must(VALIDATOR, {
        type: "SetGlobalAction",
        pxs: [],
        externalPerpPxs: [],
        usdtUsdcPx: null,
        nativePx,
      }),
  });
}
