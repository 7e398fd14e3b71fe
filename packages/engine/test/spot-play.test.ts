// Seeded random play over spot, Hyperliquidity, outcomes and a HIP-3 dex, with extreme inputs.
import { expect, test } from "vitest";
import { COIN, DexScenario, ONE } from "./dex-scenario.ts";
import { no, yes } from "./outcome-scenario.ts";
import { ALICE, BOB, CAROL, DAVE, PURR_USDC, VALIDATOR, wire } from "./scenario.ts";
import { FUND, NEW_ASSET, NEW_TOKEN, STRATEGY } from "./spot-scenario.ts";

const USERS = [ALICE, BOB, CAROL];
const COLLECTOR = `0x${"e".repeat(40)}`;
const EXTREMES = ["0", "0.00000001", "0.01", "90071992547409", "9007199254740991", "9".repeat(30)];

function world() {
  const ex = new DexScenario({
    recurringOutcomes: [{ class: "priceBucket", underlying: "BTC", period: "1d" }],
  });
  ex.launchToken({ spare: 1000, startPx: "0.99", orderSz: "100", nOrders: 10, nSeededLevels: 4 });
  ex.stake(DAVE, 1_000_000);
  ex.fund(DAVE, { HYPE: "500" });
  ex.mustDeploy("setDeployerTradingFeeShare", { token: NEW_TOKEN, share: "0%" });
  ex.mustDeploy("enableQuoteToken", { token: NEW_TOKEN });
  ex.mustDeploy("enableAlignedQuoteToken", { token: NEW_TOKEN });
  ex.mustDeploy("registerSpot", { tokens: [1, NEW_TOKEN] });
  ex.open({}, NEW_TOKEN);
  ex.setPrice(0, "80000");
  ex.vote("voteGlobal", { setOutcomeFeeScale: "2" });
  ex.fund(DAVE, { usd: "1000" });
  for (const user of USERS) {
    ex.fund(user, { PURR: "50000" });
    ex.must(user, { type: "approveBuilderFee", builder: DAVE, maxFeeRate: "1%" });
  }
  return ex;
}

function moves(ex, pick) {
  const rarely = (usual) => (pick([...Array(12).keys()]) === 0 ? pick(EXTREMES) : pick(usual));
  const outcome = () => pick([...ex.state.outcomes.live].map(({ id }) => id).concat(1));
  const question = () => ex.state.outcomes.questions.size;
  const amount = () => rarely(["0.00001", "7.3", "200", "999.995"]);
  const venue = () =>
    pick([
      [{ a: PURR_USDC }, ["0.19", "0.2", "0.20001"]],
      [{ a: NEW_ASSET }, ["0.98", "0.999", "1.003", "1.03"]],
      [{ a: NEW_ASSET + 1 }, ["0.19", "0.2", "0.21"]],
      [ONE, ["95", "100", "105"]],
      [yes(outcome()), ["0.001", "0.33333", "0.5", "0.999"]],
      [no(outcome()), ["0.001", "0.5", "0.66667", "0.999"]],
    ]);
  const order = () => {
    const [market, pxs] = venue();
    const trigger = { isMarket: pick([true, false]), triggerPx: rarely(pxs), tpsl: "sl" };
    const extra = { ...market, ...pick([{}, {}, {}, { t: { trigger } }]) };
    const sz = rarely(["51", "130", "777", "20000"]);
    return wire(pick(["buy", "sell"]), sz, rarely(pxs), pick(["Gtc", "Gtc", "Ioc", "Alo"]), extra);
  };
  const user = (action) => [pick(USERS), action];
  const place = () => {
    const builder = { b: DAVE, f: pick([0, 1, 100]) };
    return user({ type: "order", orders: [order()], grouping: "na", builder });
  };
  const convert = (body) => user({ type: "userOutcome", ...body });
  const operate = (body) => [DAVE, { type: "perpDeploy", ...body }];
  return [
    ...Array(14).fill(place),
    () =>
      user({ type: "modify", oid: ex.state.nextOid - pick([1, 2, 5]), order: order(), a: true }),
    () => {
      const twap = { ...venue()[0], b: pick([true, false]), s: rarely(["900"]), r: false };
      return user({ type: "twapOrder", twap: { ...twap, m: 5, t: false } });
    },
    () => {
      const destination = pick([...USERS, STRATEGY, COLLECTOR, FUND, `0x${"7".repeat(40)}`]);
      const token = pick(["USDC", "PURR", "NEW"]);
      return user({ type: "spotSend", destination, token, amount: amount() });
    },
    () => convert({ splitOutcome: { outcome: outcome(), amount: amount() } }),
    () => convert({ mergeOutcome: { outcome: outcome(), amount: pick([null, amount()]) } }),
    () => convert({ negateOutcome: { question: question(), outcome: outcome(), amount: "7.3" } }),
    () => convert({ mergeQuestion: { question: question(), amount: null } }),
    () => {
      const pxs = () => [[COIN, rarely(["50", "100", "900"])]];
      const prices = { oraclePxs: pxs(), markPxs: [pxs(), pxs()], externalPerpPxs: pxs() };
      return operate({ setOracle: { dex: "abc", ...prices } });
    },
    () => operate({ haltTrading: { coin: COIN, isHalted: pick([true, false, false]) } }),
    () => operate({ setFeeScale: { dex: "abc", scale: rarely(["0.3", "3"]) } }),
    () => {
      const settleOutcome = { outcome: outcome(), settleFraction: rarely(["0", "0", "1"]) };
      const O = { settleOutcome: { ...settleOutcome, details: "" } };
      return [VALIDATOR, { type: "validatorL1Vote", O }];
    },
    () => [DAVE, { type: "claimRewards" }],
  ];
}

function balances(ex) {
  const ofUser = (user) => [ex.view("spotClearinghouseState", user), ex.cash(user)];
  return JSON.stringify([...USERS, DAVE, FUND].map(ofUser));
}

test.each([1, 2, 3])("seed %i conserves every token, and a refusal moves none", (seed) => {
  let random = seed * 7919;
  const pick = (items) => {
    random = (random * 48_271) % 2_147_483_647;
    return items[(random >> 4) % items.length];
  };
  const ex = world();
  const all = moves(ex, pick);
  let fills = 0;
  for (let step = 0; step < 600; step++) {
    if (step % 10 === 0) ex.jump(pick([3000, 3000, 31_000, 8 * 3_600_000]));
    if (step % 40 === 0) ex.setPrice(0, pick(["70000", "80000"]));
    ex.setRates(CAROL, { rebate: -30 });
    ex.block();
    const [before, [signer, action]] = [balances(ex), pick(all)()];
    const isRefused = ex.block([[signer, action]])[0].res.status === "err";
    const isQuiet = ex.last.orderStatuses.length === 0;
    if (isRefused && isQuiet) expect(balances(ex), JSON.stringify(action)).toBe(before);
    fills += ex.last.fills.length;
    if (step % 5 === 0) ex.expectSoundBooks();
  }
  expect(ex.view("spotAssetCtxs").length).toBeGreaterThan(3);
  expect(fills).toBeGreaterThan(20);
});
