import { allMarkets, closeBlock, openBlock } from "@hl-replica/engine";
import { expect, test } from "vitest";
import { NaiveBook } from "../../../engine/test/checks/naive-book.ts";
import { checkAccounts, checkMarkets } from "../../../engine/test/checks/perps.ts";
import { everyKindScenario, playEveryKind } from "../../../engine/test/every-kind.ts";
import { ProductPlay } from "../../../engine/test/product-play.ts";
import { RandomPlay } from "../../../engine/test/random-play.ts";
import {
  ALICE,
  address,
  BOB,
  CAROL,
  DAVE,
  exit,
  Scenario,
  VALIDATOR,
  wire,
} from "../../../engine/test/scenario.ts";
import { load, recordsOf } from "../../../engine/test/twin.ts";
import { accountState } from "../../src/parity/account-state.ts";
import { cancelling, placing, record, replayOn, responsesAt } from "./recording.ts";

/** `HL_SEEDS=200 npm test -- realign` searches further. */
const SEEDS = Array.from({ length: Number(process.env.HL_SEEDS ?? 1) }, (_, at) => at + 1);
const REALIGN = { realign: true };
const NOTHING = { oids: 0, twapIds: 0, signers: 0, spareIds: 0, matched: 0 };
const AGENT = address("e");
const twap = { type: "twapOrder", twap: { a: 1, b: true, s: "1", r: false, m: 5, t: false } };
const fresh = (options) => new Scenario(options).state;

/** Dave's order, and then ten that others place and cancel by oid. */
function afterDave(options) {
  const ex = new Scenario(options);
  const chain = record(ex);
  ex.block([[DAVE, placing(wire("buy", "1", "1500"))]]);
  for (let round = 0; round < 10; round++)
    ex.must(ALICE, cancelling(ex.rest(ALICE, "buy", "1", "1900")));
  return chain;
}
const WITH_DAVE = { funds: { [DAVE]: "1000" } };

test.each([
  ["lacks", WITH_DAVE, {}, { oids: 1 }],
  ["has", {}, WITH_DAVE, null],
])(
  "where the replay %s an order, every later oid differs unless it realigns",
  async (_, recorded, replayed, counts) => {
    const chain = afterDave(recorded);
    // A refusal that names the user, so that realigning the signer does not hide the order.
    if (!counts) responsesAt(chain, 1)[0] = { user: DAVE, res: { status: "err", response: "No." } };
    const plain = await replayOn(fresh(replayed), chain);
    expect(plain.byError["(resting)"].matched).toBe(0);
    expect(plain.mismatched).toBeGreaterThan(10);

    expect(await replayOn(fresh(replayed), chain, REALIGN)).toMatchObject({
      matched: 20,
      mismatched: 1,
      firstDivergence: { height: 1 },
      realigned: { ...NOTHING, ...(counts ?? { spareIds: 1 }), matched: 20 },
    });
  },
);

test("oids that no response shows are counted back from the next that one does", async () => {
  const ex = new Scenario();
  const chain = record(ex);
  const first = ex.rest(ALICE, "buy", "1", "1900");
  // As if TWAP slices had run there.
  ex.state.nextOid += 50;
  const family = [wire("buy", "1", "1800"), exit("sell", "1", "1700")];
  ex.block([
    [ALICE, { type: "modify", oid: first, order: wire("buy", "1", "1901", "Alo") }],
    [BOB, placing(wire("sell", "1", "1000", "Alo"))],
    [BOB, { ...placing(...family), grouping: "normalTpsl" }],
  ]);
  expect(ex.must(ALICE, cancelling(52)).data.statuses).toEqual(["success"]);
  expect(ex.must(BOB, cancelling(55)).data.statuses).toEqual(["success"]);

  expect((await replayOn(fresh(), chain)).mismatched).toBe(3);
  const report = await replayOn(fresh(), chain, REALIGN, (result, recorded) =>
    expect(result.orderStatuses).toEqual(recorded.result.orderStatuses),
  );
  expect(report).toMatchObject({ mismatched: 0, realigned: { ...NOTHING, oids: 1, matched: 3 } });
});

test("with no oid shown after it, a modify's counts on from an order that did not run here", async () => {
  const ex = new Scenario(WITH_DAVE);
  const chain = record(ex);
  const oid = ex.rest(ALICE, "buy", "1", "1900");
  ex.orders(DAVE, [wire("buy", "1", "1500"), wire("buy", "1", "1500", "Ioc")]);
  ex.must(ALICE, { type: "modify", oid, order: wire("buy", "1", "1901") });
  expect(ex.must(ALICE, cancelling(4)).data.statuses).toEqual(["success"]);
  expect(await replayOn(fresh(), chain, REALIGN)).toMatchObject({ matched: 3, mismatched: 1 });
});

test("an oid that is still in use is not given again", async () => {
  const ex = new Scenario();
  const chain = record(ex);
  ex.rest(ALICE, "buy", "1", "80000", "Gtc", { a: 0 });
  for (const px of ["1900", "1901"]) ex.rest(BOB, "buy", "1", px);
  responsesAt(chain, 2)[0].res.response.data.statuses[0].resting.oid = 1;
  const state = fresh();
  expect(await replayOn(state, chain, REALIGN)).toMatchObject({ matched: 2, mismatched: 1 });
  expect(liveOids(state).sort()).toEqual([1, 3, 2 ** 52]);
});

test("TWAP ids are taken from the record, and a TWAP that it refused takes none of them", async () => {
  const ex = new Scenario();
  const chain = record(ex);
  ex.must(BOB, twap);
  responsesAt(chain, 1)[0].res.response.data.status = { error: "No." };
  ex.state.twaps.nextId = 700;
  ex.must(ALICE, twap);
  ex.must(ALICE, { type: "twapCancel", a: 1, t: 700 });
  expect((await replayOn(fresh(), chain)).mismatched).toBe(3);
  expect(await replayOn(fresh(), chain, REALIGN)).toMatchObject({
    mismatched: 1,
    realigned: { ...NOTHING, twapIds: 1, spareIds: 1, matched: 2 },
  });
});

test("an agent that the state lacks acts for the recorded user, and may do no more than an agent", async () => {
  const withSubAccount = () => {
    const ex = new Scenario();
    ex.fund(ALICE, { volume: "1000000" });
    const { data: subAccountUser } = ex.must(ALICE, { type: "createSubAccount", name: "sub" });
    ex.must(ALICE, { type: "subAccountTransfer", subAccountUser, isDeposit: true, usd: 1e9 });
    return [ex, subAccountUser];
  };
  const [ex, vaultAddress] = withSubAccount();
  const approve = (agent, user) =>
    ex.state.accounts.agents.register({ address: agent, user, name: "", validUntil: null }, 0);
  approve(AGENT, ALICE);
  approve(address("f"), BOB);
  const chain = record(ex);
  const order = placing(wire("buy", "0.1", "1900"));
  const responses = ex.block([
    [AGENT, order, { nonce: ex.now + 100 }],
    [AGENT, order, { nonce: ex.now + 100 }],
    [AGENT, order, { vaultAddress }],
    [address("f"), order, { vaultAddress }],
    [AGENT, { type: "CValidatorAction", unregister: null }],
    [CAROL, order],
  ]);
  expect(responses.map(({ res }) => res.status).join()).toBe("ok,err,ok,err,err,ok");
  expect(responses[4].res.response).toMatch(/cannot be signed by an agent/);

  expect((await replayOn(withSubAccount()[0].state, chain)).mismatched).toBe(6);
  const { state } = withSubAccount()[0];
  expect(await replayOn(state, chain, REALIGN)).toMatchObject({
    mismatched: 0,
    realigned: { ...NOTHING, signers: 5, matched: 5 },
  });
  expect(state.accounts.agents.has(AGENT)).toBe(false);
});

test("a signer that the record does not know is refused, and a validator's new key is taken", async () => {
  const ex = new Scenario();
  const chain = record(ex);
  ex.block([[DAVE, placing(wire("buy", "1", "1500"))]]);
  ex.setPrice(1, "2100");
  ex.setPrice(1, "2200");
  for (const item of chain.slice(1)) item.signers = [[AGENT]];
  responsesAt(chain, 3)[0].user = ALICE;
  expect(responsesAt(chain, 2)[0].user).toBe(VALIDATOR);

  const state = fresh(WITH_DAVE);
  expect(await replayOn(state, chain, REALIGN)).toMatchObject({
    mismatched: 1,
    firstDivergence: { height: 3 },
    realigned: { signers: 2, matched: 2 },
  });
  expect(liveOids(state)).toEqual([]);
});

function liveOids(state) {
  const orders = allMarkets(state).flatMap(({ book, waiting }) => [
    ...book.orders(),
    ...waiting.values(),
  ]);
  return [...new Set(orders)].map(({ oid }) => oid);
}

function played(Story, seed, blocks) {
  const story = new Story(seed);
  const chain = record(story.ex);
  for (let block = 0; block < blocks; block++) story.ex.block(story.next());
  return [chain, story.ex.state];
}

test.each(
  [RandomPlay, ProductPlay].flatMap((Story) => SEEDS.map((seed) => [Story.name, seed, Story])),
)("%s %i: realigning a chain that matches changes nothing", async (_, seed, Story) => {
  const [chain, recorded] = played(Story, seed, 400);
  const { state } = new Story(seed).ex;
  expect(await replayOn(state, chain, REALIGN)).toMatchObject({
    mismatched: 0,
    realigned: NOTHING,
    appHash: chain.at(-1).result.appHash,
  });
  expect(state.nextOid).toBe(recorded.nextOid);
});

test("looking at the account in the middle of a block changes nothing", () => {
  const [chain] = played(ProductPlay, 3, 200);
  const { state } = new ProductPlay(3).ex;
  const watch = (_bundle, _index, { user }) => user && accountState(state, user);
  for (const { result, signers } of chain) {
    const again = closeBlock(openBlock(state, result.block, signers, null, { watch, guide: null }));
    expect(again.appHash).toBe(result.appHash);
  }
});

test("realigning changes nothing either with every kind of action", async () => {
  const ex = everyKindScenario();
  const state = load(recordsOf(ex.state));
  const chain = record(ex);
  playEveryKind(ex);
  expect(await replayOn(state, chain, REALIGN)).toMatchObject({
    mismatched: 0,
    realigned: NOTHING,
  });
});

test.each(SEEDS)(
  "seed %i: under a record that is full of wrong oids, the books stay sound",
  async (seed) => {
    const [chain] = played(RandomPlay, seed, 400);
    const dice = new RandomPlay(seed);
    for (const { line } of chain) {
      for (const { res } of line.resps.Full[0][1]) {
        const statuses = res.response.type === "order" ? res.response.data.statuses : [];
        for (const at of statuses.keys()) {
          const wrong = dice.pick([
            { error: "No." },
            { resting: { oid: dice.int(0, 300) } },
            { resting: { oid: 2 ** 52 } },
          ]);
          if (dice.int(1, 3) === 1) statuses[at] = wrong;
        }
      }
    }

    const { state } = new RandomPlay(seed).ex;
    const book = new NaiveBook(allMarkets(state));
    const whole = await replayOn(state, chain, REALIGN, (result) => {
      const oids = liveOids(state);
      expect(new Set(oids).size).toBe(oids.length);
      expect(Math.max(...oids)).toBeLessThan(state.nextOid);
      checkMarkets(state.perps);
      checkAccounts(state.perps);
      book.apply(result);
      book.check(allMarkets(state));
    });
    expect(Math.min(whole.realigned.oids, whole.realigned.spareIds)).toBeGreaterThan(10);

    // A run that goes on from a snapshot and its saved counts ends the same.
    const half = new RandomPlay(seed).ex.state;
    const { saved } = await replayOn(half, chain.slice(0, 200), REALIGN);
    const resumed = await replayOn(load(recordsOf(half)), chain.slice(200), { ...REALIGN, saved });
    expect(JSON.stringify(resumed)).toBe(JSON.stringify(whole));
  },
);
