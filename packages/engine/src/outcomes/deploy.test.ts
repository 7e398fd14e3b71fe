import { expect, test } from "vitest";
import { OutcomeScenario } from "../../test/outcome-scenario.ts";
import { BOB, DAVE } from "../../test/scenario.ts";

const OK = { type: "default" };
const SIDES = ["Up", "Down"];
const template = (id, role, hints) => {
  return { id, role, nameAndDescription: [id, ""], keywordToHint: Object.entries(hints) };
};
const instance = (id, values) => ({ id, keywordToValue: Object.entries(values) });
const MOVE = instance("move", { perp: "BTC", time: "20260102-0600" });
const WORDS = ["template:move", "perp:BTC|time:20260102-0600"];
const VERDICT = { settleFraction: "1", details: "", nameAndDescription: WORDS, sideNames: SIDES };

const activate = (ex, user, isDeactivate = false) =>
  ex.act(user, { type: "activateOutcomeDeployer", isDeactivate });
const register = (ex, request, user) =>
  ex.deploy("outcome", { registerStandaloneOutcomeFromTemplate: request }, user);
const settle = (ex, fields, user) =>
  ex.deploy("outcome", { settleOutcome: { outcome: 1, ...VERDICT, ...fields } }, user);

function ready() {
  const ex = new OutcomeScenario();
  for (const entry of [
    template(
      "move",
      { standaloneOutcome: { sideNames: SIDES } },
      { perp: "hlPerp", time: "dateTime" },
    ),
    template("cup", "question", { day: "date" }),
    template("team", { questionOutcome: { parent: "cup" } }, { name: "string" }),
  ]) {
    ex.voteOn("registerTemplate", entry);
  }
  ex.stake(DAVE, 1_000_000);
  activate(ex, DAVE);
  return ex;
}

test("a deployer stakes, and can step down only when its outcomes are settled", () => {
  const ex = ready();
  expect(register(ex, MOVE, BOB)).toMatch(/Invalid outcome deployer/);
  expect(activate(ex, BOB)).toMatch(/1000000/);
  expect(activate(ex, DAVE)).toMatch(/already/);
  register(ex, MOVE);
  const [name, description] = WORDS;
  const sideSpecs = SIDES.map((side) => ({ name: side }));
  expect(ex.view("outcomeMeta").outcomes).toEqual([
    { outcome: 1, name, description, sideSpecs, quoteToken: "USDC", deployer: DAVE },
  ]);
  expect(activate(ex, DAVE, true)).toMatch(/settled first/);
  expect([settle(ex, {}), activate(ex, DAVE, true)]).toEqual([OK, OK]);
  expect(register(ex, MOVE)).toMatch(/Invalid outcome deployer/);
});

test("only its deployer settles an outcome, and must repeat its words", () => {
  const ex = ready();
  register(ex, MOVE);
  ex.withOutcome();
  expect(settle(ex, {}, BOB)).toMatch(/Invalid outcome deployer/);
  expect(settle(ex, { outcome: 2 })).toMatch(/Invalid outcome deployer/);
  expect(settle(ex, { sideNames: SIDES.toReversed() })).toMatch(/not those/);
  expect(settle(ex, { nameAndDescription: [WORDS[0], ""] })).toMatch(/not those/);
});

test.each([
  [instance("none", {}), /Unknown template/],
  [instance("cup", { day: "20260102" }), /role/],
  [instance("move", { perp: "BTC" }), /keyword/],
  [instance("move", { perp: "NOPE", time: "20260102-0600" }), /keyword/],
  [instance("move", { perp: "BTC", time: "20260102" }), /keyword/],
  [instance("move", { perp: "BTC", time: "20260230-0600" }), /keyword/],
  [instance("move", { perp: "BTC", time: "20261301-2500" }), /keyword/],
  [instance("move", { perp: "BTC", time: "20260102-0600", more: "x" }), /keyword/],
])("%j is refused", (request, error) => {
  expect(register(ready(), request)).toMatch(error);
});

test("a question is made of its template's own outcomes, and settled whole", () => {
  const ex = ready();
  const ask = (named) =>
    ex.deploy("outcome", {
      registerQuestionFromTemplate: {
        questionTemplateInstance: instance("cup", { day: "20260102" }),
        namedOutcomeTemplateInstances: named,
      },
    });
  const team = (name) => instance("team", { name });
  expect(ask([])).toMatch(/1 to 100/);
  expect(ask([team("A"), MOVE])).toMatch(/role/);
  expect(ask([team("A|name:B")])).toMatch(/keyword/);
  expect(ask([team("A"), team("B")])).toEqual(OK);

  const outcomeSettlements = [..."AB"].map((name, at) => ({
    outcome: at + 2,
    settleFraction: String(at),
    details: "",
    nameAndDescription: ["template:team", `name:${name}`],
    sideNames: ["Yes", "No"],
  }));
  const nameAndDescription = ["template:cup", "day:20260102"];
  const settleQuestion2 = { question: 1, outcomeSettlements, nameAndDescription };
  expect(ex.deploy("outcome", { settleQuestion2 }, BOB)).toMatch(/Invalid outcome deployer/);
  expect(ex.deploy("outcome", { settleQuestion2 })).toEqual(OK);
  expect(ex.view("settledOutcome", 3)).toMatchObject({
    settleFraction: "1.0",
    question: { question: { settled: 1 } },
  });
});

test("a template needs a new id, and its parent must be a question", () => {
  const ex = ready();
  const child = template("x", { questionOutcome: { parent: "move" } }, {});
  expect(ex.voteOn("registerTemplate", template("cup", "question", {}))).toMatch(/in use/);
  expect(ex.voteOn("registerTemplate", child)).toMatch(/role/);
  expect(ex.view("outcomeTemplates").map(({ id }) => id)).toEqual(["move", "cup", "team"]);
});
