import {
  type ActionOf,
  type ActionResponse,
  type Address,
  floorDiv,
  type Lots,
  type Micros,
  mulDiv,
  type Px,
  parseUnits,
} from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { perpAt } from "../../markets.ts";
import { OK, type Refusal, reject } from "../../wording.ts";
import type { Position } from "../position.ts";
import { MAX_TRANSFER_LEVERAGE } from "./margin-totals.ts";

/**
 * What a trade adds to an isolated position's own cash; the rest of the trade's cash is the
 * account's. It must be asked before the position changes.
 */
export function isolatedCashChange(
  position: Position,
  isBuy: boolean,
  lots: Lots,
  px: Px,
  fee: Micros,
): Micros {
  const { isolatedCash: cash, account, size } = position;
  const side = isBuy ? 1 : -1;
  const closing = Math.min(lots, position.closableLots(isBuy));
  if (closing === 0) {
    return (
      Math.min(openingMargin(position, side, lots, px), account.freeMargin) - side * lots * px - fee
    );
  }

  const proceeds = -side * closing * px;
  if (closing < size) {
    // In doubles, and dividing first: exact fractions can differ from mainnet by a micro.
    const leaving = Math.trunc((cash - fee) * (closing / size));
    return leaving + proceeds < 0 ? proceeds - fee : -leaving - fee;
  }

  // A flip closes, paying the whole fee there, and opens the rest with what that has set free.
  const opening = lots - closing;
  const free = Math.max(0, account.freeMargin + cash + proceeds - fee);
  return Math.min(openingMargin(position, side, opening, px), free) - side * opening * px - cash;
}

/** Covers the immediate loss against the mark, and is never less than value over leverage. */
function openingMargin({ market, leverage }: Position, side: number, lots: Lots, px: Px): Micros {
  const { markPx } = market;
  return mulDiv(lots, Math.max(px, markPx + side * leverage * (px - markPx)), leverage);
}

export function updateIsolatedMargin(
  ctx: BlockContext,
  user: Address,
  { asset, ntli: amount }: ActionOf<"updateIsolatedMargin">,
): ActionResponse {
  const position = isolatedPosition(ctx, user, asset);
  if ("status" in position) return position;
  if (amount >= 0) return addMargin(position, amount);

  if (position.market.marginMode === "strictIsolated") return reject("strictIsolated");
  const required = floorDiv(position.notional, Math.min(position.leverage, MAX_TRANSFER_LEVERAGE));
  if (position.isolatedEquity + amount < required) return reject("isolatedMarginRemoval");

  position.moveIsolatedCash(amount, -amount);
  return OK;
}

const LEVERAGE_DECIMALS = 6;
const ONE = 1_000_000;

export function topUpIsolatedOnlyMargin(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"topUpIsolatedOnlyMargin">,
): ActionResponse {
  const position = isolatedPosition(ctx, user, action.asset);
  if ("status" in position) return position;
  if (position.market.marginMode !== "strictIsolated") return reject("notStrictIsolated");
  const leverage = parseUnits(action.leverage, LEVERAGE_DECIMALS);
  if (typeof leverage !== "number" || leverage < ONE / 2 || leverage > ONE) {
    return reject("invalidLeverage");
  }
  const missing = mulDiv(position.notional, ONE, leverage) - position.isolatedEquity;
  return addMargin(position, Math.max(0, missing));
}

function addMargin(position: Position, amount: Micros): ActionResponse {
  const { account } = position;
  const spendable = Math.max(0, account.backedValue("initial") - account.reserved);
  if (amount > spendable) return reject("isolatedMarginAddition");
  position.moveIsolatedCash(amount, -amount);
  return OK;
}

function isolatedPosition(
  { state }: BlockContext,
  user: Address,
  asset: number,
): Position | Refusal {
  const market = perpAt(state, asset);
  if (!market) return reject("invalidAsset");
  const position = market.participant(user);
  if (position.isCross) return reject("notIsolated");
  return position.lots === 0 ? reject("emptyPosition") : position;
}
