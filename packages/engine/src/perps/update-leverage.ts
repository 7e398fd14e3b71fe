import { type ActionOf, type ActionResponse, type Address, floorDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { OK, reject } from "../wording.ts";
import { heldMargin } from "./held-margin.ts";
import type { Position } from "./position.ts";

export function updateLeverage(
  { state: { perps } }: BlockContext,
  user: Address,
  { asset, leverage }: ActionOf<"updateLeverage">,
): ActionResponse {
  const market = perps.markets[asset];
  if (!market) return reject("invalidAsset");
  const account = perps.account(user);
  const position = account.position(market);

  const { maxLeverage } = market.table.tierAt(position.size * market.markPx);
  if (leverage < 1 || leverage > maxLeverage) return reject("invalidLeverage");
  const extraMargin = marginAt(position, leverage) - marginAt(position, position.leverage);
  if (extraMargin > 0 && extraMargin > account.available) return reject("crossLeverageMargin");

  position.leverage = leverage;
  position.table = market.table;
  account.refresh(position);
  return OK;
}

function marginAt({ size, lots, orders, market }: Position, leverage: number): number {
  const held = orders ? heldMargin(orders, lots, market.markPx, leverage) : 0;
  return floorDiv(size * market.markPx, leverage) + held;
}
