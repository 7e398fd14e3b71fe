// A user's spot balances and loans as those of a genesis.
import type { ExchangeState, GenesisInput } from "@hl-replica/engine";
import { least, MAX_WEI, notNegative, roundUnits, type Wei } from "@hl-replica/protocol";
import { microsOf, textOf } from "./amounts.ts";
import type { Gaps } from "./gaps.ts";
import type { UserAnswers } from "./users.ts";

export type Token = ExchangeState["spot"]["usdc"];
type Amounts = Record<string, string>;
type Reserves = NonNullable<GenesisInput["reserves"]>;

const WEI_PER_MICRO = 100n;

/** A name alone means the first token to have had it. */
export function labelOf({ spot }: ExchangeState, token: Token): string {
  return spot.tokenCalled(token.name) === token
    ? token.name
    : `${token.name}:${token.terms.tokenId}`;
}

export function tokensOf(
  listed: ExchangeState,
  reserves: Reserves,
  read: UserAnswers,
  gaps: Gaps,
): Record<"tokens" | "tokenCosts" | "supplied" | "borrowed", Amounts> {
  const { supplied, borrowed } = loansOf(listed, reserves, read, gaps);
  const totals = new Map<Token, Wei>();
  const costs = new Map<Token, Wei>();
  for (const { coin, token: index, total, entryNtl } of read.spot?.balances ?? []) {
    const token =
      index === undefined ? listed.spot.tokenCalled(coin) : listed.spot.tokens.get(index);
    const subject = `${coin} of ${read.user}`;
    if (token?.name !== coin) {
      if (Number(total) !== 0) gaps.add("outcome shares and unlisted tokens are left out", subject);
      continue;
    }
    // Under portfolio margin a total is net of loans.
    const lent = (supplied.get(token) ?? 0n) - (borrowed.get(token) ?? 0n);
    const elsewhere = inDexes(listed, read, token) + (read.mode === "portfolioMargin" ? lent : 0n);
    const wei = roundUnits(total, token.weiDecimals) - elsewhere;
    if (wei < 0n)
      gaps.add(
        "shared balances that are below what their dexes and loans hold count as that",
        subject,
      );
    totals.set(token, wei);
    costs.set(token, roundUnits(entryNtl, listed.spot.usdc.weiDecimals));
  }

  const written = (amounts: Map<Token, Wei>, unit?: Token): Amounts =>
    Object.fromEntries(
      [...amounts].map(([token, wei]) => [
        labelOf(listed, token),
        textOf(least(notNegative(wei), MAX_WEI), (unit ?? token).weiDecimals),
      ]),
    );
  const tokenCosts = written(costs, listed.spot.usdc);
  return {
    tokens: written(totals),
    tokenCosts,
    supplied: written(supplied),
    borrowed: written(borrowed),
  };
}

function loansOf(
  listed: ExchangeState,
  reserves: Reserves,
  { user, loans }: UserAnswers,
  gaps: Gaps,
): Record<"supplied" | "borrowed", Map<Token, Wei>> {
  const taken = { supplied: new Map<Token, Wei>(), borrowed: new Map<Token, Wei>() };
  for (const [index, loan] of loans) {
    const token = listed.spot.tokens.get(index);
    const reserve = token && reserves.find((terms) => terms.token === labelOf(listed, token));
    if (!token || !reserve || (reserve.ltv && Number(loan.borrowed) > 0)) {
      gaps.add(
        "loans without a fitting reserve are left out",
        `${token?.name ?? index} of ${user}`,
      );
      continue;
    }
    for (const side of ["supplied", "borrowed"] as const) {
      const wei = roundUnits(loan[side], token.weiDecimals);
      if (wei > 0n) taken[side].set(token, wei);
    }
  }
  return taken;
}

/** A unified account's spot total includes what it has in every dex. */
function inDexes({ dexes }: ExchangeState, { mode, states }: UserAnswers, token: Token): Wei {
  if (mode !== "unifiedAccount" && mode !== "portfolioMargin") return 0n;
  let micros = 0;
  for (const [dex, { marginSummary }] of states) {
    if (dexes.named(dex)?.collateral === token) micros += microsOf(marginSummary.accountValue);
  }
  return BigInt(micros) * WEI_PER_MICRO;
}
