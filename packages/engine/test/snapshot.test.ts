import assert from "node:assert";
import { InputError } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { dumpState, StateLoader, saveState } from "../src/index.ts";
import { objectGraph } from "./checks/object-graph.ts";
import { everyKindScenario, playEveryKind } from "./every-kind.ts";
import { ProductPlay } from "./product-play.ts";
import { RandomPlay } from "./random-play.ts";
import { ALICE, BOB, runBlock, Scenario, SPOT } from "./scenario.ts";
import { allViews, load, recordsOf, Twin } from "./twin.ts";

/** `HL_SEEDS=300 npm test -- snapshot` searches further. */
const SEEDS = Number(process.env.HL_SEEDS ?? 5);

/** Gives the fields that the snapshots should have held, and did not. */
function missedBy(Story, blocks, expected) {
  const fields = new Set();
  for (let seed = Number(process.env.HL_FIRST_SEED ?? 1); seed <= SEEDS; seed++) {
    try {
      play(new Story(seed), blocks, fields);
    } catch (cause) {
      throw new Error(`Seed ${seed} fails`, { cause });
    }
  }
  const paths = [...fields].map((field) => field.split(" ")[0]);
  return expected.split(/\s+/).filter((path) => !paths.includes(path));
}

function play(story, blocks, fields) {
  const twin = new Twin(story.ex, fields);
  for (let block = 0; block < blocks; block++) {
    const entries = story.next();
    story.ex.block(entries);
    twin.follow(entries);
    // Only the twin is asked, so a view that changed anything saved would set it apart.
    if (story.int(1, 60) === 1) allViews(twin.state);
    if (story.int(1, 15) > 1) continue;
    twin.restart();
    if (story.int(1, 12) === 1) twin.expectSameGraph();
  }
  twin.expectSameViews();
  twin.restart();
  twin.expectSameGraph();
}

test("in random play, a node that restarts from snapshots stays equal to one that never stops", {
  timeout: 20_000 * SEEDS,
}, () => {
  const expected = `restingOrders.origLots restingOrders.cloid restingOrders.priority
    restingOrders.hasFired waitingOrders.trigger.trail.bestPx orderFamilies.parent
    orderSequences.oids[] twapSlices.time scheduledCancels.time positions.isolatedCash
    positions.fundingAllTime perpAccounts.lastPartial.time riskWatches.px referrals.joined`;
  expect(missedBy(RandomPlay, 500, expected)).toEqual([]);
});

test("so it does with every product and account mode", { timeout: 30_000 * SEEDS }, () => {
  const expected = `profiles.mode profiles.subAccount.master positions.marginTableId
    outcomes.settlement.px questions.named[] hyperliquidity.lots loans.lastPartial
    vaultFollowers.shares withdrawals.usd unstaking.wei`;
  expect(missedBy(ProductPlay, 500, expected)).toEqual([]);
});

test("every section survives a restart after each block, and keeps its stored fields", async () => {
  const ex = everyKindScenario();
  const twin = new Twin(ex);
  ex.block = (entries = []) => {
    const results = Scenario.prototype.block.call(ex, entries);
    twin.follow(entries);
    twin.restart();
    if (ex.state.height % 8 === 0) twin.expectSameGraph();
    if (ex.state.height % 8 === 4) twin.expectSameViews();
    return results;
  };
  playEveryKind(ex);
  twin.expectSameGraph();

  const fields = [...twin.fields].sort();
  const filled = new Set(fields.map((field) => field.split(".")[0]));
  expect(filled).toEqual(new Set([...saveState(ex.state)].map(([section]) => section)));
  // A line that changes or goes is a change of the stored format: old snapshots must still load.
  await expect(`${fields.join("\n")}\n`).toMatchFileSnapshot("snapshot-fields.txt");
});

test("records that are kept are changed neither by their state nor by one loaded from them", () => {
  const ex = everyKindScenario();
  const kept = [];
  ex.block = (entries = []) => {
    const records = recordsOf(ex.state);
    const loaded = load(records);
    kept.push([records, structuredClone(records)]);
    const results = Scenario.prototype.block.call(ex, entries);
    runBlock(loaded, ex.last.block, entries);
    return results;
  };
  playEveryKind(ex);
  for (const [records, copy] of kept) assert.deepStrictEqual(records, copy);
});

test("the comparison of objects sees a public and a private field that a snapshot lacks", () => {
  const ex = new Scenario();
  ex.trade(ALICE, "buy", "1", "2000");
  const without = (section) => load(recordsOf(ex.state).filter(([name]) => name !== section));
  expect(objectGraph(without(null))).toEqual(objectGraph(ex.state));
  expect(objectGraph(without("nonces"))).not.toEqual(objectGraph(ex.state));

  ex.state.accounts.profile(ALICE).addedLater = 1;
  expect(objectGraph(without(null))).not.toEqual(objectGraph(ex.state));
});

test("the USDC that stands in for a genesis token of other decimals is not added twice", () => {
  const tokens = [{ ...SPOT.tokens[0], szDecimals: 2, weiDecimals: 6 }];
  const ex = new Scenario({ tokens });
  const twin = new Twin(ex);
  expect(twin.state.spot.listTokens().map(({ name }) => name)).toEqual(["USDC", "USDC", "HYPE"]);
  twin.expectSameGraph();
});

test("records that cannot make a state are an input error", () => {
  const ex = new Scenario();
  ex.rest(ALICE, "buy", "1", "1990");
  const records = recordsOf(ex.state);
  const faults = [
    [() => new StateLoader().add("toString", {}), /"toString" is unknown to this release/],
    [() => new StateLoader().finish(), /lacks its first sections/],
    [() => load([...records, records[0]]), /"exchange" comes too late/],
    [() => load(records.filter(([name]) => name !== "positions")), /refers to a position/],
  ];
  for (const [fault, words] of faults) {
    expect(fault).toThrow(InputError);
    expect(fault).toThrow(words);
  }
});

test("a state can be dumped in the middle of a trade", () => {
  const ex = new Scenario();
  const oid = ex.rest(BOB, "sell", "1", "2000");
  ex.state.fees.exchange.add = () => {
    throw new Error("Halfway");
  };
  expect(() => ex.order(ALICE, "buy", "1", "2000")).toThrow("Halfway");

  const dump = [...dumpState(ex.state)];
  expect(dump[0]).toEqual({ dumpVersion: 3 });
  expect(dump).toContainEqual(expect.objectContaining({ section: "restingOrders", oid, lots: 0 }));
});
