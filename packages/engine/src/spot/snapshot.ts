import type { Lots, Millis, Px } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { shelvedRecords } from "../layout/shelved-records.ts";
import { FIRST_SPOT_ASSET } from "../markets.ts";
import { restoreTrading, type TradingRecord, tradingRecord } from "../orders/market-snapshot.ts";
import { knownSpotMarket, knownToken } from "../snapshot/references.ts";
import type { PackedSection, Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { GasAuction } from "./auction.ts";
import { balanceRecords, holdingsRecords, KEYS, readAmounts } from "./stored-balances.ts";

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

export const holdings: PackedSection = {
  freeze({ accounts }, freeze) {
    return shelvedRecords<Profile>(freeze, {
      roster: accounts.profiles,
      shelf: accounts.shelves.holdings,
      recordsOf: (profile) => (profile.wokenParts.holdings ? holdingsRecords(profile) : null),
    });
  },
  owner: KEYS.user,
  read(state, id, record) {
    const { profiles, shelves } = state.accounts;
    profiles.roll.addId(id);
    for (const asset of record.value<number[]>(KEYS.assets)) knownSpotMarket(state, asset);
    record.shelve(shelves.holdings, id);
  },
};

/** By user, then by token. */
export const balances: PackedSection = {
  freeze({ accounts }, freeze) {
    return shelvedRecords<Profile>(freeze, {
      roster: accounts.profiles,
      shelf: accounts.shelves.balances,
      recordsOf: (profile) => (profile.wokenParts.balances ? balanceRecords(profile) : null),
    });
  },
  owner: KEYS.user,
  read(state, id, record) {
    const { profiles, shelves } = state.accounts;
    const token = knownToken(state, record.number(KEYS.token));
    profiles.roll.addId(id);
    const awake = profiles.ifAwake(id);
    if (awake?.wokenParts.balances) {
      token.noteBalance(id, 0n, readAmounts(record, awake.balance(token)).total);
    } else {
      token.noteBalance(id, 0n, record.bigint(KEYS.total));
      record.shelve(shelves.balances, id);
    }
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
