// Who bears a loss. Dollars here are counted from the balances, apart from the engine's own ratio.
import assert from "node:assert";
import { reservePx } from "../../src/lending/health.ts";
import { LENDING_BACKSTOP } from "../../src/lending/liquidation.ts";

/** Far more than doubles and rounding to micros can explain, and far less than any real loss. */
const CENT = 0.01;

const sum = (items, of) => [...items].reduce((total, item) => total + of(item), 0);
const units = (token, wei) => Number(wei) / 10 ** token.weiDecimals;
const pricesOf = (state) =>
  new Map([...state.lending.reserves].map(([token, each]) => [token, reservePx(state, each)]));

/** For each reserve, what stands for and against the user's debts, in its token. */
function sheetOf({ lending }, profile) {
  return [...lending.reserves].map(([token, reserve]) => {
    const isShared = profile.mode === "portfolioMargin" || (profile.isUnified && token.isQuote);
    const accounts = profile.perpAccounts.filter(({ dex }) => isShared && dex.collateral === token);
    const inSpot = isShared ? profile.peekBalance(token).total : 0n;
    const isSupplyIdle = profile.mode === "unifiedAccount";
    const supplied = isSupplyIdle ? 0n : lending.supplied(profile, reserve);
    const debt = lending.borrowed(profile, reserve);
    return {
      token,
      ltv: reserve.terms.ltv,
      debt: units(token, debt),
      net: units(token, inSpot + supplied - debt) + sum(accounts, (a) => a.crossValue) / 1e6,
      supplied: units(token, supplied),
      room: units(token, lending.borrowRoom(profile, reserve)),
      cash: units(token, lending.cashFor(profile, reserve)),
      marked: accounts
        .flatMap(({ positions }) => [...positions.values()].filter(({ isCross }) => isCross))
        .map(({ lots, market }) => ({ lots, market, markPx: market.markPx })),
    };
  });
}

/** What the collateral, at this part of its price, leaves of the debts that own funds do not offset. */
function uncovered(sheet, prices, part) {
  const worth = ({ token, ltv, net }) =>
    prices.get(token) * (ltv > 0 ? net * part(ltv) : Math.min(0, net));
  return -sum(sheet, worth);
}

const AT_THRESHOLD = (ltv) => 0.5 + ltv / 2;
const IN_FULL = () => 1;

/** Made before a block, and checked after it. */
export class Cover {
  constructor(state) {
    const { accounts, lending } = state;
    const profiles = [...accounts.profiles.values()].filter(
      (profile) => profile.isUnified || lending.loans.has(profile),
    );
    this.time = state.time;
    this.prices = pricesOf(state);
    this.sheets = new Map(profiles.map((profile) => [profile, sheetOf(state, profile)]));
    this.indexes = new Map([...lending.reserves.values()].map((r) => [r, r.supply.index]));
  }

  check(state, result, entries, seen) {
    if (state.time === this.time) {
      this.#checkActions(state, result, seen);
      this.#checkDeleveraging(state, result, seen);
    }
    this.#checkTakeovers(state, result, entries, seen);
    this.#checkSuppliers(state, result, seen);
  }

  /** At the prices before the block, nothing that users do uncovers a debt or deepens that. */
  #checkActions(state, { fills }, seen) {
    for (const [profile, before] of this.sheets) {
      if (!state.lending.borrowers.has(profile)) continue;
      const hasMoved = before.some(({ marked }) => lossOn(marked) !== 0);
      if (hasMoved || fills.some(([user, fill]) => user === profile.user && fill.liquidation))
        continue;
      const after = sheetOf(state, profile);
      for (const part of [AT_THRESHOLD, IN_FULL]) {
        const [was, is] = [before, after].map((sheet) => uncovered(sheet, this.prices, part));
        if (was > 0) seen.add("uncovered debt");
        assert(
          is <= Math.max(0, was) + CENT,
          `${profile.user} went from ${was} to ${is} uncovered`,
        );
      }
    }
  }

  /** A shared account is deleveraged only if all that it has and can borrow falls short. */
  #checkDeleveraging(state, { fills, miscEvents }, seen) {
    for (const { users, delta } of liquidationsIn(miscEvents)) {
      const profile = state.accounts.peek(users[0]);
      const [, first] = fills.find(([user]) => user === profile.user) ?? [];
      // An earlier trade in the block has changed what it had.
      if (first?.dir !== "Auto-Deleveraging" || first.liquidation.liquidatedUser !== profile.user)
        continue;
      if (!profile.isUnified || delta.leverageType !== "Cross") continue;
      const sheet = this.sheets.get(profile).map((line) => {
        return { ...line, net: line.net - lossOn(line.marked) };
      });
      const at = sheet.findIndex(({ marked }) => marked.some((p) => p.market.coin === first.coin));
      if (at < 0) continue;
      const { token, net, debt, supplied, room, cash } = sheet[at];
      const drawn = Math.min(supplied + room, cash, sheetOf(state, profile)[at].cash);
      const isLiquid = net + debt - supplied + drawn > CENT;
      const prices = pricesOf(state);
      const isSolvent = net > CENT || (net < 0 && uncovered(sheet, prices, IN_FULL) < -CENT);
      seen.add(`${profile.mode} deleveraged`);
      assert(!(isLiquid && isSolvent), `${profile.user} could have paid its loss in ${token.name}`);
    }
  }

  /** A user whose debts pass to the backstop at a loss keeps nothing that could have paid them. */
  #checkTakeovers(state, { fills, miscEvents }, entries, seen) {
    for (const { users, delta, later } of liquidationsIn(miscEvents)) {
      const [user] = users;
      const taken = delta.liquidatedPositions.map(({ coin }) => state.spot.tokenCalled(coin));
      if (Number(delta.accountValue) >= 0 || !taken.every(Boolean)) continue;
      const hasGained =
        JSON.stringify([later, entries]).includes(user) ||
        fills.some(([owner, fill]) => owner === user && !fill.liquidation);
      const sheet = sheetOf(state, state.accounts.peek(user));
      if (
        hasGained ||
        sheet.some(({ marked }) => marked.some(({ lots }) => lots !== 0) && entries.length > 0)
      )
        continue;
      seen.add("takeover at a loss");
      for (const { token, ltv, net } of sheet) {
        if (ltv > 0 || taken.includes(token))
          assert(net < CENT, `${user} kept ${net} ${token.name}`);
      }
    }
  }

  /** Suppliers lose only once the backstop has sold all, but for what it took later in the block. */
  #checkSuppliers({ lending, accounts }, { miscEvents }, seen) {
    for (const [reserve, index] of this.indexes) {
      if (reserve.supply.index >= index) continue;
      seen.add("suppliers' loss");
      const backstop = accounts.peek(LENDING_BACKSTOP);
      const taken = liquidationsIn(miscEvents).flatMap(({ delta }) => delta.liquidatedPositions);
      for (const [token, each] of lending.reserves) {
        const fresh = sum(taken, ({ coin, szi }) => (coin === token.name ? Number(szi) : 0));
        const unsold = units(token, lending.supplied(backstop, each) - token.lotWei) - fresh;
        assert(each.terms.ltv === 0 || unsold < 0, `suppliers lose beside ${unsold} ${token.name}`);
      }
    }
  }
}

/** Since these positions were marked, in their dex's token. */
function lossOn(marked) {
  return sum(marked, ({ lots, market, markPx }) => lots * (markPx - market.markPx)) / 1e6;
}

function liquidationsIn(miscEvents) {
  return miscEvents.flatMap(({ inner: { LedgerUpdate: update } }, at) =>
    update?.delta.type === "liquidation" ? { ...update, later: miscEvents.slice(at + 1) } : [],
  );
}
