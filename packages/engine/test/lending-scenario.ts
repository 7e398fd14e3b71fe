import { address, BOB, Scenario, SPOT, VALIDATOR } from "./scenario.ts";

export const [USDC, HYPE] = [0, 2];
export const [ERIN, FRED] = ["e1", "f1"].map(address);
export const HOUR = 3_600_000;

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
