import type { Address } from "@hl-replica/protocol";
import { known, type Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import { type Follower, Vault, type VaultTerms } from "./vaults.ts";

interface VaultRecord extends VaultTerms {
  readonly vault: Address;
  readonly parent: Address | null;
  readonly allowsDeposits: boolean;
  readonly alwaysCloseOnWithdraw: boolean;
  readonly isClosed: boolean;
  readonly shares: bigint;
  /** Null but for the one vault that shares in the main dex's fees. */
  readonly protocolFeePercent: number | null;
}

/** Oldest first, so a parent comes before its children. */
export const vaults: Section<VaultRecord> = {
  *save({ vaults: { byAddress, protocol, protocolFeePercent } }) {
    for (const vault of byAddress.values()) {
      const { leader, name, description, created, isProtocol } = vault.terms;
      const { allowsDeposits, alwaysCloseOnWithdraw, isClosed, shares } = vault;
      yield {
        vault: vault.address,
        leader,
        name,
        description,
        created,
        isProtocol,
        parent: vault.parent?.address ?? null,
        allowsDeposits,
        alwaysCloseOnWithdraw,
        isClosed,
        shares,
        protocolFeePercent: vault === protocol ? protocolFeePercent : null,
      };
    }
  },
  load(state, { leader, name, description, created, isProtocol, ...record }) {
    const terms = { leader, name, description, created, isProtocol };
    const vault = state.vaults.add(new Vault(state.perps.account(record.vault), terms));
    vault.allowsDeposits = record.allowsDeposits;
    vault.alwaysCloseOnWithdraw = record.alwaysCloseOnWithdraw;
    vault.isClosed = record.isClosed;
    vault.shares = record.shares;
    vault.parent = record.parent && knownVault(state, record.parent);
    vault.parent?.children.push(vault);
    if (record.protocolFeePercent === null) return;
    state.vaults.protocol = vault;
    state.vaults.protocolFeePercent = record.protocolFeePercent;
  },
};

/** By vault, in the order in which a distribution pays them. */
export const followers: Section<{ readonly vault: Address; readonly user: Address } & Follower> = {
  *save(state) {
    for (const [vault, { followers: all }] of state.vaults.byAddress) {
      for (const [user, follower] of all) yield { vault, user, ...follower };
    }
  },
  load(state, { vault, user, ...follower }) {
    knownVault(state, vault).followers.set(user, follower);
  },
};

/** Each user's vaults in the order of joining, which the followers of one vault cannot show. */
export const followed: Section<{ readonly user: Address; readonly vaults: readonly Address[] }> = {
  *save(state) {
    for (const [user, own] of state.vaults.followed) {
      yield { user, vaults: [...own].map(({ address }) => address) };
    }
  },
  load(state, { user, vaults: addresses }) {
    state.vaults.followed.set(user, new Set(addresses.map((vault) => knownVault(state, vault))));
  },
};

function knownVault(state: ExchangeState, address: Address): Vault {
  return known(state.vaults.byAddress.get(address), "vault", address);
}
