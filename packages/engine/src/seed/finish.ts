import { formatUnits } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { takeCandidates, watch, watchAll } from "../perps/liquidation/risk-index.ts";
import type { Market } from "../perps/market.ts";
import type { ExchangeState } from "../state.ts";
import { refuse } from "./faults.ts";
import { netLots } from "./positions.ts";

/**
 * Checks what only all facts together can show, and gives each account the marks to wake at.
 * One that is liquidatable already is liquidated at its dex's first price update.
 */
export function finish(state: ExchangeState): void {
  const { accounts, dexes, spot } = state;
  for (const { markets } of dexes.all) for (const market of markets) checkSides(market);
  for (const profile of accounts.profiles.awakeWhere(({ openOrders }) => openOrders > 0)) {
    if (profile.holdings) checkHolds(profile);
  }

  for (const dex of dexes.all) {
    for (const row of watchAll(dex, takeCandidates(dex)))
      if (watch(dex, row) === "liquidatable") dex.changed.add(row);
  }
  // Cash stays where the facts have put it, and marks at what they have stated.
  accounts.unbalanced.clear();
  spot.stirred.clear();
}

function checkSides(market: Market): void {
  const net = netLots(market);
  if (net === 0) return;
  const excess = formatUnits(Math.abs(net), market.szDecimals);
  const cause = net > 0 ? "longs exceed shorts" : "shorts exceed longs";
  refuse(`the positions in ${market.coin}`, `${cause} by ${excess}`);
}

function checkHolds(profile: Profile): void {
  for (const { token, total, hold } of profile.balances()) {
    if (hold <= total) continue;
    const cause = `its orders need ${token.format(hold)}, and it has ${token.format(total)}`;
    refuse(`the ${token.name} of ${profile.user}`, cause);
  }
}
