import { orderView } from "./book/order-view.ts";
import { ordersOf } from "./orders/participant.ts";
import { twapView } from "./orders/twaps.ts";
import type { ExchangeState } from "./state.ts";

/** The state as plain records, for a person to read and compare after a broken invariant. */
export function* dumpState(state: ExchangeState): Generator<object> {
  const { chain, height, time, clockLead, nextOid, nativePx } = state;
  yield { dumpVersion: 2, chain, height, time, clockLead, nextOid, nativePx };
  yield* dumpMarkets(state);
  yield* dumpUsers(state);
  yield* dumpPools(state);
  for (const twap of state.twaps.byId.values()) yield { twapId: twap.id, ...twapView(twap) };
  for (const withdrawal of state.bridge.withdrawals.values()) yield { withdrawal };
  yield { settings: state.governance.settings };
}

function* dumpMarkets({ dexes, spot, outcomes }: ExchangeState): Generator<object> {
  for (const { name: dex, markets, uncoveredLoss, withheld } of dexes.all) {
    yield { dex, uncoveredLoss, withheld };
    for (const { coin, oraclePx, markPx, openInterest, isDelisted, book } of markets) {
      yield { coin, oraclePx, markPx, openInterest, isDelisted, lastTradePx: book.lastTradePx };
    }
  }
  for (const { name: token, index, supply, isQuote } of spot.tokens.values()) {
    yield { token, index, supply, isQuote };
  }
  for (const { coin, book } of spot.pairs.values()) yield { coin, lastTradePx: book.lastTradePx };
  for (const { id: outcome, pot } of outcomes.live) yield { outcome, pot: pot.wei };
}

function* dumpUsers({ accounts, fees, staking }: ExchangeState): Generator<object> {
  for (const profile of accounts.profiles.values()) {
    const { user, mode } = profile;
    const { totalVolume, rewards } = fees.peek(user);
    const { delegated, undelegated } = staking.peek(user);
    yield { user, mode, totalVolume, delegated, undelegated };
    for (const [{ name: token }, earned] of rewards ?? []) yield { user, token, ...earned };
    for (const { token, total, hold } of profile.balances())
      yield { user, token: token.name, total, hold };
    for (const account of profile.perpAccounts) {
      yield { user, dex: account.dex.name, cash: account.cash };
      for (const {
        market,
        lots,
        entryNtl,
        leverage,
        isCross,
        isolatedCash,
      } of account.listPositions()) {
        yield { user, coin: market.coin, lots, entryNtl, leverage, isCross, isolatedCash };
      }
    }
    for (const order of profile.participants().flatMap(ordersOf)) {
      yield { user, order: orderView(order, order.lots) };
    }
  }
}

function* dumpPools({ vaults, lending, staking }: ExchangeState): Generator<object> {
  for (const { address: vault, followers } of vaults.byAddress.values()) {
    for (const [user, { shares, basis }] of followers) yield { vault, user, shares, basis };
  }
  for (const { token, cash, supply, borrow } of lending.reserves.values()) {
    yield { reserve: token.name, cash, supplied: supply.total, borrowed: borrow.total };
  }
  for (const [{ user }, loans] of lending.loans) {
    for (const [{ token }, { supply, borrow }] of loans) {
      yield { user, reserve: token.name, supplied: supply.value, borrowed: borrow.value };
    }
  }
  for (const { address: validator, stake, isJailed } of staking.validators.values()) {
    yield { validator, stake, isJailed };
  }
}
