import { median } from "../perps/prices/price-feed.ts";
import { isPx, refuse } from "../seed/faults.ts";
import * as seed from "../seed/index.ts";
import { SpotMarket } from "../spot/market.ts";
import type { ExchangeState } from "../state.ts";
import { type FiledBook, readBooks } from "./books.ts";
import type { Job } from "./layout.ts";
import type { Ledger } from "./ledger.ts";

/** After the balances, which spot orders hold. */
export function importOrders(job: Job): void {
  const { file, state, ledger } = job;
  const nextOid = file.ctx("next_oid").uint();
  state.nextOid = Math.max(1, nextOid);
  for (const filed of readBooks(job)) {
    putOrders(state, ledger, filed);
    ledger.attempt("lastTrades", () => putLastTrade(filed));
    ledger.attempt("bookSizes", () => checkSizes(ledger, filed));
  }
  ledger.check("nextOid", "above every open order's", nextOid, state.nextOid);
}

function putOrders(state: ExchangeState, ledger: Ledger, filed: FiledBook): void {
  const { market, resting, waiting } = filed;
  for (const { facts } of resting) {
    ledger.take("restingOrders", () => {
      if (market instanceof SpotMarket) checkFunds(state, market, facts);
      // A position's TP/SL that has fired has no original size.
      seed.putOrder(state, { ...facts, origLots: Math.max(facts.origLots ?? 0, facts.lots) });
    });
  }
  const parents = new Map<number, number>();
  for (const { facts, children } of [...resting, ...waiting]) {
    for (const child of children) parents.set(child, facts.oid);
  }
  for (const { facts } of waiting) {
    const parent = parents.get(facts.oid);
    ledger.take("triggerOrders", () =>
      seed.putOrder(state, parent === undefined ? facts : { ...facts, parent }),
    );
  }
}

function checkFunds(
  { accounts }: ExchangeState,
  market: SpotMarket,
  { oid, user, isBuy, px, lots }: seed.OrderFacts,
): void {
  const needed = isBuy ? BigInt(lots) * BigInt(px) : market.weiOf(lots);
  const { free } = accounts.peek(user).peekBalance(isBuy ? market.quote : market.base);
  if (needed <= free) return;
  refuse(`order ${oid} of ${user} in ${market.coin}`, "the user's balance does not cover it");
}

/** A spot pair's mark is not filed. It is the median of its bid, ask and last trade. */
function putLastTrade({ market, book }: FiledBook): void {
  const filed = book("last_trade_px").uint();
  const lastTradePx = isPx(filed) ? filed : null;
  const last = lastTradePx ?? market.book.midPx;
  market.book.lastTradePx = lastTradePx;
  if (market.kind === "perp" || last === null) return;
  const quotes = [true, false].map((isBuy) => market.book.best(isBuy)?.px ?? last);
  seed.setPrices(market, { markPx: median([...quotes, last]) ?? last, lastTradePx });
}

/** Whether the file has one sum or one for each side is not known, so either is taken. */
function checkSizes(ledger: Ledger, { market, book }: FiledBook): void {
  const stated = book("total_sz");
  if (stated.isAbsent) return;
  const sums = { bids: 0n, asks: 0n };
  for (const { isBuy, lots } of market.book.orders()) sums[isBuy ? "bids" : "asks"] += BigInt(lots);
  if (stated.kind === "list") {
    const sides = stated.pair().map((side) => side.wei());
    ledger.check("bookSizes", market.coin, sides.join(), `${sums.bids},${sums.asks}`);
  } else {
    ledger.check("bookSizes", market.coin, stated.wei(), sums.bids + sums.asks);
  }
}
