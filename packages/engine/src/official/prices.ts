import {
  type Address,
  MICROS_PER_USD,
  type Millis,
  mulDiv,
  type Px,
  pow10,
  SECOND,
} from "@hl-replica/protocol";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import type { Ema } from "../perps/prices/ema.ts";
import { isPx } from "../seed/faults.ts";
import * as seed from "../seed/index.ts";
import type { DexLayout, Job, Layout } from "./layout.ts";
import type { Ledger } from "./ledger.ts";
import { perpOf } from "./markets.ts";
import type { Fields, Part } from "./part.ts";

const MAX_VOTERS = 1000;
const VOTED_KINDS = { Spot: "spot", Mark: "mark", ExternalPerp: "external" } as const;
/** For a file that does not say when its prices were set: long enough ago for the next to come. */
const USUAL_PRICE_AGE: Millis = 3 * SECOND;

/** The validators' votes on one kind of price of one perp. */
export interface Poll {
  readonly asset: Part;
  readonly kind: (typeof VOTED_KINDS)[keyof typeof VOTED_KINDS];
  readonly median: Px | null;
  readonly votes: readonly (readonly [Address, { readonly px: Px; readonly time: Millis }])[];
}

/** They are read before there is a state, because they alone name the validators. */
export function readPolls({ dexes }: Layout, ledger: Ledger): Poll[] {
  const polls: Poll[] = [];
  ledger.attempt("priceVotes", () => {
    for (const [key, poll] of dexes[0]?.oracle("ror").fields()("ktm").entries() ?? []) {
      ledger.attempt("priceVotes", () => {
        const perp = key.fields()("p").present;
        if (perp) polls.push(readPoll(perp.pair(), poll.fields()));
      });
    }
  });
  return polls;
}

function readPoll([asset, kind]: [Part, Part], poll: Fields): Poll {
  const votes = [...poll("v").entries()].map(([validator, part]) => {
    const vote = part.fields();
    return [validator.address(), { px: pxOf(vote("v")), time: vote("t").time() }] as const;
  });
  const median = poll("m").isAbsent ? null : pxOf(poll("m"));
  return { asset, kind: kind.oneOf(VOTED_KINDS), median, votes };
}

export function votersIn(polls: readonly Poll[]): Address[] {
  const voters = new Set(polls.flatMap(({ votes }) => votes.map(([validator]) => validator)));
  return [...voters].sort().slice(0, MAX_VOTERS);
}

export function importPrices({ file, state, ledger }: Job, polls: readonly Poll[]): void {
  const { perps } = state;
  for (const dex of state.dexes.all) {
    const layout = file.dexes[dex.index];
    if (!layout) continue;
    dex.lastPriceAction = importMarks(ledger, dex, layout) ?? state.time - USUAL_PRICE_AGE;
    dex.lastPriceUpdate = dex.lastPriceAction;
    importAverages(ledger, dex, layout.oracle);
  }
  for (const { asset, kind, median, votes } of polls) {
    ledger.take("priceVotes", () => {
      const price = perpOf(perps, asset).feed[kind];
      price.median = median;
      for (const [validator, vote] of votes) price.votes.set(validator, vote);
    });
  }
  ledger.attempt("submittedPrices", () => importSubmitted(perps, file.exchange("msc")));
  const hype = perps.marketOf("HYPE");
  if (hype) state.nativePx = mulDiv(hype.oraclePx, MICROS_PER_USD, pow10(hype.pxDecimals));
}

/** Gives the time of the newest mark. */
function importMarks(ledger: Ledger, dex: Perps, { oracle }: DexLayout): Millis | null {
  const rows = oracle("pxs2", "pxs").items();
  let newest: Millis | null = null;
  for (const market of dex.markets) {
    const row = rows.next();
    ledger.take("prices", () => {
      const time = importMark(market, row.done ? oracle("pxs2", "pxs") : row.value, !row.done);
      if (time !== null) newest = Math.max(newest ?? 0, time);
    });
  }
  return newest;
}

/** The slots are the oracle, the mark and the external perp price. */
function importMark(market: Market, row: Part, exists: boolean): Millis | null {
  const [oracle, mark = oracle] = exists ? [...row.items()].map((slot) => slot.fields()) : [];
  if (!oracle || !mark) throw row.fault(`${market.coin}: it has no price`);
  const time = mark("u").present?.time() ?? null;
  seed.setPrices(market, { oraclePx: oracle("p", "px").uint(), markPx: mark("p", "px").uint() });
  return time;
}

function importAverages(ledger: Ledger, dex: Perps, oracle: Fields): void {
  ledger.attempt("priceAverages", () => {
    const lists = { basis: oracle("msoe").fields()("e"), local: oracle("lmpe") };
    for (const kind of ["basis", "local"] as const) {
      for (const [asset, ema] of lists[kind].entries()) {
        ledger.take("priceAverages", () => {
          perpOf(dex, asset).feed[kind] = readEma(ema.fields());
        });
      }
    }
  });
}

function readEma(ema: Fields): Ema {
  return {
    numerator: ema("num").double(),
    denominator: ema("denom").double(),
    samples: ema("n_samples").uint(),
    time: ema("last_sample_time").present?.time() ?? 0,
  };
}

/** The last price action's oracles, then its marks. They stand in while no other comes. */
function importSubmitted(perps: Perps, misc: Part): void {
  const [oracles, marks] = misc.fields()("mou").fields()("u").items();
  for (const [name, list] of Object.entries({ oraclePx: oracles, markPx: marks })) {
    for (const [asset, px] of list?.entries() ?? []) {
      const { feed } = perpOf(perps, asset);
      feed.submitted = { ...feed.submitted, [name]: pxOf(px) };
    }
  }
}

/** After positions and orders: a halted perp that has neither has been delisted. */
export function importHalts({ file, state, ledger }: Job): void {
  for (const dex of state.dexes.all) {
    ledger.attempt("halts", () => {
      for (const asset of file.dexes[dex.index]?.clearinghouse("halted_assets").items() ?? []) {
        ledger.take("halts", () => halt(perpOf(dex, asset)));
      }
    });
  }
  ledger.attempt("postOnlyPeriod", () => {
    const { settings } = state.governance;
    settings.postOnlyUntilTime = file.exchange("post_only_until_time").present?.time() ?? 0;
    settings.postOnlyUntilHeight = file.exchange("post_only_until_height").uint();
  });
}

function halt(market: Market): void {
  market.isHalted = true;
  market.isDelisted = market.openInterest + market.book.orderCount + market.waiting.size === 0;
  market.isHaltedByVote = !market.isDelisted;
}

function pxOf(part: Part): Px {
  const px = part.uint();
  if (!isPx(px)) throw part.fault(`${px} units is no price`);
  return px;
}
