import { encodeRecord } from "@hl-replica/protocol";
import { batchesOf, batchesOver, type RecordWriter } from "../layout/record-writer.ts";
import type { Freeze, FrozenTable } from "../layout/table.ts";
import { RUN } from "../layout/table.ts";
import { allPerps } from "../markets.ts";
import { knownDex } from "../snapshot/references.ts";
import { known, type PackedSection, type ScatteredSection } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import { WatchReader } from "./liquidation/watch-reader.ts";
import { PositionReader } from "./position-reader.ts";
import { AMOUNTS, KEYS } from "./record-keys.ts";
import * as Column from "./rows.ts";

/**
 * `{user, dex, cash, lastPartial?, isChanged?}`. The next search for liquidations will look at one
 * that is changed. Each user's are in the order of their opening, in which cash moves.
 */
export const accounts: PackedSection = {
  freeze(state, freeze) {
    const { addresses, perpRows } = state.accounts;
    const table = freeze(perpRows.accounts);
    const lastPartials = new Map(perpRows.lastPartials);
    const dexes = state.dexes.all.map(({ name, changed }) => {
      return { name: encodeRecord(name), changed: changed.flags.copy() };
    });
    return eachAccount(state, freeze, (out, row) => {
      const index = table.int(row, Column.DEX);
      const { name, changed } = known(dexes[index], "dex", index);
      const lastPartial = lastPartials.get(row);
      out.begin();
      out.address(KEYS.user, addresses, table.int(row, Column.USER));
      out.encoded(KEYS.dex, name);
      out.number(KEYS.cash, table.float(row, Column.CASH));
      if (lastPartial) out.encoded(KEYS.lastPartial, encodeRecord(lastPartial));
      if (changed.has(row)) out.flag(KEYS.isChanged, true);
    });
  },
  owner: KEYS.user,
  read(state, user, record) {
    const { perpRows } = state.accounts;
    const dex = knownDex(state, record.word(KEYS.dex));
    const row = dex.accountRow(user);
    perpRows.accounts.setFloat(row, Column.CASH, record.number(KEYS.cash));
    if (record.has(KEYS.lastPartial))
      perpRows.lastPartials.set(row, record.value(KEYS.lastPartial));
    if (record.flag(KEYS.isChanged)) dex.changed.add(row);
  },
};

/** Oldest profile first. */
function eachAccount(
  { accounts: { profiles, perpRows } }: ExchangeState,
  freeze: Freeze,
  write: (out: RecordWriter, account: number) => void,
): Iterable<Uint8Array> {
  const firsts = freeze(perpRows.firstAccounts);
  const table = freeze(perpRows.accounts);
  return batchesOf(profiles.size, (out, place) => {
    let row = firsts.int(profiles.roll.idAt(place), 0);
    for (; row !== 0; row = table.int(row, Column.NEXT_ACCOUNT)) write(out, row);
  });
}

/**
 * `{user, asset, lots, entryNtl, leverage, isCross, ...AMOUNTS, marginTableId?, isIdle?}`. The table
 * is named only if the market has been given another since. The next pruning looks at one that is
 * idle. The open ones by market, in the order in which funding lists them, then the flat ones by user.
 */
export const positions: ScatteredSection = {
  freeze(state, freeze) {
    const { perpRows } = state.accounts;
    const owners = freeze(perpRows.accounts);
    const table = freeze(perpRows.positions);
    const write = positionWriter(state, owners, table);
    const open = allPerps(state).map(({ holders }) => {
      const rows = holders.rows();
      return batchesOf(rows.length, (out, at) => {
        if (at % RUN === 0)
          owners.gather(table.gather(rows.slice(at, at + RUN), Column.ACCOUNT), Column.USER);
        write(out, rows[at] ?? 0);
      });
    });
    const flat = eachAccount(state, freeze, (out, account) => {
      let row = owners.int(account, Column.FIRST_POSITION);
      for (; row !== 0; row = table.int(row, Column.NEXT_POSITION)) {
        if (table.float(row, Column.LOTS) === 0) write(out, row);
      }
    });
    return inTurn([...open, flat]);
  },
  owner: KEYS.user,
  open: (state) => new PositionReader(state),
};

function positionWriter(
  state: ExchangeState,
  owners: FrozenTable,
  table: FrozenTable,
): (out: RecordWriter, position: number) => void {
  const { addresses, perpRows } = state.accounts;
  const dexes = state.dexes.all.map(({ markets, idle }) => ({
    markets: markets.map(({ asset, table: current }) => ({ asset, current })),
    idle: idle.flags.copy(),
  }));
  return (out, row) => {
    const account = table.int(row, Column.ACCOUNT);
    const index = owners.int(account, Column.DEX);
    const { markets, idle } = known(dexes[index], "dex", index);
    const { asset, current } = known(markets[table.int(row, Column.MARKET)], "a market of", index);
    const held = perpRows.marginTables[table.int(row, Column.TABLE)] ?? current;
    out.begin();
    out.address(KEYS.user, addresses, owners.int(account, Column.USER));
    out.number(KEYS.asset, asset);
    out.number(KEYS.lots, table.float(row, Column.LOTS));
    out.number(KEYS.entryNtl, table.float(row, Column.ENTRY_NTL));
    out.number(KEYS.leverage, table.int(row, Column.LEVERAGE));
    out.flag(KEYS.isCross, table.int(row, Column.IS_CROSS) === 1);
    for (const { key, column } of AMOUNTS) {
      const amount = table.float(row, column);
      if (amount !== 0) out.number(key, amount);
    }
    if (held !== current) out.number(KEYS.marginTableId, held.id);
    if (idle.has(row)) out.flag(KEYS.isIdle, true);
  };
}

/**
 * `{user, asset, px, isAbove, isOrphan?}`: the marks at which accounts are looked at again. They
 * cannot be chosen anew: an account that is woken takes its turn in the first round of a sweep, and
 * so decides the order of liquidations. An orphan's position has been pruned.
 */
export const riskWatches: ScatteredSection = {
  freeze(state, freeze) {
    const { addresses, perpRows } = state.accounts;
    const markets = allPerps(state).map(({ asset, risks }) =>
      batchesOver(risks.frozen(freeze, addresses), (out, { account, px, isAbove, isOrphan }) => {
        out.begin();
        out.address(KEYS.user, addresses, perpRows.accounts.int(account, Column.USER));
        out.number(KEYS.asset, asset);
        out.number(KEYS.px, px);
        out.flag(KEYS.isAbove, isAbove);
        if (isOrphan) out.flag(KEYS.isOrphan, true);
      }),
    );
    return inTurn(markets);
  },
  owner: KEYS.user,
  open: (state) => new WatchReader(state),
};

function* inTurn(parts: readonly Iterable<Uint8Array>[]): Generator<Uint8Array> {
  for (const part of parts) yield* part;
}
