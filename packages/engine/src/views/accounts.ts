import { type Address, formatUnits, formatUsd } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { requestCap } from "../accounts/rate-limits.ts";
import type { ExchangeState } from "../state.ts";
import { clearinghouseState } from "./clearinghouse-state.ts";
import { spotClearinghouseState } from "./spot-balances.ts";

export function userRole({ accounts, vaults, time }: ExchangeState, user: Address): object {
  const agent = accounts.agents.at(user, time);
  const { master } = accounts.peek(user);
  if (agent) return { role: "agent", data: { user: agent.user } };
  if (master) return { role: "subAccount", data: { master: master.user } };
  if (vaults.byAddress.has(user)) return { role: "vault" };
  return { role: accounts.users.has(user) ? "user" : "missing" };
}

export function extraAgents({ accounts, time }: ExchangeState, user: Address): object[] {
  const named = accounts.agents.of(user, time).filter(({ name }) => name !== "");
  return named.map(({ name, address, validUntil }) => ({ name, address, validUntil }));
}

export function subAccounts(state: ExchangeState, master: Address): object[] | null {
  return listSubAccounts(state, master, ({ user }) => ({
    clearinghouseState: clearinghouseState(state, user),
    spotState: spotClearinghouseState(state, user),
  }));
}

export function subAccountsByDex(state: ExchangeState, master: Address): object[] | null {
  return listSubAccounts(state, master, ({ user, mode }) => ({
    dexToClearinghouseState: state.dexes.all
      .filter((dex) => dex.index === 0 || dex.accounts.has(user))
      .map((dex) => [dex.name, clearinghouseState(state, user, dex)]),
    spotState: spotClearinghouseState(state, user),
    abstraction: mode === "default" ? undefined : mode,
  }));
}

export function userDexAbstraction({ accounts }: ExchangeState, user: Address): boolean | null {
  const { mode } = accounts.peek(user);
  return mode === "default" ? null : mode === "dexAbstraction";
}

export function userRateLimit(state: ExchangeState, user: Address): object {
  const { used = 0, reserved = 0 } = state.accounts.peek(user).requests ?? {};
  return {
    cumVlm: formatUnits(state.fees.volumeOf(user), 2),
    nRequestsUsed: Math.max(0, used - reserved),
    nRequestsCap: requestCap(state, user),
    nRequestsSurplus: Math.max(0, reserved - used),
  };
}

export function preTransferCheck({ accounts, rules }: ExchangeState, user: Address): object {
  const userExists = accounts.users.has(user);
  return {
    fee: formatUsd(userExists ? 0 : rules.activationFee),
    isSanctioned: false,
    userExists,
    userHasSentTx: accounts.peek(user).requests !== null,
  };
}

export function userSettings({ accounts }: ExchangeState, user: Address): object {
  const { displayName, usesBigBlocks, keepsDust, isQuarantined, isDisabled } = accounts.peek(user);
  const flags = { usingBigBlocks: usesBigBlocks, optOutOfSpotDusting: keepsDust };
  return { displayName, ...flags, isQuarantined, isDisabled };
}

function listSubAccounts(
  { accounts }: ExchangeState,
  master: Address,
  details: (profile: Profile) => object,
): object[] | null {
  const all = accounts.peek(master).subAccounts.map((profile) => {
    return {
      name: profile.subAccountName,
      subAccountUser: profile.user,
      master,
      ...details(profile),
    };
  });
  return all.length > 0 ? all : null;
}
