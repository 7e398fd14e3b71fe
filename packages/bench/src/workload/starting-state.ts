// The genesis state, and on top of it accounts that send nothing. The busy traders never meet them,
// so the same blocks run at any size.
import {
  createState,
  type ExchangeState,
  genesisSchema,
  type Market,
  seed,
} from "@hl-replica/engine";
import { type Address, MICROS_PER_USD, parseShape } from "@hl-replica/protocol";
import { type Random, seeded } from "../random.ts";
import { BUSY_TICKS, lotsWorth, type Perp, theCast } from "./cast.ts";
import { workloadGenesis } from "./genesis.ts";
import { pick, Weighted } from "./shape.ts";

export interface IdleSize {
  readonly accounts: number;
  /** Open ones, in pairs of a long and a short. */
  readonly positions: number;
  /** Each has one to four orders, and lies behind all quotes. */
  readonly levels: number;
}

export const NO_IDLE: IdleSize = { accounts: 0, positions: 0, levels: 0 };
export const MAINNET_SIZE: IdleSize = {
  accounts: 2_140_000,
  positions: 3_760_000,
  levels: 171_000,
};

const ORDERS_PER_OWNER = 7;
const MAX_POSITIONS_PER_ACCOUNT = 10;
/** The blocks name oids from 1 up, so idle orders have theirs where no run gets to. */
const FIRST_IDLE_OID = 1e12;

export function startingState(size: IdleSize = NO_IDLE): ExchangeState {
  const { accounts, positions, levels } = size;
  const fits = positions <= MAX_POSITIONS_PER_ACCOUNT * accounts && (levels === 0 || accounts > 0);
  if (!fits || levels > MAINNET_SIZE.levels) {
    const limits = `${MAX_POSITIONS_PER_ACCOUNT} positions an account and ${MAINNET_SIZE.levels} levels`;
    throw new RangeError(`Idle positions and levels need accounts, and the limits are ${limits}.`);
  }
  const state = createState(parseShape(genesisSchema, workloadGenesis()));
  const random = seeded(2);
  addAccounts(state, size, random);
  addLevels(state, size, random);
  seed.finish(state);
  return state;
}

/** Addresses in no order, as real ones are. */
export function idleUser(index: number): Address {
  const bytes = Buffer.allocUnsafe(20);
  for (let word = 0; word < 4; word++) {
    bytes.writeInt32BE(Math.imul(index + 1, 0x9e3779b1 + 0x3c6ef372 * word), 4 * word);
  }
  bytes.writeUInt32BE(index, 16);
  return `0x${bytes.toString("hex")}`;
}

/** Every other pair of accounts has only cash. In the rest, one is long where the other is short. */
function addAccounts(
  state: ExchangeState,
  { accounts, positions }: IdleSize,
  random: Random,
): void {
  const perps = new Weighted(theCast().perps.map((perp) => [perp, 1000 / (perp.asset + 1)]));
  const holdingPairs = Math.ceil(Math.floor(accounts / 2) / 2);
  const pairsBefore = (at: number): number => Math.floor((positions * at) / (2 * holdingPairs));

  for (let index = 0; index < accounts; index += 2) {
    const users = [index, index + 1].filter((at) => at < accounts).map(idleUser);
    const holds = index % 4 === 0 && users.length === 2;
    const count = holds ? pairsBefore(index / 4 + 1) - pairsBefore(index / 4) : 0;
    const held = new Set<Perp>();
    while (held.size < count) held.add(perps.draw(random));
    const stakes = [...held].map((perp) => ({ perp, lots: lotsWorth(perp, someUsd(random)) }));
    for (const [at, user] of users.entries()) addAccount(state, user, stakes, at === 0, random);
  }
}

/** It has just the initial margin of a leverage from 1 to 10, and up to $100. */
function addAccount(
  state: ExchangeState,
  user: Address,
  stakes: readonly { perp: Perp; lots: number }[],
  isLong: boolean,
  random: Random,
): void {
  const wanted = random(1, 10);
  let cash = random(1, 100) * MICROS_PER_USD;
  for (const { perp, lots } of stakes) {
    const market = marketOf(state, perp);
    const leverage = Math.min(wanted, perp.maxLeverage);
    const entryNtl = lots * market.markPx;
    seed.putPosition(state, market, user, { lots: isLong ? lots : -lots, entryNtl, leverage });
    cash += Math.ceil(entryNtl / leverage) + (isLong ? -entryNtl : entryNtl);
  }
  seed.setCash(state, state.perps, user, cash);
}

/** A market's share falls with its rank. Mainnet's BTC book has an eighth, and this one a sixth. */
function addLevels(state: ExchangeState, { accounts, levels }: IdleSize, random: Random): void {
  const { perps } = theCast();
  const { nextOid } = state;
  const allShares = perps.reduce((sum, { asset }) => sum + 1 / (asset + 1), 0);
  let shares = 0;
  let made = 0;
  let orders = 0;
  for (const perp of perps) {
    const { asset, anchor, tick } = perp;
    shares += 1 / (asset + 1);
    const count = Math.round((levels * shares) / allShares) - made;
    made += count;
    // The worst price first, because a book adds a level most cheaply at its best.
    for (let level = count - 1; level >= 0; level--) {
      const isBuy = level % 2 === 0;
      const px = (anchor + (isBuy ? -1 : 1) * (BUSY_TICKS + 1 + (level >> 1))) * tick;
      for (let left = random(1, 4); left > 0; left--) {
        const user = idleUser(Math.floor(orders / ORDERS_PER_OWNER) % accounts);
        const oid = FIRST_IDLE_OID + orders++;
        const lots = lotsWorth(perp, someUsd(random));
        const terms = { isBuy, px, lots, tif: "Gtc" } as const;
        seed.setCash(state, state.perps, user, state.perps.peek(user).cash + lots * px);
        seed.putOrder(state, { oid, user, asset, timestamp: 0, ...terms });
      }
    }
  }
  state.nextOid = nextOid;
}

function someUsd(random: Random): number {
  return random(20, 200) * pick(random, [1, 1, 10, 100]);
}

function marketOf(state: ExchangeState, { asset }: Perp): Market {
  const market = state.perps.markets[asset];
  if (!market) throw new RangeError(`The genesis lists no asset ${asset}.`);
  return market;
}
