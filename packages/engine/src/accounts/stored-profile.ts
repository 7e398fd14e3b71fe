// A profile as records: in a snapshot, and on the shelves while its user is asleep.
import { type Address, decodeRecord, encodeRecord } from "@hl-replica/protocol";
import type { Habits } from "../layout/roster.ts";
import { balanceRecords, holdingsRecords } from "../spot/stored-balances.ts";
import type { Accounts } from "./accounts.ts";
import { type Mode, type MultiSig, Profile, type Requests } from "./profile.ts";

export const FLAGS = ["usesBigBlocks", "keepsDust", "isQuarantined", "isDisabled"] as const;

/** What is as in a new profile is left out. */
export interface ProfileRecord extends Partial<Record<(typeof FLAGS)[number], true>> {
  readonly user: Address;
  mode?: Mode;
  subAccount?: { readonly master: Address; readonly name: string };
  parentVault?: Address;
  multiSig?: MultiSig;
  displayName?: string;
  requests?: Requests;
}

export function profileRecord(profile: Profile): ProfileRecord {
  const { user, mode, master, parentVault, multiSig, displayName, requests } = profile;
  const record: ProfileRecord = { user };
  if (mode !== "default") record.mode = mode;
  if (master) record.subAccount = { master: master.user, name: profile.subAccountName };
  if (parentVault) record.parentVault = parentVault;
  if (multiSig) record.multiSig = multiSig;
  if (displayName) record.displayName = displayName;
  for (const flag of FLAGS) if (profile[flag]) record[flag] = true;
  if (requests) record.requests = { ...requests };
  return record;
}

export function profileHabits(accounts: Accounts): Habits<Profile> {
  const { shelves } = accounts;
  return {
    wake(user, id) {
      const profile = new Profile(accounts, user, id);
      const stored = shelves.profiles.read(id);
      if (stored) restoreProfile(profile, decodeRecord(stored));
      return profile;
    },
    sleep(profile) {
      const { id, wokenParts } = profile;
      const record = profileRecord(profile);
      shelves.profiles.put(id, Object.keys(record).length > 1 ? [encodeRecord(record)] : []);
      if (wokenParts.balances) shelves.balances.put(id, balanceRecords(profile).map(encodeRecord));
      if (wokenParts.holdings) shelves.holdings.put(id, holdingsRecords(profile).map(encodeRecord));
      for (const { dex, user } of wokenParts.perpAccounts ?? []) dex.accounts.awake.delete(user);
    },
    isHeld(profile) {
      const { user, openOrders, master, subAccounts } = profile;
      if (openOrders > 0 || master !== null || subAccounts.length > 0) return true;
      const { twaps, lending, vaults } = accounts.exchange;
      const hasLoan = lending.loans.has(profile) || lending.borrowers.has(profile);
      return hasLoan || twaps.countOf(user) > 0 || vaults.byAddress.has(user);
    },
  };
}

/** All but its tie to a master, which only loading makes: a sub-account never sleeps. */
export function restoreProfile(profile: Profile, record: ProfileRecord): void {
  profile.adoptMode(record.mode ?? "default");
  profile.parentVault = record.parentVault ?? null;
  profile.multiSig = record.multiSig ?? null;
  profile.displayName = record.displayName ?? null;
  profile.requests = record.requests ?? null;
  for (const flag of FLAGS) profile[flag] = record[flag] ?? false;
}
