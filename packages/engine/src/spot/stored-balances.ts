// A user's spot balances and markets as records: in a snapshot, and on the shelves during sleep.
import { type Address, decodeRecord, type Wei } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import type { Profile } from "../accounts/profile.ts";
import { RecordReader } from "../layout/record-reader.ts";
import { keysOf } from "../layout/record-writer.ts";
import { knownSpotMarket, knownToken } from "../snapshot/references.ts";
import { Holding, type SpotMarket } from "./market.ts";
import { Balance, type Token } from "./token.ts";

export const KEYS = keysOf("user", "assets", "token", "total", "hold", "entryNtl");

interface BalanceRecord {
  readonly user: Address;
  readonly token: number;
  readonly total: Wei;
  readonly hold: Wei;
  readonly entryNtl: Wei;
}

/** The markets that a user has sent orders to. Holds are freed in this order. */
interface HoldingsRecord {
  readonly user: Address;
  readonly assets: readonly number[];
}

export function balanceRecords(profile: Profile): BalanceRecord[] {
  return profile.balances().map(({ token, total, hold, entryNtl }) => {
    return { user: profile.user, token: token.index, total, hold, entryNtl };
  });
}

/** One, or none. */
export function holdingsRecords({ user, holdings }: Profile): HoldingsRecord[] {
  return holdings ? [{ user, assets: [...holdings.keys()].map(({ asset }) => asset) }] : [];
}

export function wakeBalances(accounts: Accounts, profile: Profile): Map<Token, Balance> {
  const balances = new Map<Token, Balance>();
  const stored = accounts.shelves.balances.read(profile.id);
  for (const record = stored && new RecordReader(stored); record?.next(); ) {
    record.skip(KEYS.user);
    const balance = new Balance(profile, knownToken(accounts.exchange, record.number(KEYS.token)));
    balances.set(balance.token, readAmounts(record, balance));
  }
  return balances;
}

export function readAmounts(record: RecordReader, balance: Balance): Balance {
  balance.total = record.bigint(KEYS.total);
  balance.hold = record.bigint(KEYS.hold);
  balance.entryNtl = record.bigint(KEYS.entryNtl);
  return balance;
}

export function wakeHoldings(
  accounts: Accounts,
  profile: Profile,
): Map<SpotMarket, Holding> | null {
  const stored = accounts.shelves.holdings.read(profile.id);
  if (!stored) return null;
  const { assets } = decodeRecord<HoldingsRecord>(stored);
  const markets = assets.map((asset) => knownSpotMarket(accounts.exchange, asset));
  return new Map(markets.map((market) => [market, new Holding(profile, market)]));
}

/** The balances of those users, by address. It wakes them. */
export function balancesOf(
  { profiles }: Accounts,
  token: Token,
  users: Iterable<number>,
): Balance[] {
  const balances = [...users].map((id) => profiles.withId(id).balance(token));
  return balances.sort((a, b) => (a.profile.user < b.profile.user ? -1 : 1));
}
