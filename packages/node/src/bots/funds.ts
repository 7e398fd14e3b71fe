// Whatever a bot has lost, to users or in fees, `fund` gives back once it is down to half its float.
import type { Key } from "@hl-replica/consensus";
import type { ExchangeState, Perps, SpotMarket } from "@hl-replica/engine";
import { MICROS_PER_USD } from "@hl-replica/protocol";
import { CREW, TAKERS } from "./crew.ts";
import type { Job, Step } from "./hands.ts";
import type { Venue } from "./venues.ts";
import type { Walk } from "./walk.ts";

/** In dollars, of each collateral. A market's depth scales that of its token. */
const MAKER_FLOAT = 40_000_000;
const TAKER_FLOAT = 1_000_000;
/** Each dollar of volume allows one request under the address limit. */
const VOLUME = 10_000_000_000;

type Token = SpotMarket["base"];

export function fundingJobs(state: ExchangeState, venues: readonly Venue[], walk: Walk): Job[] {
  const jobs = new Map<string, Job>();
  const add = (bot: Key, what: string, steps: Step[]): void => {
    const name = `${what} for ${bot.address}`;
    if (steps.length > 0) jobs.set(name, { name, steps });
  };
  for (const bot of CREW) add(bot, "volume", volume(state, bot));
  for (const venue of venues) {
    const { market, maker, temper } = venue;
    for (const bot of [maker, ...TAKERS]) {
      const float = bot === maker ? MAKER_FLOAT : TAKER_FLOAT;
      if (market.kind === "perp") {
        add(bot, `margin in dex ${market.dex.index}`, margin(state, bot, market.dex, float));
      } else {
        const amount = (float * temper.depth) / walk.priceOf(venue);
        add(bot, market.base.name, baseTokens(state, bot, market, amount));
        add(bot, "USDC", tokens(bot, market.quote, lacking(state, bot, market.quote, float)));
      }
    }
  }
  return [...jobs.values()];
}

function volume({ accounts, fees }: ExchangeState, { address: user }: Key): Step[] {
  if (!accounts.hasRateLimits || fees.volumeOf(user) >= 100 * VOLUME) return [];
  return [{ control: { type: "fund", user, volume: `${VOLUME}` } }];
}

function margin({ perps }: ExchangeState, by: Key, dex: Perps, float: number): Step[] {
  const user = by.address;
  const missing = shortfall((dex.accounts.get(user)?.crossValue ?? 0) / MICROS_PER_USD, float);
  if (missing === 0) return [];
  const amount = `${missing}`;
  const funded: Step = { control: { type: "fund", user, usd: amount } };
  if (dex === perps) return [funded];
  const route = {
    destination: user,
    sourceDex: "",
    destinationDex: dex.name,
    fromSubAccount: "" as const,
  };
  const token = dex.collateral.name;
  return [
    funded,
    { by, action: (signed) => ({ type: "sendAsset", ...signed, ...route, token, amount }) },
  ];
}

/** Shares of an outcome come only from splitting its quote token. */
function baseTokens(state: ExchangeState, by: Key, market: SpotMarket, float: number): Step[] {
  const { base, quote, outcome } = market;
  const missing = lacking(state, by, base, float);
  if (!outcome || missing === 0) return tokens(by, base, missing);
  const splitOutcome = { outcome: outcome.id, amount: `${missing}` };
  return [...tokens(by, quote, missing), { by, action: { type: "userOutcome", splitOutcome } }];
}

function tokens({ address: user }: Key, token: Token, amount: number): Step[] {
  const label = `${token.name}:${token.terms.tokenId}`;
  return amount > 0 ? [{ control: { type: "fund", user, tokens: { [label]: `${amount}` } } }] : [];
}

function lacking({ accounts }: ExchangeState, bot: Key, token: Token, float: number): number {
  const wei = accounts.profiles.get(bot.address)?.peekBalance(token).total ?? 0n;
  return shortfall(Number(wei) / Number(token.unit), float);
}

function shortfall(has: number, float: number): number {
  return has < float / 2 ? Math.ceil(float - has) : 0;
}
