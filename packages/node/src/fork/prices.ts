// The marks that a fork learns after its listings.
import { type ExchangeState, marketNamed, perpNamed } from "@hl-replica/engine";
import { USD_DECIMALS, ZERO_ADDRESS } from "@hl-replica/protocol";
import { markOf } from "./accounts.ts";
import { priceText, textOf, unitsOf } from "./amounts.ts";
import * as answers from "./answers.ts";
import { type Listings, NO_PRICE, type Source } from "./markets.ts";
import { byKey, type UserAnswers } from "./users.ts";

/**
 * A held market takes the mark of its first holder's answer, so that the account is worth what
 * that answer said. One that still has no price takes what else the endpoint can tell.
 */
export async function settlePrices(
  { endpoint, gaps }: Source,
  listings: Listings,
  listed: ExchangeState,
  users: readonly UserAnswers[],
  books: ReadonlyMap<string, answers.L2Book>,
): Promise<void> {
  const { unpriced } = listings;
  const all = [...listings.perps, ...listings.dexes.flatMap(({ perps }) => perps)];
  const perps = new Map(all.map((perp) => [perp.name, perp]));
  const setMark = (coin: string, text: string | undefined): void => {
    const perp = perps.get(coin);
    const px = perp && priceText(text, USD_DECIMALS - perp.szDecimals);
    if (!px) return;
    perp.px = px;
    unpriced.delete(coin);
  };
  const traded = (): string[] => [...unpriced].filter((coin) => !perps.get(coin)?.isDelisted);

  const held = users.flatMap(({ states }) =>
    [...states.values()].flatMap((state) => state.assetPositions),
  );
  for (const position of held.reverse()) {
    const market = perpNamed(listed, position.coin);
    if (market) setMark(market.coin, markOf(market, position));
  }
  // The official node's own server has this request, and none that lists prices.
  const asked = await byKey(traded(), (coin) =>
    endpoint.ask({ type: "activeAssetData", user: ZERO_ADDRESS, coin }, answers.activeAssetData),
  );
  for (const coin of traded()) setMark(coin, asked.get(coin)?.markPx ?? midOf(listed, coin, books));
  for (const coin of traded())
    gaps.add(`perps without a price stand at ${NO_PRICE} until setOracle`, coin);

  for (const pair of listings.spot?.spotPairs ?? []) {
    const { pxDecimals = 0 } = marketNamed(listed, pair.name) ?? {};
    pair.px ??= priceText(midOf(listed, pair.name, books), pxDecimals);
    if (pair.px === null) gaps.add("spot pairs without a price have their default", pair.name);
  }
}

/** The perp's oracle, or else the spot mark. */
export function hypePxOf(
  { perps, spot, unpriced }: Listings,
  listed: ExchangeState,
): string | null {
  const perp = unpriced.has("HYPE") ? undefined : perps.find(({ name }) => name === "HYPE");
  const pair = spot?.spotPairs.find(({ name }) => name === listed.spot.hype.usdcPair?.coin);
  return priceText(perp?.oraclePx ?? perp?.px ?? pair?.px, USD_DECIMALS);
}

function midOf(
  listed: ExchangeState,
  coin: string,
  books: ReadonlyMap<string, answers.L2Book>,
): string | undefined {
  const { pxDecimals = 0 } = marketNamed(listed, coin) ?? {};
  const [bid, ask] = books.get(coin)?.levels.map(([best]) => best?.px) ?? [];
  if (!bid || !ask) return undefined;
  return textOf(Math.floor((unitsOf(bid, pxDecimals) + unitsOf(ask, pxDecimals)) / 2), pxDecimals);
}
