import { type Address, DAY, formatUnits, type Px, sumWei, type Wei } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { evmAddressOf } from "../evm-link/outbox.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { marketLimitPx } from "../orders/triggers.ts";
import { restIdleUsers } from "../sleep.ts";
import { HYPERLIQUIDITY } from "./hyperliquidity.ts";
import type { SpotMarket } from "./market.ts";
import { balancesOf } from "./stored-balances.ts";
import type { Balance } from "./token.ts";

/** Sells everyone's dust in one order. */
const COLLECTOR: Address = `0x${"e".repeat(40)}`;
const MAX_USD = 3000n;
const MAX_PURR_USD = 10_000n;
const LABEL = "Spot Dust Conversion";

/** At 00:00 UTC, sells each free balance that is under one lot and worth at most a dollar. */
export function convertDust(ctx: BlockContext): void {
  if (periodsBegun(ctx, DAY) === 0 || ctx.state.governance.settings.isSpotDisabled) return;
  for (const { usdcPair, dust } of ctx.state.spot.listTokens()) {
    const midPx = usdcPair?.book.midPx;
    if (usdcPair && midPx && dust.size > 0) convertToken(ctx, usdcPair, midPx);
    restIdleUsers(ctx.state);
  }
}

function convertToken(ctx: BlockContext, market: SpotMarket, midPx: Px): void {
  const { base, quote } = market;
  const worth = (wei: Wei): Wei => (wei * BigInt(midPx)) / base.lotWei;
  const exempt = [HYPERLIQUIDITY, evmAddressOf(ctx.state, base)];
  const balances = balancesOf(ctx.state.accounts, base, base.dust)
    .filter(({ profile, total }) => !profile.keepsDust && worth(total) <= quote.unit)
    .filter(({ profile, hold }) => hold === 0n && !exempt.includes(profile.user));
  const all = sumWei(balances, ({ total }) => total);
  const maxUsd = base === ctx.state.spot.tokenCalled("PURR") ? MAX_PURR_USD : MAX_USD;
  if (worth(all) > maxUsd * quote.unit) return;

  const taken = balances.map((balance) => ({ balance, wei: balance.total }));
  for (const { balance, wei } of taken) balance.debit(wei);
  // A recorded midnight has no fill and no oid for any token with less than a lot of dust.
  if (all < base.lotWei) {
    base.supply -= all;
    return;
  }
  const { oid, px, proceeds } = sell(ctx, market, all, midPx);

  // Shares are cut, and the largest holder gets what that leaves.
  const shares = taken.map((entry) => ({ ...entry, share: (proceeds * entry.wei) / all }));
  const largest = shares.reduce((a, b) => (b.wei > a.wei ? b : a));
  largest.share += proceeds - sumWei(shares, ({ share }) => share);
  for (const { balance, wei, share } of shares) {
    if (share > 0n) balance.profile.balance(quote).credit(share, share);
    recordFill(ctx, market, balance, { wei, oid, px });
  }
}

/** What finds no buyer, and what is under a lot, is burned. */
function sell(
  ctx: BlockContext,
  market: SpotMarket,
  wei: Wei,
  midPx: Px,
): { oid: number; px: Px; proceeds: Wei } {
  const seller = market.participant(COLLECTOR);
  const base = seller.profile.balance(market.base);
  const quote = seller.profile.balance(market.quote);
  const lots = Number(wei / market.base.lotWei);
  const cashBefore = quote.total;
  base.credit(wei, 0n);

  const px = marketLimitPx(market, false, market.book.best(true)?.px ?? midPx);
  const notes = { category: "SpotDustConversion" } as const;
  const terms = { isBuy: false, px, lots, tif: "Ioc", label: LABEL, notes } as const;
  const order = sendProtocolOrder(ctx, seller, terms);
  const unsold = wei - market.weiOf(order.takenLots);
  base.debit(unsold);
  market.base.supply -= unsold;

  const proceeds = quote.total - cashBefore;
  quote.debit(proceeds);
  const meanPx = order.takenLots > 0 ? Math.floor(order.takenNtl / order.takenLots) : 0;
  return { oid: order.oid, px: meanPx, proceeds };
}

function recordFill(
  { events, now }: BlockContext,
  market: SpotMarket,
  { profile }: Balance,
  { wei, oid, px }: { wei: Wei; oid: number; px: Px },
): void {
  const sz = market.base.format(wei);
  const fill = {
    coin: market.coin,
    px: formatUnits(px, market.pxDecimals),
    sz,
    side: "A",
    time: now,
    startPosition: sz,
    dir: LABEL,
    closedPnl: "0.0",
    hash: events.txHash,
    oid,
    crossed: true,
    fee: "0.0",
    tid: 0,
    feeToken: market.quote.name,
    twapId: null,
  } as const;
  events.fill(profile.user, fill, "SpotDustConversion");
}
