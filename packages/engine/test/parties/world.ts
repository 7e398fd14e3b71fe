// The exchange in which the rows of this folder are played.
import { ACTION_SCHEMAS } from "@hl-replica/protocol";
import { expect } from "vitest";
import * as make from "../actions.ts";
import { ALICE, address, BOB, CAROL, Scenario, SPOT, VALIDATOR } from "../scenario.ts";
import { DEPLOYMENT, TEMPLATES } from "./deployer-rows.ts";
import { ACCOUNTS, AGENT, CHILD_A, CHILD_B, OWN_KEY, PARENT, TRADING } from "./user-rows.ts";
import { BYSTANDER, JAILED } from "./validator-rows.ts";

export const [KEY_A, KEY_B, INACTIVE, ELECTED] = ["21", "23", "24", "25"].map(address);
export const ACTION_TYPES = ACTION_SCHEMAS.map(({ shape }) => shape.type.value);
export const USER_ROWS = [...TRADING, ...ACCOUNTS, ...OWN_KEY, ...DEPLOYMENT];

/** Bob has all the funds, stake and volume that Alice has, so only ownership can stop him. */
export function world() {
  const rich = {
    delegatedHype: "2000000",
    tokens: { USDC: "100000", HYPE: "100000" },
    volume: "10000000",
  };
  const ex = new Scenario({
    ...SPOT,
    btc: { marginMode: "strictIsolated" },
    validators: [VALIDATOR, JAILED, BYSTANDER],
    staking: { validatorStake: "1" },
    funds: { [KEY_A]: "1", [KEY_B]: "1" },
    stakes: { [ALICE]: rich, [BOB]: rich },
    liquidators: [ALICE],
    protocolVault: { user: PARENT, leader: ALICE, usd: "1000", children: [CHILD_A, CHILD_B] },
    reserves: [{ token: "USDC", supplyCap: "1000", userSupplyCap: "1000" }],
    outcomeTemplates: TEMPLATES,
  });
  ex.must(ALICE, { type: "approveAgent", agentAddress: AGENT });
  ex.vault = ex.must(ALICE, make.createVault(10_000)).data;
  ex.sub = ex.must(ALICE, { type: "createSubAccount", name: "first" }).data;
  ex.fund(ex.sub, { usd: "10000", USDC: "10" });
  for (const user of [ex.vault, ex.sub]) ex.fund(user, { volume: "1000000" });
  return ex;
}

export function withValidators() {
  const ex = world();
  ex.must(BOB, make.cDeposit(10_000));
  ex.must(BOB, make.registerValidator(ELECTED, 10_000));
  ex.must(VALIDATOR, { type: "ForceIncreaseEpoch" });
  ex.must(CAROL, make.registerValidator(INACTIVE, 0));
  ex.must(VALIDATOR, { type: "voteJail", validator: JAILED });
  return ex;
}

function actionOf(ex, source) {
  return typeof source === "function" ? source(ex) : source;
}

export function expectAccepted(ex, signer, action, envelope) {
  const response = ex.act(signer, action, envelope);
  expect(response).toBeTypeOf("object");
  expect(JSON.stringify(response)).not.toContain('"error"');
}

/** Gives the row's action, once all that it needs has happened. */
export function prepare(ex, { action, needs }, signer, envelope) {
  for (const need of needs) {
    const step = actionOf(ex, need);
    if (ACTION_TYPES.includes(step?.type) && !step.data) expectAccepted(ex, signer, step, envelope);
  }
  return actionOf(ex, action);
}
