// Why a price or a size was refused, and what would have passed.
import {
  BATCH_ERRORS,
  type ExchangeState,
  MAX_PX,
  marketAt,
  orderRejectionText,
  perpNamed,
  type Rules,
  type TradedMarket,
} from "@hl-replica/engine";
import {
  formatExact,
  MICROS_PER_USD,
  type Px,
  parseUnits,
  roundToTick,
  tickAt,
} from "@hl-replica/protocol";

/** What an order or a TWAP asks for. */
export interface Terms {
  readonly asset: number;
  readonly isBuy: boolean;
  readonly sz: string;
  readonly px?: string | undefined;
  readonly trigger?: { readonly triggerPx: string; readonly isMarket: boolean } | undefined;
}

interface Case extends Terms {
  readonly market: TradedMarket;
  readonly state: ExchangeState;
  readonly rules: Rules;
}

/** Null if this order is not at fault, as when one error stands for a whole batch. */
type Hint = (order: Case) => string | null;

/** The start of a refusal, up to its first detail. */
const opening = (text: string): string => text.replace(/\d.*/, "");

const HINTS: readonly (readonly [string, Hint])[] = [
  [
    BATCH_ERRORS.invalidPrice,
    ({ market, px }) => (px ? (unreadablePx(market, px) ?? outOfBounds(market, px)) : null),
  ],
  [BATCH_ERRORS.offTick, ({ market, px }) => (px ? offTick(market, px) : null)],
  [orderRejectionText("badTriggerPxRejected", ""), badTriggerPx],
  [BATCH_ERRORS.invalidSize, invalidSize],
  [BATCH_ERRORS.zeroSize, zeroSize],
  [opening(BATCH_ERRORS.outsideBand(0)), outsideBand],
  [orderRejectionText("oracleRejected", ""), throughOracle],
  [opening(orderRejectionText("minTradeNtlRejected", "0")), belowMinimum],
];

export function hasOrderHint(error: string): boolean {
  return HINTS.some(([text]) => error.includes(text));
}

export function explainOrder(
  state: ExchangeState,
  rules: Rules,
  terms: Terms,
  error: string,
): string | null {
  const market = marketAt(state, terms.asset);
  const [, hint] = HINTS.find(([text]) => error.includes(text)) ?? [];
  return market && hint ? hint({ ...terms, market, state, rules }) : null;
}

function unreadablePx(market: TradedMarket, text: string): string | null {
  const { coin, pxDecimals, szDecimals, ntlDecimals } = market;
  const px = parseUnits(text, pxDecimals);
  if (px === 0)
    return "A price must be above zero. A market order is an IOC with a price well through the book.";
  const below = cutOff(text, pxDecimals);
  if (below === null || below > MAX_PX) {
    return `${text} is above the highest price of ${coin}, ${pxText(market, MAX_PX)}.`;
  }
  if (px !== "tooPrecise") return null;
  const rule = `A price of ${coin} has at most ${counted(pxDecimals, "decimal")}: ${ntlDecimals} less its szDecimals of ${szDecimals}.`;
  return `${text} has too many decimals. ${rule} ${nearestPxs(market, below)}`;
}

function outOfBounds(market: TradedMarket, text: string): string | null {
  const { pxBounds, coin } = market;
  const px = cutOff(text, market.pxDecimals);
  if (!pxBounds || px === null || (px >= pxBounds.min && px <= pxBounds.max)) return null;
  return `${text} is out of bounds. A price of ${coin} lies from ${pxText(market, pxBounds.min)} to ${pxText(market, pxBounds.max)}.`;
}

function offTick(market: TradedMarket, text: string): string | null {
  const px = cutOff(text, market.pxDecimals);
  if (px === null || onGrid(market, px, "down") === px) return null;
  const cause =
    px % tickAt(px, market) === 0
      ? `is not a multiple of ${pxText(market, market.finestTick)}, the tick of ${market.coin}`
      : "has more than five significant figures, which only a whole number may have";
  return `${text} ${cause}. ${nearestPxs(market, px)}`;
}

function badTriggerPx({ market, trigger }: Case): string | null {
  if (!trigger) return null;
  const cause = unreadablePx(market, trigger.triggerPx) ?? offTick(market, trigger.triggerPx);
  return cause && `triggerPx follows the rules of a price. ${cause}`;
}

function invalidSize({ market, sz }: Case): string | null {
  const { coin, szDecimals } = market;
  if (typeof parseUnits(sz, szDecimals) === "number") return null;
  const below = cutOff(sz, szDecimals);
  if (below === null) return `${sz} is more ${coin} than can be counted.`;
  const sizes = [below, below + 1].filter((lots) => lots > 0).map((lots) => szText(market, lots));
  return `${sz} has too many decimals. A size of ${coin} has at most ${szDecimals}, its szDecimals. ${nearest("size", sizes)}`;
}

function zeroSize({ market, sz }: Case): string | null {
  if (sz !== "0") return null;
  return `Only a position TP/SL may have a size of 0. Sizes of ${market.coin} go in steps of ${szText(market, 1)}, and a smaller one may have been rounded down.`;
}

function outsideBand({ market, state, rules, px: text, trigger }: Case): string | null {
  const px = text ? cutOff(text, market.pxDecimals) : null;
  const reference = trigger ? cutOff(trigger.triggerPx, market.pxDecimals) : market.markPx;
  if (px === null || !reference || trigger?.isMarket || market.pxBounds) return null;
  const ratio =
    100 / (100 - (state.governance.settings.priceBandPercent ?? rules.priceBandPercent));
  if (px * ratio >= reference && px <= reference * ratio) return null;
  const lowest = pxText(market, onGrid(market, Math.ceil(reference / ratio), "up"));
  const highest = pxText(market, onGrid(market, Math.floor(reference * ratio), "down"));
  const anchor = trigger ? "its trigger price" : `the mark of ${market.coin}`;
  return `${text} is too far from ${anchor}, ${pxText(market, reference)}. Prices from ${lowest} to ${highest} pass.`;
}

function throughOracle({ market: { coin }, state, px, isBuy }: Case): string | null {
  const market = perpNamed(state, coin);
  if (!market) return null;
  const { oraclePx, limits } = market;
  const reach = Math.floor(oraclePx * limits.oracleDistance);
  const limit = isBuy
    ? `highest bid is ${pxText(market, onGrid(market, oraclePx + reach, "down"))}`
    : `lowest ask is ${pxText(market, onGrid(market, oraclePx - reach, "up"))}`;
  return `${px} is too far through the oracle of ${coin}, ${pxText(market, oraclePx)}. With its maxOracleDistance of ${limits.oracleDistance}, the ${limit}.`;
}

function belowMinimum({ market, rules, sz, px: text, isBuy }: Case): string | null {
  const px = text ? cutOff(text, market.pxDecimals) : null;
  const lots = cutOff(sz, market.szDecimals);
  if (px === null || lots === null) return null;
  const crossed = market.book.crossedLevel(isBuy, px)?.px;
  const valuedAt = crossed ?? Math.max(px, market.markPx);
  const basis = crossed
    ? "the best price that it meets"
    : valuedAt === px
      ? "its price"
      : "the mark";
  const least = Math.ceil(((rules.minOrderValue / MICROS_PER_USD) * market.ntlPerUsd) / valuedAt);
  // The book can have moved since, within the same block.
  if (lots >= least) return null;
  const value = formatExact(lots * valuedAt, market.ntlDecimals);
  return `${sz} ${market.coin} is worth ${value} at ${basis}, ${pxText(market, valuedAt)}. The least size there is ${szText(market, least)}.`;
}

/** Drops the decimals that are too many. Null if the rest is too large. */
function cutOff(text: string, decimals: number): number | null {
  const [whole, fraction = ""] = text.split(".");
  const units = parseUnits(`${whole}.${fraction.slice(0, decimals)}`, decimals);
  return typeof units === "number" ? units : null;
}

function onGrid(market: TradedMarket, px: Px, way: "down" | "up"): Px {
  const { finestTick } = market;
  const steps = way === "up" ? Math.ceil(px / finestTick) : Math.floor(px / finestTick);
  return roundToTick(Math.max(1, steps) * finestTick, market, way);
}

/** For a price that is not valid, and lies from `below` up to the next unit. */
function nearestPxs(market: TradedMarket, below: Px): string {
  const { min, max } = market.pxBounds ?? { min: 1, max: MAX_PX };
  const neighbours = [onGrid(market, below, "down"), onGrid(market, below + 1, "up")];
  const pxs = new Set(neighbours.map((px) => Math.min(Math.max(px, min), max)));
  return nearest(
    "price",
    [...pxs].map((px) => pxText(market, px)),
  );
}

function nearest(noun: string, values: readonly string[]): string {
  return `The nearest valid ${noun}${values.length > 1 ? "s are" : " is"} ${values.join(" and ")}.`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function pxText({ pxDecimals }: TradedMarket, px: Px): string {
  return formatExact(px, pxDecimals);
}

function szText({ szDecimals }: TradedMarket, lots: number): string {
  return formatExact(lots, szDecimals);
}
