import type { Address } from "@hl-replica/protocol";
import * as answers from "./answers.ts";
import type { Endpoint } from "./endpoint.ts";

interface Loan {
  readonly supplied: string;
  readonly borrowed: string;
}

/** What an endpoint has said of one user. */
export interface UserAnswers {
  readonly user: Address;
  /** By dex. */
  readonly states: ReadonlyMap<string, answers.ClearinghouseState>;
  readonly spot: answers.SpotState | null;
  readonly mode: answers.Mode;
  /** By token index. */
  readonly loans: ReadonlyMap<number, Loan>;
  readonly orders: answers.OpenOrders;
  /** By coin, where the user has orders and no position. */
  readonly leverages: ReadonlyMap<string, answers.Leverage>;
}

/** The light requests, which hold the money, go first and together, so that they agree best. */
export async function readUser(
  endpoint: Endpoint,
  user: Address,
  dexes: readonly string[],
  isPerp: (coin: string) => boolean,
): Promise<UserAnswers> {
  const inDex = (name: string): { user: Address; dex?: string } =>
    name ? { user, dex: name } : { user };
  const [spot, states, orderLists, stated] = await Promise.all([
    endpoint.ask({ type: "spotClearinghouseState", user }, answers.spotClearinghouseState),
    byKey(dexes, (dex) =>
      endpoint.ask({ type: "clearinghouseState", ...inDex(dex) }, answers.clearinghouseState),
    ),
    byKey(dexes, async (dex) => {
      const full = await endpoint.ask(
        { type: "frontendOpenOrders", ...inDex(dex) },
        answers.openOrders,
      );
      return full ?? endpoint.ask({ type: "openOrders", ...inDex(dex) }, answers.openOrders);
    }),
    endpoint.ask({ type: "userAbstraction", user }, answers.userAbstraction),
  ]);

  const orders = [...orderLists.values()].flat();
  const held = new Set(
    [...states.values()].flatMap((state) => state.assetPositions.map(({ coin }) => coin)),
  );
  const flat = new Set(
    orders.map(({ coin }) => coin).filter((coin) => isPerp(coin) && !held.has(coin)),
  );
  const leverages = await byKey([...flat], async (coin) => {
    const data = await endpoint.ask(
      { type: "activeAssetData", user, coin },
      answers.activeAssetData,
    );
    return data?.leverage ?? null;
  });
  const mode = stated ?? modeShownBy(spot);
  const all = mode === "portfolioMargin" ? loansShownBy(spot) : await readLoans(endpoint, user);
  const loans = new Map(
    all.filter(([, loan]) => Number(loan.supplied) + Number(loan.borrowed) > 0),
  );
  return { user, states, spot, mode, loans, orders, leverages };
}

async function readLoans(endpoint: Endpoint, user: Address): Promise<[number, Loan][]> {
  const read = await endpoint.ask(
    { type: "borrowLendUserState", user },
    answers.borrowLendUserState,
  );
  return (read?.tokenToState ?? []).map(([token, { supply, borrow }]) => [
    token,
    { supplied: supply.value, borrowed: borrow.value },
  ]);
}

/** They are part of its totals, so they must be of the same moment. */
function loansShownBy(spot: answers.SpotState | null): [number, Loan][] {
  return (spot?.balances ?? []).flatMap((balance) =>
    balance.token === undefined ? [] : [[balance.token, balance]],
  );
}

/** Asks for all at once, and leaves out those without an answer. */
export async function byKey<Answer>(
  keys: readonly string[],
  ask: (key: string) => Promise<Answer | null>,
): Promise<Map<string, Answer>> {
  const entries = await Promise.all(keys.map(async (key) => ({ key, answer: await ask(key) })));
  return new Map(entries.flatMap(({ key, answer }) => (answer === null ? [] : [[key, answer]])));
}

function modeShownBy(spot: answers.SpotState | null): answers.Mode {
  if (spot?.portfolioMarginEnabled) return "portfolioMargin";
  return spot?.tokenToAvailableAfterMaintenance ? "unifiedAccount" : "default";
}
