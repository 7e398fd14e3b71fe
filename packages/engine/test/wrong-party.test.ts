import { ACTION_SCHEMAS, USER_SIGNED_TYPES } from "@hl-replica/protocol";
import { describe, expect, test } from "vitest";
import * as make from "./actions.ts";
import { AGENT, OWN_KEY, TRADING } from "./parties/user-rows.ts";
import { DEVNET, JAILED, VALIDATORS } from "./parties/validator-rows.ts";
import {
  ACTION_TYPES,
  ELECTED,
  expectAccepted,
  INACTIVE,
  KEY_A,
  KEY_B,
  prepare,
  USER_ROWS,
  withValidators,
  world,
} from "./parties/world.ts";
import { cash, expectRefused } from "./records.ts";
import { ALICE, address, BOB, CAROL, DAVE, VALIDATOR } from "./scenario.ts";

const NOBODY = address("e");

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
  // Every user's row is also sent inside a multiSig. Anyone may carry an EVM transaction.
  expect(new Set([...covered, "multiSig", "evmRawTx"])).toEqual(new Set(declared));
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

  test("naming an address as an agent before it is funded gives no hold on its funds", () => {
    const ex = world();
    const deposit = make.vaultTransfer(ex.vault, 10);
    ex.must(BOB, { type: "approveAgent", agentAddress: DAVE });
    ex.fund(DAVE, { usd: "100" });
    // Its L1 actions are Bob's, and its user-signed ones its own.
    ex.must(DAVE, deposit);
    ex.must(DAVE, { type: "usdSend", destination: CAROL, amount: "1" });
    expect([cash(ex, BOB), cash(ex, DAVE)]).toEqual(["999990.0", "99.0"]);
    ex.must(DAVE, { type: "approveAgent", agentAddress: NOBODY });
    ex.must(NOBODY, deposit);
    expect(cash(ex, DAVE)).toBe("89.0");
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
