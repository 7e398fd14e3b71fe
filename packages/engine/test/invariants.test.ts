import { isDeepStrictEqual } from "node:util";
import { assert, expect, test } from "vitest";
import { saveState } from "../src/index.ts";
import { Cover } from "./checks/cover.ts";
import { NaiveBook } from "./checks/naive-book.ts";
import { checkAccounts, checkMarkets } from "./checks/perps.ts";
import { checkHolds, checkOutcomes, checkPools, Supplies } from "./checks/supply.ts";
import { LendingPlay } from "./lending-play.ts";
import { ProductPlay } from "./product-play.ts";
import { RandomPlay } from "./random-play.ts";
import { UpheavalPlay } from "./upheaval-play.ts";

/** `HL_SEEDS=2000 npm test -- invariants` searches further. */
const SEEDS = Number(process.env.HL_SEEDS ?? 12);

const allMarkets = ({ dexes, spot, outcomes }) => [
  ...dexes.all.flatMap(({ markets }) => markets),
  ...spot.pairs.values(),
  ...[...outcomes.live].flatMap(({ sides }) => sides),
];

/** A request is counted and hashed, uses oids, and leaves a trace of what it has looked at. */
const TRACE_SECTIONS = new Set([
  "accumulators",
  "nonces",
  "validatorNonces",
  "spotHoldings",
  "stirredMarkets",
]);
const TRACE_FIELDS = new Set([
  "height",
  "nextOid",
  "requests",
  "blocksThisEpoch",
  "assessment",
  "isIdle",
]);

function recordsOf(state) {
  const sections = [...saveState(state)].filter(([section]) => !TRACE_SECTIONS.has(section));
  return sections.map(([section, records]) => [section, [...records]]);
}

/** All but what a rejection may change. What was only looked at, and is empty, counts as absent. */
function changesBetween(before, after) {
  return before.flatMap(([section, records], at) => {
    const [, later] = after[at];
    if (isDeepStrictEqual(records, later)) return [];
    const [was, is] = [linesOf(section, records), linesOf(section, later)];
    return [
      ...is.filter((line) => !was.includes(line)),
      ...was.filter((line) => !is.includes(line)),
    ];
  });
}

function linesOf(section, records) {
  return records.flatMap((record) => {
    const fields = Object.entries(record).filter(([key]) => !TRACE_FIELDS.has(key));
    if (isBlank(section, record, fields.length)) return [];
    return JSON.stringify([section, fields], (_, v) => (typeof v === "bigint" ? String(v) : v));
  });
}

function isBlank(section, { lots, total, cash, totalVolume }, fieldCount) {
  if (section === "positions") return lots === 0;
  if (section === "spotBalances") return total === 0n;
  if (section === "perpAccounts") return cash === 0;
  if (section === "feeAccounts") return totalVolume === 0 && fieldCount === 2;
  return section === "profiles" && fieldCount === 1;
}

function isRejected({ res: { status, response } }, { orderStatuses }) {
  const outcomes = response.data?.statuses ?? [response.data?.status ?? response.data];
  const failed = status === "err" || outcomes.every((outcome) => outcome?.error);
  // A failed modify still cancels its target, and an IOC still removes the orders that it passes.
  return failed && orderStatuses.every((event) => event.status.endsWith("Rejected"));
}

function note(seen, { state, last }, [[, action] = []]) {
  const { orderStatuses, fills, miscEvents, responses } = last;
  if (action && responses[0][0].res.status === "ok")
    seen.add(action.type === "userOutcome" ? Object.keys(action)[1] : action.type);
  for (const { status, order } of orderStatuses) seen.add(status).add(order.orderType);
  for (const [at, [user, fill]] of fills.entries()) {
    seen
      .add(fill.dir)
      .add(
        `${state.accounts.peek(user).mode} ${fill.liquidation?.liquidatedUser === user ? "liquidation" : "fill"}`,
      );
    if (fill.twapId) seen.add("twap");
    if (fill.builderFee) seen.add("builder");
    if (fill.deployerFee) seen.add("deployer fee");
    if (fill.fee < 0) seen.add("rebate");
    if (fill.liquidation?.method === "market") seen.add("market liquidation");
    const [, before] = fills[at - 1] ?? [];
    if (fill.tid && before?.tid === fill.tid && before.coin !== fill.coin)
      seen.add(`merged ${fill.dir}`);
  }
  for (const { inner } of miscEvents)
    seen.add(inner.LedgerUpdate?.delta.type ?? Object.keys(inner)[0]);
  if ([...state.perps.accounts.values()].some(({ lastPartial }) => lastPartial))
    seen.add("partial liquidation");
  for (const { user, mode } of state.lending.borrowers.keys())
    seen.add(user.startsWith("0x6000") ? "lending backstop" : `${mode} debt`);
}

function play(story, blocks, seen) {
  const { ex } = story;
  const { state } = ex;
  const book = new NaiveBook(allMarkets(state));
  const supplies = new Supplies(state);
  const step = (entries) => {
    const cover = new Cover(state);
    const [result] = ex.block(entries);
    cover.check(state, ex.last, entries, seen);
    supplies.check(
      state,
      ex.last,
      entries.some(([, action]) => action.grouping?.p),
    );
    for (const dex of state.dexes.all) {
      checkMarkets(dex);
      checkAccounts(dex);
    }
    checkHolds(state);
    checkOutcomes(state);
    checkPools(state);
    book.apply(ex.last);
    book.check(allMarkets(state));
    note(seen, ex, entries);
    return result;
  };

  for (let block = 0; block < blocks; block++) {
    const entries = story.next();
    const isAlone = entries.length === 1 && ex.now === state.time;
    // Any action first moves its user's shared collateral into place, so a noop does that here.
    const [[signer] = []] = entries;
    if (isAlone && state.accounts.peek(signer).backer) step([[signer, { type: "noop" }]]);
    const before = isAlone && state.spot.stirred.size === 0 ? recordsOf(state) : null;
    const result = step(entries);
    if (before !== null && isRejected(result, ex.last)) {
      seen.add("rejected action");
      const changed = changesBetween(before, recordsOf(state));
      assert.deepEqual(changed, [], `a rejected ${entries[0][1].type} changes nothing`);
    }
  }
  return ex.last.appHash;
}

/** Gives what the stories should have shown, and did not. */
function missedBy(Story, seeds, blocks, expected) {
  const seen = new Set();
  for (let seed = Number(process.env.HL_FIRST_SEED ?? 1); seed <= seeds; seed++) {
    try {
      play(new Story(seed), blocks, seen);
    } catch (cause) {
      throw new Error(`Seed ${seed} fails`, { cause });
    }
  }
  return expected
    .trim()
    .split(/,\s+/)
    .filter((name) => !seen.has(name));
}

test("random play in perps keeps every invariant after every block", {
  timeout: 8000 * SEEDS,
}, () => {
  const expected = `
    filled, triggered, twap, Funding, builder, rebate, Settlement, rejected action, Long > Short,
    market liquidation, partial liquidation, Auto-Deleveraging, Liquidated Cross Long,
    Liquidated Cross Short, Liquidated Isolated Long, Liquidated Isolated Short, marginCanceled,
    reduceOnlyCanceled, siblingFilledCanceled, liquidatedCanceled, selfTradeCanceled`;
  expect(missedBy(RandomPlay, SEEDS, 500, expected)).toEqual([]);
});

test("random play in every product also conserves every token", { timeout: 15_000 * SEEDS }, () => {
  const expected = `
    Buy, Sell, Spot Dust Conversion, insufficientSpotBalanceRejected, deployer fee, merged Buy,
    splitOutcome, mergeOutcome, negateOutcome, mergeQuestion, outcomeSettledCanceled,
    unifiedAccount fill, portfolioMargin fill, dexAbstraction fill, unifiedAccount liquidation,
    portfolioMargin liquidation, default debt, portfolioMargin debt, Borrow Liquidation,
    lending backstop, vaultDeposit, vaultWithdraw, vaultDistribution, Vault Close, Net Child Vaults,
    send, spotTransfer, accountClassTransfer, subAccountTransfer, withdraw, deposit, rewardsClaim,
    cStakingTransfer, Delegation, CWithdrawal, ValidatorRewards, deployGasAuction, rejected action`;
  expect(missedBy(ProductPlay, Math.ceil(SEEDS / 2), 700, expected)).toEqual([]);
});

test("so does play in which markets, dexes, vaults and users are halted and closed", {
  timeout: 8000 * SEEDS,
}, () => {
  const expected = `
    validatorL1Vote, voteGlobal, stakingLinkDisableTradingUser, vaultDistribution, Settlement,
    internalCancel, delistedCanceled, outcomeSettledCanceled, rejected action`;
  expect(missedBy(UpheavalPlay, Math.ceil(SEEDS / 6), 700, expected)).toEqual([]);
});

test("borrowers who try to leave with their loans cost others nothing while they have collateral", {
  timeout: 8000 * SEEDS,
}, () => {
  const expected = `
    uncovered debt, takeover at a loss, suppliers' loss, portfolioMargin deleveraged, marginCanceled,
    portfolioMargin liquidation, default debt, Borrow Liquidation, rejected action`;
  expect(missedBy(LendingPlay, Math.ceil(SEEDS / 2), 120, expected)).toEqual([]);
});

test("the same story gives the same app hash", () => {
  const hash = () => play(new ProductPlay(1), 300, new Set());
  expect(hash()).toBe(hash());
});
