// Who lives on a fork besides the named users: the devnet's usual accounts, and each user's agent.
import type { ExchangeState, GenesisInput } from "@hl-replica/engine";
import {
  type Address,
  derivedId,
  fromHex,
  type Hex,
  privateKeyAddress,
} from "@hl-replica/protocol";
import { builtInGenesis } from "../devnet/default-genesis.ts";
import type { Account } from "./accounts.ts";
import type { Gaps } from "./gaps.ts";

/** Above it, ten accounts' million tokens each would exceed 2^64 wei. */
const MAX_FUNDED_DECIMALS = 11;

/** Anyone can derive it, as anyone can the test accounts'. It is an agent on forks only. */
export function agentKeyOf(user: Address): Hex {
  return derivedId(`fork agent ${user}`, 32);
}

/** A named user takes the place of whoever has that address on a devnet. */
export function withResidents(
  listed: ExchangeState,
  named: readonly Account[],
  gaps: Gaps,
): Pick<GenesisInput, "accounts" | "backstop" | "protocolVault"> {
  const { accounts: testAccounts, backstop, protocolVault: vault } = builtInGenesis(4);
  const isNamed = (address: Address): boolean => named.some(({ user }) => user === address);
  const canFund = ([name]: [string, string]): boolean =>
    (listed.spot.tokenCalled(name)?.weiDecimals ?? Number.POSITIVE_INFINITY) <= MAX_FUNDED_DECIMALS;

  const users = named.map((account): Account => {
    const address = privateKeyAddress(fromHex(agentKeyOf(account.user)));
    const { evm, undelegatedHype } = testAccounts.find(({ user }) => user === account.user) ?? {};
    return { ...account, evm, undelegatedHype, agents: [{ address, name: "fork" }] };
  });
  const testers = testAccounts.map((account) => {
    return {
      ...account,
      tokens: Object.fromEntries(Object.entries(account.tokens ?? {}).filter(canFund)),
    };
  });
  const liquidators = listed.dexes.all.flatMap(({ name, backstop: user, markets }): Account[] => {
    const isNeeded = name !== "" && markets.length > 0;
    return user && backstop && isNeeded
      ? [{ user, usd: "0", dexUsd: { [name]: backstop.usd } }]
      : [];
  });

  const taken = [vault?.user, backstop?.user].filter((address) => address && isNamed(address));
  for (const address of taken)
    gaps.add("the protocol vault and backstop give way to named users", `${address}`);
  const children = vault?.children?.filter((child) => !isNamed(child));
  return {
    accounts: [...users, ...[...testers, ...liquidators].filter(({ user }) => !isNamed(user))],
    backstop: backstop && !isNamed(backstop.user) ? backstop : null,
    protocolVault: vault && !isNamed(vault.user) ? { ...vault, children } : null,
  };
}
