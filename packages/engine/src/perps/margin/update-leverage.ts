import {
  type ActionOf,
  type ActionResponse,
  type Address,
  floorDiv,
  type Micros,
} from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { perpAt } from "../../markets.ts";
import { OK, reject } from "../../wording.ts";
import type { Position } from "../position.ts";
import { heldMargin } from "./held-margin.ts";

export function updateLeverage(
  { state }: BlockContext,
  user: Address,
  { asset, isCross, leverage }: ActionOf<"updateLeverage">,
): ActionResponse {
  const market = perpAt(state, asset);
  if (!market) return reject("invalidAsset");
  const position = market.participant(user);
  const { account } = position;

  const { maxLeverage } = market.table.tierAt(position.notional);
  if (leverage < 1 || leverage > maxLeverage) return reject("invalidLeverage");
  if (isCross && market.marginMode !== "normal") return reject("crossNotAllowed");
  if (isCross !== position.isCross && position.lots !== 0) return reject("marginModeSwitch");
  if (!isCross && leverage < position.leverage) {
    const isCovered = position.isolatedEquity >= floorDiv(position.notional, leverage);
    if (!isCovered) return reject("isolatedLeverageMargin");
  }
  const extra = crossMarginAt(position, leverage) - crossMarginAt(position, position.leverage);
  if (extra > 0 && extra > account.available) return reject("crossLeverageMargin");

  position.leverage = leverage;
  position.isCross = isCross;
  position.table = market.table;
  account.refresh(position);
  market.dex.changed.add(account.row);
  return OK;
}

function crossMarginAt(position: Position, leverage: number): Micros {
  const { lots, orders, market } = position;
  const held = orders ? heldMargin(orders, lots, market.markPx, leverage) : 0;
  return held + (position.isCross ? floorDiv(position.notional, leverage) : 0);
}
