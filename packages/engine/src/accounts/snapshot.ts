import { batchesOf, keysOf } from "../layout/record-writer.ts";
import { shelvedRecords } from "../layout/shelved-records.ts";
import type { PackedSection, Section } from "../snapshot/section.ts";
import type { Accounts } from "./accounts.ts";
import type { Agent } from "./agents.ts";
import { noncesRecord, type SignerNonces } from "./nonces.ts";
import { type Profile, sharesCollateral } from "./profile.ts";
import { type ProfileRecord, profileRecord, restoreProfile } from "./stored-profile.ts";

const KEYS = keysOf(
  "user",
  "mode",
  "subAccount",
  "parentVault",
  "multiSig",
  "displayName",
  "signer",
);

/** `{user}`, oldest first. */
export const users: PackedSection = {
  freeze({ accounts }) {
    return batchesOf(accounts.users.size, (out, place) => {
      out.begin();
      out.address(KEYS.user, accounts.addresses, accounts.users.idAt(place));
    });
  },
  owner: KEYS.user,
  read({ accounts }, id) {
    accounts.users.addId(id);
  },
};

/** Oldest first, so a master comes before its sub-accounts, and those in their order. */
export const profiles: PackedSection = {
  freeze({ accounts }, freeze) {
    return shelvedRecords<Profile>(freeze, {
      roster: accounts.profiles,
      shelf: accounts.shelves.profiles,
      recordsOf: (profile) => [profileRecord(profile)],
      write(out, shelf, id) {
        // A blank profile takes no room on the shelf.
        if (shelf.lengthOf(id) > 0) return out.shelved(shelf, id);
        out.begin();
        out.address(KEYS.user, accounts.addresses, id);
      },
    });
  },
  owner: KEYS.user,
  read({ accounts }, id, record) {
    accounts.profiles.roll.addId(id);
    if (!record.hasMoreFields) return;
    if (record.has(KEYS.mode)) accounts.sharers.set(id, sharesCollateral(record.word(KEYS.mode)));
    const isSubAccount = record.skip(KEYS.subAccount);
    record.skip(KEYS.parentVault);
    record.skip(KEYS.multiSig);
    const isPlain =
      !isSubAccount && !record.has(KEYS.displayName) && !accounts.profiles.ifAwake(id);
    if (isPlain) record.shelve(accounts.shelves.profiles, id);
    else loadAwake(accounts, record.whole());
  },
};

function loadAwake(accounts: Accounts, record: ProfileRecord): void {
  const { user, subAccount, displayName } = record;
  const profile = accounts.profile(user);
  restoreProfile(profile, record);
  if (displayName) accounts.displayNames.set(displayName, user);
  if (!subAccount) return;

  const master = accounts.profile(subAccount.master);
  profile.master = master;
  profile.subAccountName = subAccount.name;
  master.subAccounts = [...master.subAccounts, profile];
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

function noncesSection(kind: "nonces" | "validatorNonces"): PackedSection {
  return {
    freeze({ accounts }, freeze) {
      const { signers, shelf } = accounts[kind];
      return shelvedRecords(freeze, {
        roster: signers,
        shelf,
        recordsOf: (signer: SignerNonces) => [noncesRecord(signer)],
      });
    },
    owner: KEYS.signer,
    read({ accounts }, id, record) {
      accounts[kind].signers.roll.addId(id);
      record.shelve(accounts[kind].shelf, id);
    },
  };
}

export const nonces = noncesSection("nonces");
export const validatorNonces = noncesSection("validatorNonces");
