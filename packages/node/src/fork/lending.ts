// The users' loans, and reserves that can hold them.
import type { ExchangeState, GenesisInput } from "@hl-replica/engine";
import { roundUnits, sumWei, type Wei } from "@hl-replica/protocol";
import { builtInGenesis } from "../devnet/default-genesis.ts";
import { textOf } from "./amounts.ts";
import * as answers from "./answers.ts";
import type { Endpoint } from "./endpoint.ts";
import { labelOf, type Token } from "./tokens.ts";
import type { UserAnswers } from "./users.ts";

export type Reserve = NonNullable<GenesisInput["reserves"]>[number];

const MAX_LTV = 0.9;
/** Above it, the caps would exceed 2^64 wei. */
const MAX_WEI_DECIMALS = 10;

/**
 * The built-in reserves, and those of the endpoint if a user can draw on them. No answer gives caps,
 * so a further one has those of the built-in reserve of its kind.
 */
export async function readReserves(
  endpoint: Endpoint,
  listed: ExchangeState,
  users: readonly UserAnswers[],
): Promise<Reserve[]> {
  const isNeeded = users.some(({ mode, loans }) => mode === "portfolioMargin" || loans.size > 0);
  const request = { type: "allBorrowLendReserveStates" };
  const read = isNeeded ? await endpoint.ask(request, answers.reserveStates) : null;
  const builtIn = builtInGenesis(4).reserves ?? [];
  const reserves = new Map(builtIn.map((reserve) => [reserve.token, reserve]));

  for (const [index, state] of read ?? []) {
    const token = listed.spot.tokens.get(index);
    const ltv = Math.min(Number(state.ltv), MAX_LTV);
    const model = builtIn.find((reserve) => Boolean(reserve.ltv) === ltv > 0);
    if (!token || !model || !canHaveReserve(listed, token)) continue;
    const price = ltv > 0 ? { ltv: ltv.toFixed(8), perp: perpFor(listed, token) } : {};
    reserves.set(token.name, { ...model, token: token.name, ...price });
  }
  return [...reserves.values()].map((reserve) => withRoomForDebts(listed, reserve, users));
}

function canHaveReserve(listed: ExchangeState, token: Token): boolean {
  const hasPlainName = /^\w+$/.test(labelOf(listed, token));
  return hasPlainName && token.weiDecimals <= MAX_WEI_DECIMALS;
}

/** So that `setOracle` moves it. A bridged token has its perp's name after a U, as UBTC has. */
function perpFor({ perps, spot }: ExchangeState, token: Token): string | null {
  if (token === spot.hype) return null;
  const names = [token.name, token.name.replace(/^U/, "")];
  return names.find((name) => perps.marketOf(name)?.isDelisted === false) ?? null;
}

function withRoomForDebts(
  { spot }: ExchangeState,
  reserve: Reserve,
  users: readonly UserAnswers[],
): Reserve {
  const token = spot.tokenCalled(reserve.token);
  if (!token || reserve.ltv) return reserve;
  const weiOf = (text = "0"): Wei => roundUnits(text, token.weiDecimals);
  const debts = sumWei(users, ({ loans }) => weiOf(loans.get(token.index)?.borrowed));
  return { ...reserve, supplied: textOf(weiOf(reserve.supplied) + debts, token.weiDecimals) };
}
