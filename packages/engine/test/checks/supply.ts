import assert from "node:assert";
import { roundUnits, sumWei } from "@hl-replica/protocol";
import { ordersOf } from "../../src/orders/participant.ts";

const dayOf = ({ time }) => Math.floor(time / 86_400_000);
const fromMicros = (micros) => BigInt(micros) * 100n;

/** Every wei of each token, found by looking into every place where one can be. */
function countTokens(state) {
  const { accounts, dexes, fees, lending, outcomes, staking, bridge, spot } = state;
  const counts = new Map();
  const add = (token, wei) => counts.set(token, (counts.get(token) ?? 0n) + wei);

  for (const profile of accounts.profiles.values()) {
    for (const { token, total } of profile.balances()) add(token, total);
  }
  for (const dex of dexes.all) {
    add(dex.collateral, fromMicros(dex.withheld - dex.uncoveredLoss));
    for (const { cash, positions } of dex.accounts.values()) {
      add(dex.collateral, fromMicros(cash));
      for (const { isolatedCash } of positions.values())
        add(dex.collateral, fromMicros(isolatedCash));
    }
  }
  for (const { rewards } of fees.accounts.values()) {
    for (const [token, own] of rewards ?? [])
      add(token, own.asReferrer + own.asBuilder - own.claimed);
  }
  for (const { token, cash } of lending.reserves.values()) add(token, cash);
  for (const pot of new Set([...outcomes.byId.values()].map(({ pot }) => pot)))
    add(pot.quote, pot.wei);
  for (const { usd } of bridge.withdrawals.values()) add(spot.usdc, fromMicros(usd));
  add(spot.hype, staking.reserve);
  for (const { undelegated, delegations, unstaking } of staking.stakes.values()) {
    add(spot.hype, undelegated + sumWei([...delegations.values(), ...unstaking], ({ wei }) => wei));
  }
  return counts;
}

export function checkTokensPresent(state) {
  const { spot, outcomes } = state;
  const counts = countTokens(state);
  const shares = [...outcomes.byId.values()].flatMap(({ sides }) => sides.map(({ base }) => base));
  for (const token of [...spot.listTokens(), ...shares]) {
    assert.equal(counts.get(token) ?? 0n, token.supply, `all of ${token.name} is somewhere`);
  }
}

/** Follows each token's supply from the ledger entries alone, and compares the state with it. */
export class Supplies {
  constructor(state) {
    this.expected = countTokens(state);
    this.day = dayOf(state);
  }

  check(state, { miscEvents, fills, orderStatuses }, couldBurn) {
    const { spot } = state;
    const change = (token, text, sign) => {
      const wei = sign * roundUnits(text, token.weiDecimals);
      this.expected.set(token, (this.expected.get(token) ?? 0n) + wei);
    };
    for (const { inner } of miscEvents) {
      const delta = inner.LedgerUpdate?.delta ?? {};
      if (delta.type === "deposit") change(spot.usdc, delta.usdc, 1n);
      if (delta.type === "withdraw") change(spot.usdc, delta.usdc, -1n);
      if (delta.type === "spotGenesis") change(spot.tokenCalled(delta.token), delta.amount, 1n);
      if (delta.type === "deployGasAuction") change(spot.hype, delta.amount, -1n);
      if (delta.nativeTokenFee) change(spot.hype, delta.nativeTokenFee, -1n);
    }

    checkTokensPresent(state);
    for (const token of spot.listTokens()) {
      // Fees in a base token, unsold dust, priority and the buyback burn amounts that no entry gives.
      const isBurning =
        fills.some(([, { coin }]) => spot.pairNamed(coin)?.base === token) ||
        (token === spot.hype && couldBurn && orderStatuses.length > 0);
      const burned = (this.expected.get(token) ?? 0n) - token.supply;
      // At midnight, dust that does not add up to a lot goes without a fill.
      const mayVanish = dayOf(state) > this.day ? token.lotWei - 1n : 0n;
      assert(
        burned >= 0n && (isBurning || burned <= mayVanish),
        `${burned} wei of ${token.name} are unexplained`,
      );
      this.expected.set(token, token.supply);
    }
    this.day = dayOf(state);
  }
}

export function checkHolds({ accounts }) {
  for (const profile of accounts.profiles.values()) {
    const orders = profile.participants().flatMap(ordersOf);
    assert.equal(profile.openOrders, orders.length);
    const resting = orders.filter(({ level, listing }) => level && listing.kind === "spot");
    for (const { token, total, hold } of profile.balances()) {
      const needed = sumWei(resting, ({ listing, isBuy, lots, px }) => {
        if (isBuy) return listing.quote === token ? BigInt(lots * px) : 0n;
        return listing.base === token ? BigInt(lots) * token.lotWei : 0n;
      });
      assert.equal(hold, needed, `${profile.user} holds what its orders need of ${token.name}`);
      assert(total >= hold, `${profile.user} has the ${token.name} that it holds`);
    }
  }
}

/** Whichever outcome wins, its pot pays every share, with nothing over. */
export function checkOutcomes({ outcomes }) {
  const live = [...outcomes.live];
  const worth = (outcome, side) => outcome.sides[side].base.supply * 1000n;
  for (const winner of live) {
    const others = live.filter((other) => other !== winner && other.pot === winner.pot);
    assert.equal(worth(winner, 0) + sumWei(others, (other) => worth(other, 1)), winner.pot.wei);
    if (!winner.question) assert.equal(worth(winner, 1), winner.pot.wei);
  }
}

export function checkPools({ lending, vaults, staking }) {
  for (const reserve of lending.reserves.values()) {
    const { cash, supply, borrow } = reserve;
    assert(cash >= 0n && cash + borrow.total >= supply.total, "a reserve covers its suppliers");
    for (const side of ["supply", "borrow"]) {
      const parts = sumWei(
        lending.loans.values(),
        (loans) => loans.get(reserve)?.[side].value ?? 0n,
      );
      // Each user's part is rounded, and so is the total.
      const drift = Number(parts - reserve[side].total);
      assert(
        Math.abs(drift) <= lending.loans.size,
        `the ${side} side is ${drift} wei from its parts`,
      );
    }
    const onCall = sumWei(lending.loans.values(), (loans) => loans.get(reserve)?.onCall ?? 0n);
    assert(onCall === reserve.onCall && onCall <= cash, "what is on call is there");
  }
  for (const { shares, followers } of vaults.byAddress.values()) {
    assert.equal(
      sumWei(followers.values(), (follower) => follower.shares),
      shares,
    );
  }
  for (const { stake, delegations } of staking.validators.values()) {
    assert.equal(
      sumWei(delegations.values(), ({ wei }) => wei),
      stake,
    );
  }
  for (const { delegated, delegations, undelegated } of staking.stakes.values()) {
    assert.equal(
      sumWei(delegations.values(), ({ wei }) => wei),
      delegated,
    );
    assert(undelegated >= 0n);
  }
}
