import type { Address, Lots, Micros, Millis, Px } from "@hl-replica/protocol";
import { knownDex, knownPerp } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import { Position } from "./position.ts";

interface AccountRecord {
  readonly user: Address;
  readonly dex: string;
  readonly cash: Micros;
  lastPartial?: { readonly height: number; readonly time: Millis };
  /** The next search for liquidations will look at it. */
  isChanged?: true;
}

/** Each user's in the order in which they were opened, which is the order in which cash moves. */
export const accounts: Section<AccountRecord> = {
  *save(state) {
    for (const { user, perpAccounts } of state.accounts.profiles.values()) {
      for (const account of perpAccounts) {
        const { dex, cash, lastPartial } = account;
        const record: AccountRecord = { user, dex: dex.name, cash };
        if (lastPartial) record.lastPartial = lastPartial;
        if (dex.changed.has(account)) record.isChanged = true;
        yield record;
      }
    }
  },
  load(state, record) {
    const dex = knownDex(state, record.dex);
    const account = dex.account(record.user);
    account.addCash(record.cash);
    account.lastPartial = record.lastPartial ?? null;
    if (!record.isChanged) dex.changed.delete(account);
  },
};

interface PositionRecord {
  readonly user: Address;
  readonly asset: number;
  readonly lots: Lots;
  readonly entryNtl: Micros;
  readonly leverage: number;
  readonly isCross: boolean;
  /** Each amount is left out if it is zero. */
  isolatedCash?: Micros;
  fundingAllTime?: Micros;
  fundingSinceOpen?: Micros;
  fundingSinceChange?: Micros;
  /** Only if the market has been given a table since the position took this one. */
  marginTableId?: number;
  /** The next pruning will look at it. */
  isIdle?: true;
}

const AMOUNTS = [
  "isolatedCash",
  "fundingAllTime",
  "fundingSinceOpen",
  "fundingSinceChange",
] as const;

/** The open ones by market, in the order in which funding pays them. Then the flat ones, by user. */
export const positions: Section<PositionRecord> = {
  *save(state) {
    for (const { holders } of state.dexes.all.flatMap(({ markets }) => markets)) {
      for (const position of holders) yield positionRecord(position);
    }
    for (const { perpAccounts } of state.accounts.profiles.values()) {
      for (const account of perpAccounts) {
        for (const position of account.listPositions()) {
          if (position.lots === 0) yield positionRecord(position);
        }
      }
    }
  },
  load(state, record) {
    const market = knownPerp(state, record.asset);
    const { dex } = market;
    const position = dex.account(record.user).position(market);
    position.lots = record.lots;
    position.entryNtl = record.entryNtl;
    position.leverage = record.leverage;
    position.isCross = record.isCross;
    for (const amount of AMOUNTS) position[amount] = record[amount] ?? 0;
    const { marginTableId: id } = record;
    if (id !== undefined) position.table = known(dex.table(id), "margin table", id);

    position.refresh();
    if (position.lots !== 0) market.holders.add(position);
    if (!record.isIdle) dex.idle.delete(position);
  },
};

function positionRecord(position: Position): PositionRecord {
  const { user, market, lots, entryNtl, leverage, isCross, table } = position;
  const record: PositionRecord = { user, asset: market.asset, lots, entryNtl, leverage, isCross };
  for (const amount of AMOUNTS) if (position[amount] !== 0) record[amount] = position[amount];
  if (table !== market.table) record.marginTableId = table.id;
  if (market.dex.idle.has(position)) record.isIdle = true;
  return record;
}

interface RiskRecord {
  readonly user: Address;
  readonly asset: number;
  readonly px: Px;
  readonly isAbove: boolean;
  /** Its position has been pruned. It still wakes the account, and no longer moves with it. */
  isOrphan?: true;
}

/**
 * The marks at which accounts are looked at again. They cannot be chosen anew: an account that is
 * woken takes its turn in the first round of a sweep, and so decides the order of liquidations.
 */
export const riskWatches: Section<RiskRecord> = {
  *save({ dexes }) {
    for (const { asset, risks } of dexes.all.flatMap(({ markets }) => markets)) {
      for (const { px, isAbove, item: position } of risks.levels()) {
        const record: RiskRecord = { user: position.user, asset, px, isAbove };
        if (position.account.positions.get(asset) !== position) record.isOrphan = true;
        yield record;
      }
    }
  },
  load(state, { user, asset, px, isAbove, isOrphan }) {
    const market = knownPerp(state, asset);
    const account = market.dex.account(user);
    const position = isOrphan
      ? new Position(account, market)
      : known(account.positions.get(asset), "a position of", user);
    position.riskSlot = market.risks.add(px, isAbove, position);
  },
};
