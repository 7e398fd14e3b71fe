import { formatUnits, formatUsd, mulDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import type { TradeNotes } from "../../orders/clearinghouse.ts";
import type { MarginPool } from "../margin/pool.ts";
import type { Position } from "../position.ts";

/**
 * The price at which a position takes its share of the pool's equity with it, so that closing all
 * of them at theirs leaves nothing.
 */
export function bankruptcyPx(pool: MarginPool, position: Position, way: "down" | "up"): Px {
  const { markPx } = position.market;
  const shift = position.lots > 0 ? -pool.equity : pool.equity;
  const offset =
    way === "down" ? mulDiv(markPx, shift, pool.notional) : -mulDiv(markPx, -shift, pool.notional);
  return Math.max(1, markPx + offset);
}

export function liquidationNotes(position: Position, method: "market" | "backstop"): TradeNotes {
  const { markPx, pxDecimals } = position.market;
  return {
    liquidation: { liquidatedUser: position.user, markPx: formatUnits(markPx, pxDecimals), method },
    category: position.isCross ? "LiquidatedCross" : "LiquidatedIsolated",
  };
}

/** The ledger entry of a pool that is taken over. It must be made before any position moves. */
export function recordTakeover({ events }: BlockContext, pool: MarginPool): void {
  events.ledgerUpdate([pool.account.user], {
    type: "liquidation",
    liquidatedNtlPos: formatUsd(pool.notional),
    accountValue: formatUsd(pool.equity),
    leverageType: pool.isolated ? "Isolated" : "Cross",
    liquidatedPositions: pool.positions.map(({ market, lots }) => ({
      coin: market.coin,
      szi: formatUnits(lots, market.szDecimals),
    })),
  });
}
