import { type Address, MAX_WEI, type Micros, type Wei } from "@hl-replica/protocol";
import type { Agent } from "../accounts/agents.ts";
import type { Mode, Profile } from "../accounts/profile.ts";
import { HARD_LIMIT } from "../perps/margin/exposure.ts";
import type { Perps } from "../perps/perps.ts";
import { restIdleUsers } from "../sleep.ts";
import type { Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";
import { refuse, TOO_EXPOSED } from "./faults.ts";

/** Every other fact about a user does this too. */
export function addUser(state: ExchangeState, user: Address): Profile {
  const { accounts } = state;
  restIdleUsers(state);
  accounts.users.add(user);
  return accounts.profile(user);
}

/** Mainnet's cross `totalRawUsd`, from which a long's cost is already gone. The supply follows. */
export function setCash(state: ExchangeState, dex: Perps, user: Address, cash: Micros): void {
  restIdleUsers(state);
  const gross = dex.accounts.get(user)?.totals.gross ?? 0;
  if (!Number.isInteger(cash)) refuse(`the cash of ${user}`, `${cash} is no whole number`);
  if (Math.abs(cash) + gross > HARD_LIMIT) refuse(`the cash of ${user}`, TOO_EXPOSED);

  state.accounts.users.add(user);
  const account = dex.account(user);
  dex.collateral.supply += (BigInt(cash) - BigInt(account.cash)) * WEI_PER_MICRO;
  account.addCash(cash - account.cash);
  // Most accounts have only cash, and need no look for liquidation.
  if (account.positions.size === 0) dex.changed.delete(account.row);
}

/** The supply follows. The hold comes from the user's orders. `entryNtl` is in USDC wei. */
export function setBalance(
  state: ExchangeState,
  user: Address,
  token: Token,
  total: Wei,
  entryNtl: Wei = 0n,
): void {
  if (total < 0n || total > MAX_WEI || entryNtl < 0n) {
    refuse(`the ${token.name} of ${user}`, "expected 0 to 2^64 - 1 wei, and no negative cost");
  }
  const balance = addUser(state, user).balance(token);
  token.supply += total - balance.total;
  balance.credit(total - balance.total, entryNtl - balance.entryNtl);
}

/** No cash moves: a shared balance is spread over the dexes at the user's next trade or action. */
export function setMode(state: ExchangeState, user: Address, mode: Mode): void {
  addUser(state, user).adoptMode(mode);
}

/** It takes the place of the user's agent of the same name. */
export function addAgent(state: ExchangeState, agent: Agent): void {
  const { agents } = state.accounts;
  if (agents.has(agent.address)) refuse(`agent ${agent.address}`, "it has a user already");
  addUser(state, agent.user);
  agents.register(agent, 0);
}
