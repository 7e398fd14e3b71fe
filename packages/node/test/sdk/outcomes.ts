import { SymbolConverter } from "@nktkas/hyperliquid/utils";
import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, refuses } from "./devnet.ts";

const holder = (net) => net.user({ tokens: { USDC: "100" } });
const [yes, no] = [0, 1].map((side) => (outcome) => `+${10 * outcome + side}`);
const latest = async (net, list) => (await net.info.outcomeMeta())[list].at(-1);
const voteOn = (net, O) => net.vote({ type: "validatorL1Vote", O });

async function activeDeployer(net) {
  const deployer = await net.staker(1_000_000);
  await deployer.activateOutcomeDeployer({ isDeactivate: false });
  return deployer;
}

/** Has the validators register a template, and gives what fills it in. */
async function template(net, role) {
  const id = net.unique("template");
  const words = { nameAndDescription: ["{team}", "About {team}"] };
  await voteOn(net, {
    registerTemplate: { id, role, ...words, keywordToHint: [["team", "string"]] },
  });
  return (team) => ({ id, keywordToValue: [["team", team]] });
}

async function deployStandalone(net, deployer) {
  const instance = await template(net, { standaloneOutcome: { sideNames: ["Wins", "Loses"] } });
  await deployer.spotDeploy({
    outcome: { registerStandaloneOutcomeFromTemplate: instance("red") },
  });
  return latest(net, "outcomes");
}

function verdict({ outcome, name, description, sideSpecs }, settleFraction) {
  const sideNames = sideSpecs.map((side) => side.name);
  const nameAndDescription = [name, description];
  return { outcome, settleFraction, details: "", nameAndDescription, sideNames };
}

export async function votedOutcome(net) {
  const nameAndDescription = [net.unique("Rain "), "Whether it rains."];
  await voteOn(net, { registerTokensAndStandaloneOutcome: { quoteToken: 0, nameAndDescription } });
  return latest(net, "outcomes");
}

/** The `outcome` variants of `spotDeploy`. */
export const OUTCOME_DEPLOYMENT = [
  accepts("deploys an outcome from a template, and settles it to a fraction", async (net) => {
    const [deployer, user] = [await activeDeployer(net), await holder(net)];
    const spec = await deployStandalone(net, deployer);
    const { outcome } = spec;
    expect(spec.sideSpecs).toEqual([{ name: "Wins" }, { name: "Loses" }]);
    await user.userOutcome({ splitOutcome: { outcome, amount: "40" } });
    await deployer.spotDeploy({ outcome: { settleOutcome: verdict(spec, "0.25") } });
    expect((await net.info.settledOutcome({ outcome })).settleFraction).toBe("0.25");
    expect(await net.balances(user.user)).toEqual({ USDC: "100.0" });
  }),
  accepts("deploys a question from templates, and settles it", async (net) => {
    const deployer = await activeDeployer(net);
    const own = (await template(net, "question"))("league");
    const named = await template(net, { questionOutcome: { parent: own.id } });
    const registerQuestionFromTemplate = {
      questionTemplateInstance: own,
      namedOutcomeTemplateInstances: [named("red"), named("blue")],
    };
    await deployer.spotDeploy({ outcome: { registerQuestionFromTemplate } });
    const { question, name, description, namedOutcomes } = await latest(net, "questions");
    const [red, blue] = (await net.info.outcomeMeta()).outcomes.filter(({ outcome }) =>
      namedOutcomes.includes(outcome),
    );
    const outcomeSettlements = [verdict(red, "0"), verdict(blue, "1")];
    const nameAndDescription = [name, description];
    await deployer.spotDeploy({
      outcome: { settleQuestion2: { question, outcomeSettlements, nameAndDescription } },
    });
    const settled = namedOutcomes.map((outcome) => net.info.settledOutcome({ outcome }));
    expect(await Promise.all(settled)).toMatchObject([
      { settleFraction: "0.0" },
      { settleFraction: "1.0" },
    ]);
  }),
];

export const OUTCOMES = {
  activateOutcomeDeployer: [
    accepts("lets the user deploy, until it is given up", async (net) => {
      const deployer = await activeDeployer(net);
      const spec = await deployStandalone(net, deployer);
      expect(spec.deployer).toBe(deployer.user);
      await deployer.spotDeploy({ outcome: { settleOutcome: verdict(spec, "1") } });
      await deployer.activateOutcomeDeployer({ isDeactivate: true });
      await expect(deployStandalone(net, deployer)).rejects.toThrow("Invalid outcome deployer");
    }),
    refuses("This role needs 1000000 delegated HYPE", async (net) =>
      (await net.user()).activateOutcomeDeployer({ isDeactivate: false }),
    ),
  ],
  userOutcome: [
    accepts("splits USDC into both sides, and merges them", async (net) => {
      const [{ outcome }, user] = [await votedOutcome(net), await holder(net)];
      await user.userOutcome({ splitOutcome: { outcome, amount: "40" } });
      await user.userOutcome({ mergeOutcome: { outcome, amount: "10" } });
      const shares = { [yes(outcome)]: "30.0", [no(outcome)]: "30.0" };
      expect(await net.balances(user.user)).toEqual({ USDC: "70.0", ...shares });
      await user.userOutcome({ mergeOutcome: { outcome, amount: null } });
      expect(await net.balances(user.user)).toEqual({ USDC: "100.0" });
    }),
    accepts("its shares trade under the id that SymbolConverter gives", async (net) => {
      const { outcome, name } = await votedOutcome(net);
      const [seller, buyer] = [await holder(net), await holder(net)];
      const symbols = await SymbolConverter.create({ transport: net.transport });
      const a = symbols.getAssetId(`${name.toLowerCase().replace(" ", "-")}-no`);
      expect(a).toBe(100_000_000 + 10 * outcome + 1);
      await seller.userOutcome({ splitOutcome: { outcome, amount: "50" } });
      await seller.order(limit("sell", "50", "0.6", "Gtc", { a }));
      await buyer.order(limit("buy", "50", "0.6", "Ioc", { a }));
      expect(await net.balances(buyer.user)).toEqual({ USDC: "70.0", [no(outcome)]: "50.0" });
    }),
    accepts("turns No into the other outcomes' Yes, and merges the question", async (net) => {
      const user = await holder(net);
      const registerTokensAndQuestion = {
        quoteToken: 0,
        questionNameAndDescription: ["Winner", "Who wins."],
        fallbackNameAndDescription: ["Other", ""],
        namedOutcomes: ["Red", "Blue"].map((name) => [name, ""]),
      };
      await voteOn(net, { registerTokensAndQuestion });
      const { question, fallbackOutcome, namedOutcomes } = await latest(net, "questions");
      const [outcome] = namedOutcomes;
      await user.userOutcome({ splitOutcome: { outcome, amount: "40" } });
      await user.userOutcome({ negateOutcome: { question, outcome, amount: "40" } });
      const shares = [fallbackOutcome, ...namedOutcomes].map((id) => [yes(id), "40.0"]);
      expect(await net.balances(user.user)).toEqual({
        USDC: "60.0",
        ...Object.fromEntries(shares),
      });
      await user.userOutcome({ mergeQuestion: { question, amount: null } });
      expect(await net.balances(user.user)).toEqual({ USDC: "100.0" });
    }),
    refuses("Unknown outcome 9999", async (net) =>
      (await holder(net)).userOutcome({ splitOutcome: { outcome: 9999, amount: "1" } }),
    ),
  ],
};
