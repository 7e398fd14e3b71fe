import { formatUnits, type OracleUpdate, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";

type Prices = ReadonlyMap<Market, Px>;

export interface OracleInputs {
  readonly oracles: Prices;
  readonly externals: Prices;
  readonly marks: readonly Prices[];
}

/** A dex's prices after an update. Without inputs, it was the fallback for stale marks. */
export function oracleEvent(
  { block }: BlockContext,
  dex: Perps,
  inputs: OracleInputs | null,
): OracleUpdate {
  const given = (prices: Prices | undefined): [string, string][] =>
    [...(prices ?? [])].map(([{ coin, pxDecimals }, px]) => [coin, formatUnits(px, pxDecimals)]);
  const standing = (prices: Iterable<readonly [Market, Px]>): [string, object][] =>
    [...prices].map(([market, px]) => {
      const dailyPx = dex.deployment?.assets.get(market)?.dayStart.px ?? px;
      const view = {
        px: formatUnits(px, market.pxDecimals),
        last_update_time: block.time,
        daily_px: formatUnits(dailyPx, market.pxDecimals),
      };
      return [market.coin, view];
    });
  return {
    update_class: inputs ? "Deployer" : "Fallback",
    mark_px_inputs: inputs?.marks.flatMap(given) ?? [],
    spot_px_inputs: given(inputs?.oracles),
    external_perp_px_inputs: given(inputs?.externals),
    oracle_pxs: {
      coin_to_mark_px: standing(dex.markets.map((market) => [market, market.markPx])),
      coin_to_oracle_px: standing(dex.markets.map((market) => [market, market.oraclePx])),
      coin_to_external_perp_px: standing(inputs?.externals ?? []),
    },
  };
}
