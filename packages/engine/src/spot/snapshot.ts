import type { Address, Lots, Millis, Px, Wei } from "@hl-replica/protocol";
import { FIRST_SPOT_ASSET } from "../markets.ts";
import { restoreTrading, type TradingRecord, tradingRecord } from "../orders/market-snapshot.ts";
import { knownSpotMarket, knownToken } from "../snapshot/references.ts";
import type { Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { GasAuction } from "./auction.ts";

const AUCTIONS = ["token", "pair", "perp"] as const;

interface AuctionRecord {
  readonly auction: (typeof AUCTIONS)[number];
  readonly lastSale: GasAuction["lastSale"];
}

export const auctions: Section<AuctionRecord> = {
  *save(state) {
    for (const auction of AUCTIONS) yield { auction, lastSale: auctionOf(state, auction).lastSale };
  },
  load(state, { auction, lastSale }) {
    auctionOf(state, auction).lastSale = lastSale;
  },
};

function auctionOf({ spot, dexes }: ExchangeState, kind: AuctionRecord["auction"]): GasAuction {
  return { token: spot.tokenAuction, pair: spot.pairAuction, perp: dexes.auction }[kind];
}

interface PairRecord extends TradingRecord {
  readonly asset: number;
  readonly coin: string;
  readonly base: number;
  readonly quote: number;
  readonly isCanonical: boolean;
}

export const pairs: Section<PairRecord> = {
  *save({ spot }) {
    for (const pair of spot.pairs.values()) {
      const { asset, coin, base, quote, isCanonical } = pair;
      yield {
        asset,
        coin,
        base: base.index,
        quote: quote.index,
        isCanonical,
        ...tradingRecord(pair),
      };
    }
  },
  load(state, record) {
    const pair = state.spot.addPair({
      index: record.asset - FIRST_SPOT_ASSET,
      name: record.coin,
      base: knownToken(state, record.base),
      quote: knownToken(state, record.quote),
      px: record.markPx,
      isCanonical: record.isCanonical,
    });
    restoreTrading(pair, record);
  },
};

interface StrategyRecord {
  readonly asset: number;
  readonly pxs: readonly Px[];
  readonly lots: Lots;
  readonly lastUpdate: Millis;
}

export const strategies: Section<StrategyRecord> = {
  *save({ spot }) {
    for (const [{ asset }, { pxs, lots, lastUpdate }] of spot.strategies) {
      yield { asset, pxs, lots, lastUpdate };
    }
  },
  load(state, { asset, ...strategy }) {
    state.spot.strategies.set(knownSpotMarket(state, asset), strategy);
  },
};

/** The markets that a user has sent orders to. Holds are freed in this order. */
export const holdings: Section<{ readonly user: Address; readonly assets: readonly number[] }> = {
  *save({ accounts }) {
    for (const { user, holdings: own } of accounts.profiles.values()) {
      if (own) yield { user, assets: [...own.keys()].map(({ asset }) => asset) };
    }
  },
  load(state, { user, assets }) {
    for (const asset of assets) knownSpotMarket(state, asset).participant(user);
  },
};

interface BalanceRecord {
  readonly user: Address;
  readonly token: number;
  readonly total: Wei;
  readonly hold: Wei;
  readonly entryNtl: Wei;
}

export const balances: Section<BalanceRecord> = {
  *save({ accounts }) {
    for (const profile of accounts.profiles.values()) {
      for (const { token, total, hold, entryNtl } of profile.balances()) {
        yield { user: profile.user, token: token.index, total, hold, entryNtl };
      }
    }
  },
  load(state, { user, token, total, hold, entryNtl }) {
    const balance = state.accounts.profile(user).balance(knownToken(state, token));
    balance.credit(total, entryNtl);
    balance.hold = hold;
  },
};

/** A trigger that fires at the end of a block leaves its market to be marked in the next. */
export const stirred: Section<{ readonly assets: readonly number[] }> = {
  *save({ spot }) {
    yield { assets: [...spot.stirred].map(({ asset }) => asset) };
  },
  load(state, { assets }) {
    state.spot.stirred.clear();
    for (const asset of assets) state.spot.stirred.add(knownSpotMarket(state, asset));
  },
};
