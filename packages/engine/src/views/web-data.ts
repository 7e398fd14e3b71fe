// The bundles that mainnet's own frontend asks for, and the parts that only they show.
import { type Address, formatDouble, formatUnits, type TwapView } from "@hl-replica/protocol";
import { allMarkets, perpAt } from "../markets.ts";
import { twapView } from "../orders/twaps.ts";
import type { Perps } from "../perps/perps.ts";
import type { ExchangeState } from "../state.ts";
import { vaultEquity } from "./account-value.ts";
import { userDexAbstraction } from "./accounts.ts";
import { assetCtxs, perpsAtOpenInterestCap } from "./asset-ctxs.ts";
import { clearinghouseState } from "./clearinghouse-state.ts";
import { meta } from "./meta.ts";
import { userOrders } from "./open-orders.ts";
import { spotClearinghouseState } from "./spot-balances.ts";
import { spotAssetCtxs } from "./spot-tokens.ts";
import { leadingVaults } from "./vaults.ts";

/** `cumLedger` is the user's net deposits, which only history knows. */
export function webData2(state: ExchangeState, user: Address, cumLedger: string): object {
  const profile = state.accounts.peek(user);
  const { agentAddress, agentValidUntil, serverTime, isVault } = userState(state, user, cumLedger);
  const hasSpot = profile.balances().length > 0 || profile.isUnified;
  return {
    clearinghouseState: clearinghouseState(state, user),
    leadingVaults: leadingVaults(state, user),
    totalVaultEquity: formatDouble(vaultEquity(state, user)),
    openOrders: userOrders(state, user),
    agentAddress,
    agentValidUntil,
    cumLedger,
    meta: meta(state.perps),
    assetCtxs: assetCtxs(state),
    serverTime,
    isVault,
    user,
    twapStates: twapStates(state, user, state.perps),
    spotState: hasSpot ? spotClearinghouseState(state, user) : undefined,
    spotAssetCtxs: spotAssetCtxs(state),
    optOutOfSpotDusting: profile.keepsDust || undefined,
    perpsAtOpenInterestCap: unlessEmpty(perpsAtOpenInterestCap(state)),
  };
}

export function webData3(state: ExchangeState, user: Address, cumLedger: string): object {
  const { mode, keepsDust } = state.accounts.peek(user);
  return {
    userState: {
      ...userState(state, user, cumLedger),
      optOutOfSpotDusting: keepsDust || undefined,
      dexAbstractionEnabled: userDexAbstraction(state, user) ?? undefined,
      abstraction: mode === "default" || mode === "dexAbstraction" ? undefined : mode,
    },
    perpDexStates: state.dexes.all.map((dex) => ({
      totalVaultEquity: formatDouble(dex.index === 0 ? vaultEquity(state, user) : 0),
      perpsAtOpenInterestCap: unlessEmpty(perpsAtOpenInterestCap(state, dex)),
      leadingVaults: dex.index === 0 ? unlessEmpty(leadingVaults(state, user)) : undefined,
    })),
  };
}

/** Those in spot markets come with the main dex. */
export function twapStates(state: ExchangeState, user: Address, dex: Perps): [number, TwapView][] {
  return state.twaps
    .of(user)
    .filter(({ position }) => (perpAt(state, position.market.asset)?.dex ?? state.perps) === dex)
    .map((twap) => [twap.id, twapView(twap)]);
}

export interface FastCtx {
  readonly markPx: string;
  readonly midPx: string | null;
}

export function fastAssetCtxs(state: ExchangeState): Map<string, FastCtx> {
  const entries = allMarkets(state).map(({ coin, markPx, book, pxDecimals }) => {
    const midPx = book.midPx === null ? null : formatUnits(book.midPx, pxDecimals);
    return [coin, { markPx: formatUnits(markPx, pxDecimals), midPx }] as const;
  });
  return new Map(entries);
}

interface UserState {
  agentAddress: Address | null;
  agentValidUntil: number | null;
  cumLedger: string;
  serverTime: number;
  isVault: boolean;
  user: Address;
}

function userState(state: ExchangeState, user: Address, cumLedger: string): UserState {
  const agent = state.accounts.agents.of(user, state.time).find(({ name }) => name === "");
  return {
    agentAddress: agent?.address ?? null,
    agentValidUntil: agent?.validUntil ?? null,
    cumLedger,
    serverTime: state.time,
    isVault: state.vaults.byAddress.has(user),
    user,
  };
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
