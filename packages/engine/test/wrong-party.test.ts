import { ACTION_SCHEMAS, USER_SIGNED_TYPES } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import * as make from "./actions.ts";
import { DEPLOYMENT, TEMPLATES } from "./parties/deployer-rows.ts";
import {
  ACCOUNTS,
  AGENT,
  CHILD_A,
  CHILD_B,
  OWN_KEY,
  PARENT,
  TRADING,
} from "./parties/user-rows.ts";
import { BYSTANDER, DEVNET, JAILED, VALIDATORS } from "./parties/validator-rows.ts";
import { expectRefused } from "./records.ts";
import { ALICE, address, BOB, CAROL, Scenario, SPOT, VALIDATOR } from "./scenario.ts";

const [NOBODY, KEY_A, KEY_B, INACTIVE, ELECTED] = ["e", "21", "23", "24", "25"].map(address);
const ACTION_TYPES = ACTION_SCHEMAS.map(({ shape }) => shape.type.value);
const USER_ROWS = [...TRADING, ...ACCOUNTS, ...OWN_KEY, ...DEPLOYMENT];

/** Bob has all the funds, stake and volume that Alice has, so only ownership can stop him. */
function world() {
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

function actionOf(ex, source) {
  return typeof source === "function" ? source(ex) : source;
}

function expectAccepted(ex, signer, action, envelope) {
  const response = ex.act(signer, action, envelope);
  expect(response).toBeTypeOf("object");
  expect(JSON.stringify(response)).not.toContain('"error"');
}

/** Gives the row's action, once all that it needs has happened. */
function prepare(ex, { action, needs }, signer, envelope) {
  for (const need of needs) {
    const step = actionOf(ex, need);
    if (ACTION_TYPES.includes(step?.type) && !step.data) expectAccepted(ex, signer, step, envelope);
  }
  return actionOf(ex, action);
}

function variantsOf(value, shape) {
  const keys = Object.keys(shape).filter((key) => key !== "type");
  const isVariants = keys.length > 1 && keys.every((key) => shape[key].def.type === "optional");
  return isVariants ? keys.filter((key) => value === null || key in value) : [];
}

/** The type, and the variant if the type has any. */
function namesOf(type, action = null) {
  const { shape } = ACTION_SCHEMAS.find((schema) => schema.shape.type.value === type);
  const isVote = ["voteGlobal", "validatorL1Vote"].includes(type);
  const variants = isVote ? [] : variantsOf(action, shape);
  return variants.length === 0 ? [type] : variants.map((variant) => `${type} ${variant}`);
}

function named(rows, signer = ALICE) {
  return rows.map((row) => {
    if (typeof row.action !== "function") return [namesOf(row.action.type, row.action)[0], row];
    const action = prepare(world(), row, signer);
    return [namesOf(action.type, action)[0], row];
  });
}

const USERS = named(USER_ROWS);

test("every declared action and variant has a row", () => {
  const covered = [...USERS, ...named([...VALIDATORS, ...DEVNET])].map(([name]) => name);
  const declared = ACTION_TYPES.flatMap((type) => namesOf(type));
  // Every user's row is also sent inside a multiSig.
  expect(new Set([...covered, "multiSig"])).toEqual(new Set(declared));
});

describe("a user's action", () => {
  test.each(USERS)("%s is refused for everyone but its owner", (_name, row) => {
    const ex = world();
    const action = prepare(ex, row, ALICE);
    const refuse = (signer, words, envelope = row.envelope) =>
      expectRefused(ex, signer, action, words, envelope);

    refuse(NOBODY, /does not exist|Must deposit/);
    refuse(BOB, /Only leader/, { vaultAddress: ex.vault });
    refuse(BOB, /not registered to this user/, { vaultAddress: ex.sub });
    refuse(BOB, /Vault not registered/, { vaultAddress: ALICE });
    if (row.foreign) refuse(BOB, row.foreign);
    if (USER_SIGNED_TYPES.has(action.type)) {
      refuse(AGENT, /Must deposit/);
      refuse(ALICE, /cannot be sent for this vaultAddress/, { vaultAddress: ex.vault });
    }
    if (OWN_KEY.includes(row)) refuse(AGENT, /cannot be signed by an agent/);
    expectAccepted(ex, ALICE, action, row.envelope);
  });

  test.each(USERS)("%s of a multi-sig account needs its threshold", (_name, row) => {
    const ex = world();
    const plain = prepare(ex, row, ALICE);
    ex.must(ALICE, make.convertToMultiSig([KEY_A, KEY_B, CAROL], 2));
    const nonce = ex.now + 60_000;
    const envelope = { ...row.envelope, nonce };
    const inner = { ...make.signedFields(plain.type, nonce), ...plain };
    const refuse = (signers, words) =>
      expectRefused(ex, signers, make.multiSig(ALICE, signers[0], inner), words, envelope);

    expectRefused(ex, ALICE, plain, "Multi-sig required", row.envelope);
    expectRefused(ex, AGENT, plain, /does not exist|Must deposit/, row.envelope);
    refuse([KEY_A, KEY_A], "threshold not met");
    refuse([KEY_A, KEY_B, KEY_B], "threshold not met");
    refuse([KEY_A, KEY_A, BOB], "inner signer");
    refuse([KEY_A, KEY_A, ALICE], "inner signer");
    refuse([BOB, KEY_A, KEY_B], "Invalid multi-sig outer signer");
    refuse([ALICE, KEY_A, KEY_B], "Invalid multi-sig outer signer");
    expectAccepted(ex, [KEY_A, KEY_A, KEY_B], make.multiSig(ALICE, KEY_A, inner), envelope);
  });

  describe.each([
    ["vault", /Only leader/],
    ["sub", /not registered to this user/],
  ])("for a %s", (kind, words) => {
    test.each(named(TRADING))("%s works for the owner's agent, not a stranger", (_name, row) => {
      const ex = world();
      const envelope = { vaultAddress: ex[kind] };
      const action = prepare(ex, row, ALICE, envelope);
      expectRefused(ex, BOB, action, words, envelope);
      expectAccepted(ex, AGENT, action, envelope);
    });
  });

  test("an agent sends assets only among its user's own accounts", () => {
    const ex = world();
    const send = (to) => ({ ...make.sendAsset(to, "USDC", "1"), type: "agentSendAsset" });
    for (const to of [BOB, AGENT, ex.vault, `0x20${"0".repeat(38)}`]) {
      expectRefused(ex, AGENT, send(to), "Agent can only send asset to same user");
    }
    expectAccepted(ex, AGENT, send(ex.sub));
  });
});

describe("a validator's action", () => {
  function withValidators() {
    const ex = world();
    ex.must(BOB, make.cDeposit(10_000));
    ex.must(BOB, make.registerValidator(ELECTED, 10_000));
    ex.must(VALIDATOR, { type: "ForceIncreaseEpoch" });
    ex.must(CAROL, make.registerValidator(INACTIVE, 0));
    ex.must(VALIDATOR, { type: "voteJail", validator: JAILED });
    return ex;
  }

  test.each(named(VALIDATORS))("%s needs an active signer that is not jailed", (_name, row) => {
    const ex = withValidators();
    const action = prepare(ex, row, VALIDATOR);
    // Bob is an active validator's address, but not its signer.
    for (const signer of [NOBODY, ALICE, AGENT, JAILED, INACTIVE, BOB]) {
      expectRefused(ex, signer, action, `Signer ${signer} is not a validator.`);
    }
    expectAccepted(ex, ELECTED, action);
  });

  test.each(named(DEVNET))("%s needs a validator of the genesis", (_name, row) => {
    const ex = withValidators();
    const action = prepare(ex, row, VALIDATOR);
    for (const signer of [NOBODY, ALICE, AGENT, INACTIVE, ELECTED]) {
      expectRefused(ex, signer, action, `Signer ${signer} is not a validator.`);
    }
    expectAccepted(ex, VALIDATOR, action);
  });

  test("a jailed or inactive signer has no vote on the risk-free rate", () => {
    const ex = withValidators();
    const action = { type: "validatorL1Stream", riskFreeRate: "0.04" };
    ex.fund(INACTIVE, { usd: "1" });
    for (const signer of [JAILED, INACTIVE]) expectRefused(ex, signer, action, "Unknown validator");
    expectAccepted(ex, ELECTED, action);
  });
});
