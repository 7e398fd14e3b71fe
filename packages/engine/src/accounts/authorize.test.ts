import { describe, expect, test } from "vitest";
import { ALICE, address, BOB, Scenario, START, VALIDATOR, wire } from "../../test/scenario.ts";

const NOOP = { type: "noop" };
const OK = { type: "default" };
const DAY = 86_400_000;
const [AGENT, STRANGER] = ["1", "e"].map(address);

describe("nonces", () => {
  test("a nonce is used once, in any order, and by signer", () => {
    const ex = new Scenario();
    const use = (nonce, user = ALICE) => ex.act(user, NOOP, { nonce });
    expect([use(START), use(START + 2), use(START + 1), use(START, BOB)]).toEqual([OK, OK, OK, OK]);
    expect(use(START + 1)).toBe(`Invalid nonce: duplicate nonce ${START + 1}`);
  });

  test("a nonce must beat the lowest of the 100 highest", () => {
    const ex = new Scenario();
    for (let step = 0; step <= 100; step++) ex.act(ALICE, NOOP, { nonce: START + 10 * step });
    const use = (nonce) => ex.act(ALICE, NOOP, { nonce });
    expect(use(START)).toBe(`Invalid nonce: nonce too low ${START} < ${START + 10}`);
    expect(use(START + 11)).toEqual(OK);
    expect(use(START + 10)).toMatch(/too low/);
  });

  test("a nonce lies from two days before the block to one day after", () => {
    const ex = new Scenario();
    const use = (nonce) => ex.act(ALICE, NOOP, { nonce });
    expect(use(START - 2 * DAY - 1)).toBe(
      `Invalid nonce: nonce too low ${START - 2 * DAY - 1} < ${START - 2 * DAY}`,
    );
    expect(use(START + DAY + 1)).toBe(
      `Invalid nonce: nonce too high ${START + DAY + 1} > ${START + DAY}`,
    );
    expect([use(START - 2 * DAY + 1), use(START + DAY - 1)]).toEqual([OK, OK]);
  });

  test("an action that its handler refuses has used its nonce", () => {
    const ex = new Scenario();
    ex.act(
      ALICE,
      { type: "updateLeverage", asset: 0, isCross: true, leverage: 99 },
      { nonce: START },
    );
    expect(ex.act(ALICE, NOOP, { nonce: START })).toMatch(/duplicate nonce/);
  });
});

describe("signers", () => {
  const send = { type: "usdSend", destination: BOB, amount: "1" };

  test.each([
    [null, NOOP, {}, null, "Unable to recover signer."],
    [STRANGER, NOOP, {}, null, `User or API Wallet ${STRANGER} does not exist.`],
    [STRANGER, send, {}, null, `Must deposit before performing actions. User: ${STRANGER}`],
    [ALICE, NOOP, { vaultAddress: BOB }, ALICE, `Vault not registered: ${BOB}`],
    [ALICE, NOOP, { expiresAfter: START - 1 }, ALICE, "Action already expired"],
    [
      ALICE,
      { ...send, hyperliquidChain: "Mainnet" },
      {},
      ALICE,
      "Mainnet and testnet require different signature.",
    ],
    [ALICE, { ...send, time: START - 1 }, {}, ALICE, "Nonce mismatch."],
    [
      ALICE,
      { type: "DevnetFundAction", user: ALICE, usd: "1" },
      {},
      null,
      `Signer ${ALICE} is not a validator.`,
    ],
  ])(
    "case %# is refused, and leaves the app hash and the nonce alone",
    (signer, action, envelope, user, response) => {
      const ex = new Scenario();
      ex.block();
      const before = ex.last.appHash;
      expect(ex.block([[signer, action, envelope]])).toEqual([
        { user, res: { status: "err", response } },
      ]);
      expect(ex.last.appHash).toBe(before);
      expect(ex.act(ALICE, NOOP, { nonce: START, expiresAfter: START })).toEqual(OK);
    },
  );

  test("a validator's funding makes a user", () => {
    const ex = new Scenario();
    ex.must(VALIDATOR, { type: "DevnetFundAction", user: STRANGER, usd: "12.5" });
    expect(ex.account(STRANGER).withdrawable).toBe("12.5");
    expect(ex.act(STRANGER, NOOP)).toEqual(OK);
  });
});

describe("agents", () => {
  const approve = (ex, agentAddress, agentName, user = ALICE) =>
    ex.act(user, { type: "approveAgent", agentAddress, agentName });
  const actsFor = (ex, agent) => ex.block([[agent, NOOP]])[0].user;

  test("an agent trades for its user with its own nonces, and cannot move funds", () => {
    const ex = new Scenario();
    approve(ex, AGENT, null);
    const order = { type: "order", orders: [wire("buy", "1", "1990")], grouping: "na" };
    expect(ex.block([[AGENT, order, { nonce: START }]])[0].user).toBe(ALICE);
    expect(ex.open(ALICE)).toEqual([[1, "1.0"]]);
    expect(ex.act(AGENT, { type: "usdSend", destination: BOB, amount: "1" })).toMatch(
      /^Must deposit/,
    );
  });

  test("a user has one unnamed and three named agents, and a name's new agent replaces its old one", () => {
    const ex = new Scenario();
    const agents = [1, 2, 3, 4, 5, 6, 7].map(address);
    expect(["", "a", "b", "c"].map((name, at) => approve(ex, agents[at], name))).toEqual([
      OK,
      OK,
      OK,
      OK,
    ]);
    expect(approve(ex, agents[4], "d")).toBe(
      "Too many extra agents for cumulative volume traded. Current limit is 3",
    );
    expect([approve(ex, agents[5], "a"), approve(ex, agents[6], null)]).toEqual([OK, OK]);
    expect(agents.map((agent) => actsFor(ex, agent))).toEqual([
      null,
      null,
      ALICE,
      ALICE,
      null,
      ALICE,
      ALICE,
    ]);
  });

  test("an agent expires, and its address is then free", () => {
    const ex = new Scenario();
    expect(approve(ex, AGENT, `bot valid_until ${START - 1}`)).toBe(
      "Agent valid_until already expired.",
    );
    approve(ex, AGENT, `bot valid_until ${START + 1000}`);
    expect(approve(ex, AGENT, "mine", BOB)).toBe("Extra agent already used.");
    ex.now += 1001;
    expect(actsFor(ex, AGENT)).toBeNull();
    approve(ex, AGENT, "mine", BOB);
    approve(ex, address(2), "bot");
    expect(actsFor(ex, AGENT)).toBe(BOB);
  });

  test("nobody can make another user their agent", () => {
    const ex = new Scenario();
    expect(approve(ex, BOB, "x")).toBe("Cannot use existing user address as agent.");
    expect(actsFor(ex, BOB)).toBe(BOB);
  });
});
