import { describe, expect, test } from "vitest";
import { no, OutcomeScenario, yes } from "../../test/outcome-scenario.ts";
import { ALICE, BOB, CAROL, exit } from "../../test/scenario.ts";

const PASSED = { type: "validatorVote", data: true };

describe("a standalone outcome", () => {
  test("splitting and merging exchange a quote token for one share of each side", () => {
    const ex = new OutcomeScenario().withOutcome();
    const merge = (amount) => ex.convert(ALICE, "mergeOutcome", { outcome: 1, amount });
    ex.split(ALICE, 1, "100.5");
    expect(ex.holdings(ALICE)).toEqual({ USDC: 99_899.5, "+10": 100.5, "+11": 100.5 });
    ex.rest(ALICE, "sell", "30", "0.5", "Gtc", no(1));
    expect(merge("71")).toMatch(/Insufficient/);
    merge(null);
    expect(ex.holdings(ALICE)).toEqual({ USDC: 99_970, "+10": 30, "+11": 30 });
    expect(merge(null)).toMatch(/Insufficient/);
    ex.expectSoundBooks();
  });

  test.each([
    [1, "0", /positive/],
    [1, "0.000001", /decimals/],
    [1, "100000.00001", /Insufficient/],
    [1, "9".repeat(60), /Insufficient/],
    [2, "1", /Unknown outcome 2/],
  ])("a split of outcome %i by %s is refused", (outcome, amount, error) => {
    const ex = new OutcomeScenario().withOutcome();
    expect(ex.convert(ALICE, "splitOutcome", { outcome, amount })).toMatch(error);
    expect(ex.holdings(ALICE)).toEqual({ USDC: 100_000 });
  });

  test.each([
    ["1", 100_070, 99_930],
    ["0", 99_970, 100_030],
    ["0.33333333", 100_003.333333, 99_996.666667],
  ])("at %s, Yes gets the fraction and No the rest", (fraction, alice, bob) => {
    const ex = new OutcomeScenario().withOutcome();
    ex.rest(ALICE, "buy", "100", "0.3", "Gtc", yes(1));
    ex.order(BOB, "buy", "100", "0.7", "Ioc", no(1));
    expect(ex.settle(1, fraction)).toEqual(PASSED);
    expect([ex.holdings(ALICE), ex.holdings(BOB)]).toEqual([{ USDC: alice }, { USDC: bob }]);
    expect(Number(ex.view("settledOutcome", 1).settleFraction)).toBe(Number(fraction));
    expect(ex.view("outcomeMeta")).toEqual({ outcomes: [], questions: [] });
    ex.expectSoundBooks();
  });

  test("what rounding leaves in the pot is not lost", () => {
    const ex = new OutcomeScenario().withOutcome();
    ex.split(ALICE, 1, "0.00001");
    ex.settle(1, "0.0005");
    expect(ex.total(ALICE, "USDC")).toBe("99999.99999999");
    ex.expectSoundBooks();
  });

  test("settling ends its orders and frees their holds, and nothing more can be done with it", () => {
    const ex = new OutcomeScenario().withOutcome();
    ex.split(ALICE, 1, "100");
    ex.rest(ALICE, "sell", "100", "0.9", "Gtc", no(1));
    ex.rest(BOB, "buy", "100", "0.2", "Gtc", no(1));
    expect(ex.settle(1, "1.01")).toMatch(/0 to 1/);
    ex.settle(1, "1");
    expect(ex.statuses).toEqual([1, 2].map((oid) => `${oid} outcomeSettledCanceled 100.0`));
    expect(ex.balance(BOB, "USDC").hold).toBe("0.0");
    ex.order(BOB, "buy", "100", "0.2", "Gtc", no(1));
    expect(ex.last.orderStatuses).toMatchObject([{ status: "outcomeSettledRejected" }]);
    expect(ex.settle(1, "0")).toBe("Outcome is settled.");
    expect(ex.convert(BOB, "splitOutcome", { outcome: 1, amount: "1" })).toBe(
      "Outcome is settled.",
    );
  });

  test("a settled outcome takes no trigger order either", () => {
    const ex = new OutcomeScenario().withOutcome();
    ex.settle(1, "1");
    const [status] = ex.orders(BOB, [exit("buy", "100", "0.6", "sl", { ...no(1), r: false })]);
    expect(status).toEqual({ error: "Outcome is settled. asset=100000011" });
  });
});

describe("a question", () => {
  const negate = (ex, outcome, amount, question = 1) =>
    ex.convert(ALICE, "negateOutcome", { question, outcome, amount });
  const merge = (ex, amount) => ex.convert(ALICE, "mergeQuestion", { question: 1, amount });
  const fractions = (ex) => [1, 2, 3, 4].map((id) => ex.view("settledOutcome", id)?.settleFraction);
  const settleAll = (ex, verdicts) =>
    ex.voteOn("settleQuestion", {
      question: 1,
      settleFractionsAndDetails: verdicts.map(([outcome, fraction]) => [outcome, [fraction, ""]]),
    });

  test("a No is a Yes of every other outcome, and a Yes of each is a quote token", () => {
    const ex = new OutcomeScenario().withQuestion();
    ex.split(ALICE, 2, "10");
    expect(merge(ex, "1")).toMatch(/Insufficient/);
    expect(negate(ex, 2, "11")).toMatch(/Insufficient/);
    expect(negate(ex, 2, "1", 2)).toMatch(/Unknown question/);
    negate(ex, 2, "4");
    const shares = { "+10": 4, "+20": 10, "+21": 6, "+30": 4, "+40": 4 };
    expect(ex.holdings(ALICE)).toEqual({ USDC: 99_990, ...shares });
    merge(ex, null);
    expect(ex.holdings(ALICE)).toEqual({ USDC: 99_994, "+20": 6, "+21": 6 });
    ex.expectSoundBooks();
  });

  test("an outcome that settles to No drops out, and one that settles to Yes ends the rest", () => {
    const ex = new OutcomeScenario().withQuestion();
    ex.split(ALICE, 2, "100");
    negate(ex, 2, "100");
    ex.trade(CAROL, "buy", "60", "0.5", { ...yes(4), maker: ALICE });
    ex.settle(3, "0");
    expect(ex.view("outcomeMeta").questions).toMatchObject([
      { fallbackOutcome: 1, namedOutcomes: [2, 4], settledNamedOutcomes: [3] },
    ]);
    merge(ex, "10");
    ex.settle(4, "1");
    expect(fractions(ex)).toEqual(["0.0", "0.0", "0.0", "1.0"]);
    expect([ex.holdings(ALICE), ex.holdings(CAROL)]).toEqual([{ USDC: 99_970 }, { USDC: 100_030 }]);
    expect(merge(ex, "1")).toBe("Outcome is settled.");
    ex.expectSoundBooks();
  });

  test.each([
    ["010", ["0.0", "0.0", "1.0", "0.0"]],
    ["000", ["1.0", "0.0", "0.0", "0.0"]],
  ])("settled whole as %s, exactly one outcome wins", (digits, expected) => {
    const ex = new OutcomeScenario().withQuestion();
    for (const outcome of [1, 2, 3]) ex.split(ALICE, outcome, "7");
    negate(ex, 3, "5");
    settleAll(
      ex,
      [...digits].map((digit, at) => [at + 2, digit]),
    );
    expect([fractions(ex), ex.holdings(ALICE)]).toEqual([expected, { USDC: 100_000 }]);
    ex.expectSoundBooks();
  });

  test.each(["2:1 3:1 4:0", "2:1 3:0", "2:1 3:0 3:0", "2:0.5 3:0.5 4:0", "1:1 2:0 3:0 4:0", ""])(
    "the verdicts '%s' settle nothing",
    (text) => {
      const ex = new OutcomeScenario().withQuestion();
      const verdicts = [...text.matchAll(/(\d):(\S+)/g)].map(([, id, px]) => [Number(id), px]);
      expect(settleAll(ex, verdicts)).toMatch(/each settle to 0 or 1/);
      expect(ex.view("outcomeMeta").outcomes).toHaveLength(4);
    },
  );
});
