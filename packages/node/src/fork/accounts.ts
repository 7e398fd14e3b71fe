// A user's answers as an account of a genesis.
import { type ExchangeState, type GenesisInput, type Market, perpNamed } from "@hl-replica/engine";
import type { Micros } from "@hl-replica/protocol";
import { microsOf, rounded, textOf, unitsOf, usdText } from "./amounts.ts";
import type * as answers from "./answers.ts";
import type { Gaps } from "./gaps.ts";
import type { Reserve } from "./lending.ts";
import { tokensOf } from "./tokens.ts";
import type { UserAnswers } from "./users.ts";

export type Account = GenesisInput["accounts"][number];
type Position = NonNullable<Account["positions"]>[number];

/** `listed` is a state that has the fork's markets and nothing else of it. */
export function accountOf(
  listed: ExchangeState,
  reserves: Reserve[],
  read: UserAnswers,
  gaps: Gaps,
): Account {
  const { user, mode } = read;
  const cash = new Map<string, string>();
  const positions: Position[] = [];
  for (const [dex, state] of read.states) {
    // What is not taken of the positions stays in the account at its value.
    let usd = microsOf(state.crossMarginSummary.accountValue);
    let hasCross = false;
    for (const held of state.assetPositions) {
      const market = perpNamed(listed, held.coin);
      const isCross = held.leverage.type === "cross";
      if (market?.dex.name === dex && !market.isDelisted) {
        positions.push(positionOf(market, held, gaps));
        if (isCross) usd -= microsOf(held.unrealizedPnl);
        hasCross ||= isCross && Number(held.szi) !== 0;
      } else {
        gaps.add(
          "positions in markets that are not traded are closed at their value",
          `${held.coin} of ${user}`,
        );
        if (!isCross) usd += isolatedUsd(held) + microsOf(held.unrealizedPnl);
      }
    }
    if (usd < 0 && !hasCross)
      gaps.add("debts without a position are left out", `${usdText(-usd)} of ${user}`);
    else if (usd !== 0) cash.set(dex, usdText(usd));
  }
  for (const [coin, { type, value: leverage }] of read.leverages) {
    positions.push({ coin, leverage, isolatedUsd: type === "isolated" ? "0" : undefined });
  }

  const usd = cash.get("") ?? "0";
  cash.delete("");
  return {
    user,
    usd,
    dexUsd: Object.fromEntries(cash),
    ...tokensOf(listed, reserves, read, gaps),
    mode,
    positions,
  };
}

/** The mark at which the answer has valued it. */
export function markOf(market: Market, { szi, positionValue }: answers.Position): string {
  const lots = Math.abs(unitsOf(szi, market.szDecimals));
  return textOf(lots === 0 ? 0 : Math.round(microsOf(positionValue) / lots), market.pxDecimals);
}

function positionOf(market: Market, held: answers.Position, gaps: Gaps): Position {
  const { coin, leverage, cumFunding: funding } = held;
  const exact = (text: string): string => usdText(microsOf(text));
  return {
    coin,
    szi: rounded(held.szi, market.szDecimals),
    entryNtl: usdText(entryNtl(held)),
    leverage: leverage.value,
    isolatedUsd: leverage.type === "isolated" ? usdText(isolatedUsd(held)) : undefined,
    marginTableId: heldTableId(market, held, gaps),
    cumFunding: funding && {
      allTime: exact(funding.allTime),
      sinceOpen: exact(funding.sinceOpen),
      sinceChange: exact(funding.sinceChange),
    },
  };
}

/** `entryPx` is rounded, and these two are not. */
function entryNtl({ szi, positionValue, unrealizedPnl }: answers.Position): Micros {
  return microsOf(positionValue) - Math.sign(Number(szi)) * microsOf(unrealizedPnl);
}

function isolatedUsd(held: answers.Position): Micros {
  return microsOf(held.leverage.rawUsd) + Math.sign(Number(held.szi)) * entryNtl(held);
}

/** A position keeps the table that it was opened under, of which an answer gives only the first tier. */
function heldTableId(
  { table, dex, coin }: Market,
  held: answers.Position,
  gaps: Gaps,
): number | undefined {
  const { maxLeverage = table.maxLeverage } = held;
  if (maxLeverage === table.maxLeverage) return undefined;
  const candidates = [dex.table(maxLeverage), ...dex.listedTables];
  const found = candidates.find((candidate) => candidate?.maxLeverage === maxLeverage);
  if (!found) gaps.add("positions whose margin table is not listed take their market's", coin);
  return found?.id;
}
