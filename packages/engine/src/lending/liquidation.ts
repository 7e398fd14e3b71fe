// A large debt goes to the book a fifth at a time, and any other whole. An account that the book
// has not saved passes to the backstop, which goes on selling its collateral.
import type { HashCategory } from "@hl-replica/lthash";
import {
  type Address,
  formatDouble,
  least,
  pow10,
  SECOND,
  systemAddress,
  type Wei,
} from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { type CashLevel, drain, linkedAccounts } from "../accounts/shared-collateral.ts";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { slippagePx } from "../orders/triggers.ts";
import { computedPx } from "../perps/prices/price-feed.ts";
import { cancelHoldsOn } from "../spot/holds.ts";
import type { SpotMarket } from "../spot/market.ts";
import { spotPocket } from "../transfers/pockets.ts";
import {
  dollarsOf,
  heldWei,
  LIQUIDATION_RATIO,
  marginRatio,
  reservePx,
  standingOf,
  weiFor,
} from "./health.ts";
import { settleIdleFunds } from "./portfolio.ts";
import type { Reserve } from "./reserve.ts";

export const LENDING_BACKSTOP: Address = systemAddress("60", 0);

const WHOLE_UP_TO_USD = 100_000;
const PARTS = 5;
const COOLDOWN = 30 * SECOND;
const SLIPPAGE_PERCENT = 5;
/** Enough over the debt to cover that slippage and the fee. */
const SURPLUS = 1.06;

/** In the first block of each second. */
export function liquidateBorrowers(ctx: BlockContext): void {
  const { state } = ctx;
  const { borrowers } = state.lending;
  if (borrowers.size === 0 || periodsBegun(ctx, SECOND) === 0) return;
  const failing = [...borrowers.keys()]
    .filter((p) => p.user === LENDING_BACKSTOP || marginRatio(state, p) > LIQUIDATION_RATIO)
    .sort((a, b) => (a.user < b.user ? -1 : 1));
  for (const profile of failing) {
    if (profile.user === LENDING_BACKSTOP) unwindBackstop(ctx, profile);
    else liquidate(ctx, profile);
  }
}

function liquidate(ctx: BlockContext, profile: Profile): void {
  const { state, now } = ctx;
  const { borrowers, reserves } = state.lending;
  const isOver = (ratio: number): boolean =>
    borrowers.has(profile) && marginRatio(state, profile) >= ratio;

  if (profile.mode === "portfolioMargin") {
    for (const token of reserves.keys()) cancelHoldsOn(ctx, profile, token, "liquidatedCanceled");
  }
  repay(ctx, profile, ({ totals }) => totals.maintenance);
  if (!isOver(LIQUIDATION_RATIO)) return;

  const isCoolingDown = now < (borrowers.get(profile) ?? 0) + COOLDOWN;
  const isPartial = !isCoolingDown && standingOf(state, profile).debt > WHOLE_UP_TO_USD;
  const category = isPartial ? "BolePartialLiquidation" : "BoleMarketLiquidation";
  const hasSold = sellCollateral(ctx, profile, isPartial ? 1 / PARTS : 1, category);
  if (isPartial && hasSold && borrowers.has(profile)) borrowers.set(profile, now);
  repay(ctx, profile, ({ totals }) => totals.maintenance);
  if (isOver(1)) takeOver(ctx, profile);
}

/** From the user's supply of the same token, its free balance, and its dex accounts down to `level`. */
function repay({ state }: BlockContext, profile: Profile, level: CashLevel): void {
  const { lending } = state;
  settleIdleFunds(state, profile);
  for (const reserve of lending.reserves.values()) {
    const { token } = reserve;
    if (lending.borrowed(profile, reserve) === 0n) continue;
    drain(linkedAccounts(profile, token), spotPocket(state, profile.user, token), level);
  }
  settleIdleFunds(state, profile);
}

/** Sells for this fraction of each debt, wherever a pair leads from a collateral to it. */
function sellCollateral(
  ctx: BlockContext,
  profile: Profile,
  fraction: number,
  category: HashCategory,
): boolean {
  const { state } = ctx;
  const reserves = [...state.lending.reserves.values()];
  let hasSold = false;
  for (const owed of reserves) {
    let dollars =
      dollarsOf(state, owed, state.lending.borrowed(profile, owed)) * fraction * SURPLUS;
    for (const pledged of dollars > 0 ? reserves.filter(({ terms }) => terms.ltv > 0) : []) {
      const pair = state.spot.pairOf(pledged.token, owed.token);
      if (!pair || pair.isHalted || dollars <= 0) continue;
      const sold = sell(ctx, profile, { pair, pledged, owed, dollars, category });
      dollars -= dollarsOf(state, pledged, sold);
      hasSold ||= sold > 0n;
    }
  }
  return hasSold;
}

interface Sale {
  readonly pair: SpotMarket;
  readonly pledged: Reserve;
  readonly owed: Reserve;
  readonly dollars: number;
  readonly category: HashCategory;
}

function sell(ctx: BlockContext, profile: Profile, sale: Sale): Wei {
  const { state } = ctx;
  const { lending } = state;
  const { pair, pledged, category } = sale;
  const { lotWei } = pledged.token;
  const fairPx = reservePx(state, pledged) / reservePx(state, sale.owed);
  const px = slippagePx(pair, false, computedPx(fairPx * pow10(pair.pxDecimals)), SLIPPAGE_PERCENT);
  const wanted = weiFor(state, pledged, sale.dollars) / lotWei + 1n;
  const largest = BigInt(Math.floor((pair.maxOrderUsd("Ioc") * pair.ntlPerUsd) / px));
  const lots = Number(least(wanted, heldWei(state, profile, pledged) / lotWei, largest));
  if (lots === 0 || !pair.book.crossedLevel(false, px)) return 0n;

  const taken = least(pair.weiOf(lots), lending.supplied(profile, pledged));
  if (taken > 0n) lending.operate(profile, pledged, "withdraw", taken);
  const method = category === "BoleBackstopLiquidation" ? "backstop" : "market";
  const liquidation = { liquidatedUser: profile.user, markPx: formatDouble(fairPx), method };
  const order = sendProtocolOrder(ctx, pair.participant(profile.user), {
    isBuy: false,
    px,
    lots,
    tif: "LiquidationMarket",
    label: "Borrow Liquidation",
    notes: { liquidation, category },
  });
  const sold = pair.weiOf(order.takenLots);
  if (taken > sold) lending.operate(profile, pledged, "supply", taken - sold);
  return sold;
}

/** The backstop takes every debt and all collateral. Perp equity pays what that does not cover. */
function takeOver(ctx: BlockContext, profile: Profile): void {
  const { state, events } = ctx;
  const { lending } = state;
  const before = standingOf(state, profile);
  if (before.collateral < before.debt) repay(ctx, profile, () => 0);
  if (!lending.borrowers.has(profile)) return;

  const backstop = state.accounts.profile(LENDING_BACKSTOP);
  const { collateral, debt } = standingOf(state, profile);
  const positions: { coin: string; szi: string }[] = [];
  // Nothing beyond the debt at the liquidation threshold: the rest of the collateral is the user's.
  const share = Math.min(1, debt / Math.max(standingOf(state, profile).liquidationValue, 1e-9));
  for (const reserve of lending.reserves.values()) {
    const isCollateral = reserve.terms.ltv > 0;
    const side = isCollateral ? "supply" : "borrow";
    const held = isCollateral ? heldWei(state, profile, reserve) : 0n;
    const part = share === 1 ? held : least(held, BigInt(Math.floor(Number(held) * share)));
    const wei = isCollateral ? part : lending.borrowed(profile, reserve);
    if (wei === 0n) continue;
    const inSpot = isCollateral ? wei - lending.supplied(profile, reserve) : 0n;
    if (inSpot > 0n) lending.operate(profile, reserve, "supply", inSpot);
    lending.record(profile, reserve, side, -wei);
    lending.record(backstop, reserve, side, wei);
    positions.push({
      coin: reserve.token.name,
      szi: reserve.token.format(isCollateral ? wei : -wei),
    });
  }
  events.ledgerUpdate([profile.user], {
    type: "liquidation",
    liquidatedNtlPos: formatDouble(debt),
    accountValue: formatDouble(collateral - debt),
    leverageType: "Cross",
    liquidatedPositions: positions,
  });
}

/** A debt that no collateral is left for is struck off. */
function unwindBackstop(ctx: BlockContext, backstop: Profile): void {
  const { state } = ctx;
  const { lending } = state;
  sellCollateral(ctx, backstop, 1, "BoleBackstopLiquidation");
  settleIdleFunds(state, backstop);
  const reserves = [...lending.reserves.values()];
  if (reserves.some((reserve) => lending.supplied(backstop, reserve) >= reserve.token.lotWei))
    return;
  for (const reserve of reserves) lending.writeOff(backstop, reserve);
}
