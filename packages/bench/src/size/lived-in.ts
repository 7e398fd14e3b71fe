// The workload's idle accounts, with the traces that a past leaves on real ones.
import { type ExchangeState, seed } from "@hl-replica/engine";
import { type Address, DAY, floorDiv, type Millis, padded } from "@hl-replica/protocol";
import { type Random, seeded } from "../random.ts";
import { type IdleSize, idleUser, MAINNET_SIZE, startingState } from "../workload/index.ts";

export const START: Millis = Date.UTC(2026, 0, 26, 22, 10);
/** One account in this many has dust. A recorded midnight converted that of 1,628. */
export const DUST_EVERY = 100;
const ANY_NONCE = { min: 0, max: START };

export function sizeAt(share: number): IdleSize {
  const scaled = (count: number): number => 4 * Math.round((count * share) / 4);
  const { accounts, positions, levels } = MAINNET_SIZE;
  return { accounts: scaled(accounts), positions: scaled(positions), levels: scaled(levels) };
}

/**
 * Every user has nonces, a request count and a volume, and every other one spot USDC. One in ten
 * has an agent, one in 40 a stake, and one in 100 dust. None of these shares is known of mainnet.
 */
export function livedInState(size: IdleSize): ExchangeState {
  const state = startingState(size);
  const random = seeded(3);
  addDust(state, size.accounts);
  for (let index = 0; index < size.accounts; index++) {
    const user = idleUser(index);
    addPast(state, user, random);
    if (index % 2 === 0)
      seed.setBalance(state, user, state.spot.usdc, BigInt(random(1, 1e9)) * 100n);
    if (index % 10 === 0) {
      seed.addAgent(state, {
        address: idleUser(size.accounts + index),
        user,
        name: "",
        validUntil: null,
      });
    }
    if (index % 40 === 0) addStake(state, user, BigInt(random(1, 1e9)) * 100n);
  }
  seed.finish(state);
  return state;
}

function addPast(state: ExchangeState, user: Address, random: Random): void {
  const last = START - random(1, 300) * DAY;
  const day = floorDiv(last, DAY);
  const used = random(1, 12);
  seed.addUser(state, user).requests = {
    used,
    reserved: 0,
    lastAllowed: last,
    day,
    actionsToday: 1,
  };
  for (let at = used; at > 0; at--) state.accounts.nonces.consume(user, last - at, ANY_NONCE);
  const fees = state.fees.account(user);
  fees.totalVolume = random(1000, 1e8);
  fees.volumes.add(day, fees.totalVolume, true);
}

function addStake({ staking, spot }: ExchangeState, user: Address, wei: bigint): void {
  for (const validator of staking.validators.values()) {
    staking.changeDelegation(staking.stake(user), validator, wei).earning = wei;
    spot.hype.supply += wei;
  }
}

/** Under a lot of a cheap token, whose book has a bid for all of it. */
export function addDust(state: ExchangeState, accounts: number): void {
  const terms = { szDecimals: 0, weiDecimals: 5, isCanonical: false, fullName: null };
  const token = seed.addToken(state, { name: "DUST", index: 2, tokenId: padded(2, 16), ...terms });
  const px = 1_000_000;
  const { asset } = seed.addPair(state, { index: 0, name: "@0", tokens: [2, 0], px });
  for (let at = 0; at < accounts; at += DUST_EVERY)
    seed.setBalance(state, idleUser(at), token, token.lotWei / 2n);
  const [user, lots, { nextOid }] = [idleUser(1), accounts, state];
  seed.setBalance(state, user, token, BigInt(lots) * token.lotWei);
  seed.setBalance(state, user, state.spot.usdc, BigInt(lots) * state.spot.usdc.unit);
  const order = { user, asset, lots, tif: "Gtc", timestamp: 0 } as const;
  seed.putOrder(state, { ...order, oid: 2e12, isBuy: true, px });
  seed.putOrder(state, { ...order, oid: 2e12 + 1, isBuy: false, px: px + 100 });
  state.nextOid = nextOid;
}
