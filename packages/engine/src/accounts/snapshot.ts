import type { Address } from "@hl-replica/protocol";
import type { Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { Agent } from "./agents.ts";
import type { Mode, MultiSig, Profile, Requests } from "./profile.ts";
import { SharedCollateral } from "./shared-collateral.ts";

export const users: Section<{ readonly user: Address }> = {
  *save({ accounts }) {
    for (const user of accounts.users) yield { user };
  },
  load({ accounts }, { user }) {
    accounts.users.add(user);
  },
};

const FLAGS = ["usesBigBlocks", "keepsDust", "isQuarantined", "isDisabled"] as const;

/** What is as in a new profile is left out. */
interface ProfileRecord extends Partial<Record<(typeof FLAGS)[number], true>> {
  readonly user: Address;
  mode?: Mode;
  subAccount?: { readonly master: Address; readonly name: string };
  parentVault?: Address;
  multiSig?: MultiSig;
  displayName?: string;
  requests?: Requests;
}

/** Oldest first, so a master comes before its sub-accounts, and those in their order. */
export const profiles: Section<ProfileRecord> = {
  *save({ accounts }) {
    for (const profile of accounts.profiles.values()) yield profileRecord(profile);
  },
  load({ accounts }, record) {
    const { user, subAccount, displayName, requests } = record;
    const profile = accounts.profile(user);
    profile.mode = record.mode ?? "default";
    profile.parentVault = record.parentVault ?? null;
    profile.multiSig = record.multiSig ?? null;
    profile.displayName = displayName ?? null;
    profile.requests = requests ? { ...requests } : null;
    for (const flag of FLAGS) profile[flag] = record[flag] ?? false;
    if (displayName) accounts.displayNames.set(displayName, user);
    if (!subAccount) return;

    const master = accounts.profile(subAccount.master);
    profile.master = master;
    profile.subAccountName = subAccount.name;
    master.subAccounts = [...master.subAccounts, profile];
  },
};

function profileRecord(profile: Profile): ProfileRecord {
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

/** The last step of loading. Any earlier, each loaded balance would ask for cash to be moved. */
export function restoreBackers(state: ExchangeState): void {
  for (const profile of state.accounts.profiles.values()) restoreBacker(state, profile);
}

export function restoreBacker(state: ExchangeState, profile: Profile): void {
  const sharesCollateral = profile.isUnified || profile.mode === "dexAbstraction";
  profile.backer = sharesCollateral ? new SharedCollateral(state, profile) : null;
}

export const agents: Section<Agent> = {
  *save({ accounts }) {
    for (const { address, user, name, validUntil } of accounts.agents.all()) {
      yield { address, user, name, validUntil };
    }
  },
  load({ accounts }, agent) {
    // As of a time when none had expired, because an expired one still holds its address.
    accounts.agents.register(agent, 0);
  },
};

interface NoncesRecord {
  readonly signer: Address;
  readonly nonces: readonly number[];
}

function noncesSection(kind: "nonces" | "validatorNonces"): Section<NoncesRecord> {
  return {
    *save({ accounts }) {
      for (const [signer, kept] of accounts[kind].entries()) yield { signer, nonces: [...kept] };
    },
    load({ accounts }, record) {
      accounts[kind].restore(record.signer, record.nonces);
    },
  };
}

export const nonces = noncesSection("nonces");
export const validatorNonces = noncesSection("validatorNonces");
