// The markets and the busy traders. They are the same for every seed.
import {
  type Address,
  derivedId,
  formatExact,
  type Lots,
  MICROS_PER_USD,
  type Px,
  perpScale,
  type Scale,
} from "@hl-replica/protocol";
import { type Random, seeded } from "../random.ts";
import { Key } from "./key.ts";
import { MARKET_COUNT, pick, TRADER_COUNT } from "./shape.ts";

/** No busy trader's price is further from its market's anchor. */
export const BUSY_TICKS = 300;
const UNFUNDED_COUNT = 10;
const BTC_MAKERS = 190;

export interface Perp extends Scale {
  readonly asset: number;
  readonly coin: string;
  readonly maxLeverage: number;
  readonly tick: Px;
  /** The price, in ticks, that the market stays near. */
  readonly anchor: number;
  readonly makers: readonly Trader[];
}

export interface Trader {
  /** Whose orders they are: the owner, or the owner's vault. */
  readonly user: Address;
  readonly owner: Key;
  /** The owner, or the owner's agent. */
  readonly signer: Key;
  readonly vaultName: string | null;
  readonly usesCloids: boolean;
  readonly setsExpiry: boolean;
}

export interface Cast {
  readonly validator: Key;
  /** The busiest first. */
  readonly perps: readonly Perp[];
  readonly traders: readonly Trader[];
  /** They have too little for the orders that they send. */
  readonly unfunded: readonly Trader[];
}

let cast: Cast | undefined;

export function theCast(): Cast {
  cast ??= createCast(seeded(0));
  return cast;
}

export function pxText(perp: Perp, ticks: number): string {
  return formatExact(ticks * perp.tick, perp.pxDecimals);
}

export function lotsWorth(perp: Perp, usd: number): Lots {
  return Math.ceil((usd * MICROS_PER_USD) / (perp.anchor * perp.tick));
}

function createCast(random: Random): Cast {
  const traders = Array.from({ length: TRADER_COUNT }, (_, at) => createTrader(`trader ${at}`, at));
  return {
    validator: new Key("validator"),
    perps: Array.from({ length: MARKET_COUNT }, (_, asset) => createPerp(random, asset, traders)),
    traders,
    unfunded: Array.from({ length: UNFUNDED_COUNT }, (_, at) => createTrader(`unfunded ${at}`, 0)),
  };
}

/** Two in three sign with an agent, and one in five trades for a vault. */
function createTrader(name: string, at: number): Trader {
  const owner = new Key(name);
  const vaultName = at % 5 === 4 ? `Vault ${at}` : null;
  return {
    user: vaultName ? derivedId(`vault ${owner.address} ${vaultName} 0`, 20) : owner.address,
    owner,
    signer: at % 3 === 0 ? owner : new Key(`agent of ${name}`),
    vaultName,
    usesCloids: at % 25 !== 7,
    setsExpiry: at % 4 === 1,
  };
}

function createPerp(random: Random, asset: number, traders: readonly Trader[]): Perp {
  const count = Math.ceil(BTC_MAKERS / Math.sqrt(asset + 1));
  const makers = Array.from({ length: count }, () => pick(random, traders));
  if (asset === 0) {
    return {
      asset,
      coin: "BTC",
      ...perpScale(5),
      maxLeverage: 40,
      tick: 10,
      anchor: 81_000,
      makers,
    };
  }
  return {
    asset,
    coin: asset === 1 ? "ETH" : `PERP${asset}`,
    ...perpScale(asset === 1 ? 4 : random(0, 3)),
    maxLeverage: asset === 1 ? 25 : pick(random, [3, 5, 10, 20]),
    tick: asset === 1 ? 10 : 1,
    // Five significant figures, with room on both sides, so that the tick never changes.
    anchor: random(30_000, 80_000),
    makers,
  };
}
