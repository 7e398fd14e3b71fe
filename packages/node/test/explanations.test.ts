// Signatures are made by the SDK and by viem, and answers are mainnet's texts.
import {
  createL1ActionHash,
  signL1Action,
  signUserSignedAction,
} from "@nktkas/hyperliquid/signing";
import { parseSignature } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Devnet, startDevnet } from "../src/library/index.ts";
import { clientsOf, post } from "./library-clients.ts";
import { limit, wallet } from "./program.ts";

const alice = wallet(0);
const ALICE = alice.address.toLowerCase();
const keyed = (digit) => privateKeyToAccount(`0x${digit.repeat(64)}`);
const VAULT = `0x${"a".repeat(40)}`;
const [BTC, ETH, NARROW, PURR] = [0, 1, 2, 10_000];

const log = [];
let devnet: Devnet;
beforeAll(async () => {
  const perps = [
    { name: "BTC", szDecimals: 5, marginTableId: 56, px: "100000" },
    { name: "ETH", szDecimals: 4, marginTableId: 55, px: "3000" },
    { name: "NARROW", szDecimals: 1, marginTableId: 5, px: "10", maxOracleDistance: "0.1" },
  ];
  const genesis = { version: 3, perps };
  devnet = await startDevnet({ genesis, log: (line) => log.push(JSON.parse(line)) });
});
afterAll(() => devnet.close());

let lastNonce = Date.now();
const nextNonce = () => ++lastNonce;
const wire = (a, p, s, extra) => limit("buy", s, p, "Gtc", { a, ...extra }).orders[0];
const orders = (...wires) => ({ type: "order", orders: wires, grouping: "na" });
const order = (...terms) => orders(wire(...terms));
const BID = order(ETH, "2900", "1");

/** `signed` changes what is signed, and `sent` what is sent. */
async function l1(action, signed = {}, sent = {}) {
  const nonce = nextNonce();
  const signature = await signL1Action({
    wallet: alice,
    action,
    nonce,
    isTestnet: true,
    ...signed,
  });
  return { action, nonce, signature, ...sent };
}

async function inDomain(name, chainId) {
  const nonce = nextNonce();
  const text = await alice.signTypedData({
    domain: { name, version: "1", chainId, verifyingContract: `0x${"0".repeat(40)}` },
    types: { Agent: fields({ source: "string", connectionId: "bytes32" }) },
    primaryType: "Agent",
    message: { source: "b", connectionId: createL1ActionHash({ action: BID, nonce }) },
  });
  const { r, s, v } = parseSignature(text);
  return { action: BID, nonce, signature: { r, s, v: Number(v) } };
}

const fields = (types) => Object.entries(types).map(([name, type]) => ({ name, type }));
const SEND_TYPES = {
  "HyperliquidTransaction:UsdSend": fields({
    hyperliquidChain: "string",
    destination: "string",
    amount: "string",
    time: "uint64",
  }),
};
const CHAIN_FIELDS = { signatureChainId: "0x66eee", hyperliquidChain: "Testnet" };

async function usdSend(signed, sent = {}, signer = alice) {
  const nonce = nextNonce();
  const action = { type: "usdSend", ...CHAIN_FIELDS, destination: VAULT, amount: "1", time: nonce };
  const signature = await signUserSignedAction({
    wallet: signer,
    action: { ...action, ...signed },
    types: SEND_TYPES,
  });
  return { action: { ...action, ...sent }, nonce, signature };
}

async function sendAsL1() {
  const { action, nonce } = await usdSend({});
  const signature = await signL1Action({ wallet: alice, action, nonce, isTestnet: true });
  return { action, nonce, signature };
}

async function explained(body) {
  const answer = await post(devnet, "/exchange", body);
  const [newest] = await devnet.explanations();
  return { ...answer, newest };
}

describe("an unknown wallet", () => {
  const UNKNOWN =
    /^\{"status":"err","response":"(User or API Wallet 0x[0-9a-f]{40} does not exist\.|Must deposit before performing actions\. User: 0x[0-9a-f]{40})"\}$/;
  const LATER = Date.now() + 86_400_000;
  const { a, ...rest } = BID.orders[0];

  test.each([
    [
      () => l1(BID, { isTestnet: false }),
      /^0x\w+ signed for Mainnet, but this chain is Testnet\. [^.]+\.$/,
    ],
    [() => l1(order(ETH, "2900.50", "1")), 'action.orders.0.p is "2900.50" and not "2900.5"'],
    [() => l1(orders({ ...rest, a })), "action.orders.0 must come in the order a, b, p, s, r, t"],
    [() => l1({ ...BID, note: 1 }), 'action must not have "note"'],
    [() => l1(BID, {}, { vaultAddress: VAULT }), "left vaultAddress out of the hash"],
    [() => l1(BID, {}, { expiresAfter: LATER }), "left expiresAfter out of the hash"],
    [
      () => l1(order(ETH, "2900", "1.0"), { isTestnet: false }, { expiresAfter: LATER }),
      /for Mainnet.* It also .*"1\.0" and not "1".* It also left expiresAfter/,
    ],
    [() => inDomain("Exchange", 42161), "signed with the chainId 42161"],
    [() => inDomain("HyperliquidSignTransaction", 421614), "in the domain of user-signed actions"],
    [sendAsL1, "signed usdSend as an L1 action, but it is user-signed"],
    [
      () => usdSend({ signatureChainId: "0xa4b1" }),
      "42161 (0xa4b1), but sent the signatureChainId 0x66eee",
    ],
    [
      () => usdSend({ hyperliquidChain: "Mainnet" }),
      "the hyperliquidChain Mainnet, but sent Testnet",
    ],
  ])("slip %# is named, with who made it", async (make, cause) => {
    const body = await make();
    const { status, text, newest } = await explained(body);
    expect([status, text]).toEqual([200, expect.stringMatching(UNKNOWN)]);
    const answer = JSON.parse(text).response;
    expect(newest).toMatchObject({ user: ALICE, actionType: body.action.type, answer });
    expect(newest.explanation).toMatch(cause);
    expect(log.findLast(({ level }) => level === "warn")).toMatchObject({
      msg: "unknown signer",
      hint: newest.explanation,
    });
  });

  test("a wallet without funds is told how to get some, and no slip is made up", async () => {
    const stranger = keyed("1");
    const { newest } = await explained(await l1(BID, { wallet: stranger }));
    expect(newest).not.toHaveProperty("user");
    expect(newest.explanation).toContain(`"user":"${stranger.address.toLowerCase()}"`);
    const mixed = await explained(await l1({ ...BID, ...CHAIN_FIELDS }, { wallet: stranger }));
    expect(mixed.newest.explanation).toContain("but it is an L1 action");
  });

  test("an agent's slips are its user's, as is its expiry", async () => {
    const agent = keyed("2");
    const agentName = `bot valid_until ${Date.now() + 3_600_000}`;
    const user = wallet(1).address.toLowerCase();
    await clientsOf(devnet).trader(1).approveAgent({ agentAddress: agent.address, agentName });
    const why = async (body) => {
      const { newest } = await explained(body);
      expect(newest.user).toBe(user);
      return newest.explanation;
    };
    expect(await why(await l1(BID, { wallet: agent, isTestnet: false }))).toMatch("for Mainnet");
    expect(await why(await usdSend({}, {}, agent))).toMatch("An agent cannot sign usdSend");
    await devnet.advanceTime(2 * 3_600_000);
    expect(await why(await l1(BID, { wallet: agent }))).toMatch(/was an agent of 0x\w+ until 20/);
  });
});

test("a user-signed action for the other chain is told which this is", async () => {
  const forMainnet = { hyperliquidChain: "Mainnet" };
  const { text, newest } = await explained(await usdSend(forMainnet, forMainnet));
  expect(text).toBe(
    '{"status":"err","response":"Mainnet and testnet require different signature."}',
  );
  expect(newest.explanation).toMatch("hyperliquidChain is Mainnet, but this chain is Testnet");
});

describe("a refused price or size", () => {
  const TICK = "Price must be divisible by tick size.";
  const BAND = "Order price cannot be more than 95% away from the reference price";
  const stop = (triggerPx) => ({ t: { trigger: { isMarket: false, triggerPx, tpsl: "sl" } } });
  const statusesOf = (text) => JSON.parse(text).response.data.statuses;

  // The last column has what the explanation offers, and each of those must then pass.
  test.each([
    [
      [ETH, "2990.55", "1"],
      `${TICK} asset=1`,
      "five significant figures",
      { p: ["2990.5", "2990.6"] },
    ],
    [
      [BTC, "99999.5", "1"],
      `${TICK} asset=0`,
      "five significant figures",
      { p: ["99999", "100000"] },
    ],
    [
      [ETH, "2990.123", "1"],
      "Order has invalid price.",
      "at most 2 decimals: 6 less",
      { p: ["2990.1", "2990.2"] },
    ],
    [
      [PURR, "0.123456789", "100"],
      "Order has invalid price.",
      "at most 8 decimals",
      { p: ["0.12345", "0.12346"] },
    ],
    [[ETH, "0", "1"], "Order has invalid price.", "above zero", {}],
    [[ETH, "9".repeat(30), "1"], "Order has invalid price.", "above the highest price", {}],
    [[ETH, "149", "0.01"], BAND, "the mark of ETH, 3000", { p: ["150", "60000"] }],
    [[ETH, "100", "1", stop("4000")], BAND, "its trigger price, 4000", { p: ["200", "80000"] }],
    [[ETH, "3100", "1", stop("3100.55")], "Invalid TP/SL price. asset=1", "3100.5 and 3100.6", {}],
    [
      [NARROW, "11.5", "5"],
      "Order price too far from oracle asset=2",
      "oracle of NARROW, 10",
      { p: ["11"] },
    ],
    [[ETH, "2900", "0.12345"], "Order has invalid size.", "at most 4", { s: ["0.1234", "0.1235"] }],
    [[ETH, "2900", "0"], "Order has zero size.", "steps of 0.0001", {}],
    [
      [ETH, "2900", "0.003"],
      "Order must have minimum value of $10. asset=1",
      "worth 9 at the mark, 3000",
      { s: ["0.0034"] },
    ],
    [
      [PURR, "0.25", "39"],
      "Order must have minimum value of 10 USDC. asset=10000",
      "worth 9.75 at its price",
      { s: ["40"] },
    ],
  ])("%j", async (terms, error, cause, offered) => {
    const { status, text, newest } = await explained(await l1(order(...terms)));
    const mainnets = { status: "ok", response: { type: "order", data: { statuses: [{ error }] } } };
    expect([status, text]).toEqual([200, JSON.stringify(mainnets)]);
    expect(newest).toMatchObject({ user: ALICE, actionType: "order", answer: error });
    expect(newest.explanation).toContain(cause);
    expect(log.findLast(({ level }) => level === "warn")).toMatchObject({
      msg: "refusal explained",
      explanation: newest.explanation,
    });

    for (const [key, values] of Object.entries(offered)) {
      expect(newest.explanation).toMatch(new RegExp(` ${values.join(" (and|to) ")}( pass)?\\.$`));
      const mended = orders(...values.map((value) => ({ ...wire(...terms), [key]: value })));
      const again = await post(devnet, "/exchange", await l1(mended));
      expect(statusesOf(again.text)).toEqual(values.map(() => ({ resting: expect.anything() })));
    }
  });

  test("an outcome's prices have a tick of their own, and bounds", async () => {
    const nameAndDescription = ["Rain", "It rains tomorrow"];
    const O = { registerTokensAndStandaloneOutcome: { quoteToken: 0, nameAndDescription } };
    await devnet.vote({ type: "validatorL1Vote", O });
    const [{ outcome }] = (await clientsOf(devnet).info.outcomeMeta()).outcomes;
    const why = async (px) =>
      (await explained(await l1(order(100_000_000 + 10 * outcome, px, "1000")))).newest.explanation;
    expect(await why("0.012345")).toMatch(/multiple of 0.00001, .* are 0.01234 and 0.01235\.$/);
    expect(await why("0.999995")).toMatch(/The nearest valid price is 0.999\.$/);
    expect(await why("1.5")).toMatch(/lies from 0.001 to 0.999\.$/);
  });

  test("the order at fault is named in a batch, in a modify and in a TWAP", async () => {
    const [good, offTick, small] = [
      ["2900", "1"],
      ["2900.01", "1"],
      ["2900", "0.001"],
    ].map((terms) => wire(ETH, ...terms));
    const why = async (action) => (await explained(await l1(action))).newest.explanation;
    expect(await why(orders(good, offTick, good))).toMatch(/^Order 2 of 3: 2900.01 has more/);
    expect(await why(orders(good, good, small))).toMatch(/^Order 3 of 3: 0.001 ETH is worth 3 /);
    expect(await why({ type: "modify", oid: 1, order: offTick })).toMatch(/^2900.01 has more/);
    const twap = { a: ETH, b: true, s: "1.00001", r: false, m: 10, t: false };
    expect(await why({ type: "twapOrder", twap })).toMatch(/sizes are 1 and 1.0001\.$/);
  });

  test("a body that mainnet cannot deserialize has its field named", async () => {
    const { status, text, newest } = await explained(await l1(order(ETH, 2900, "1")));
    expect([status, text]).toEqual([
      422,
      "Failed to deserialize the JSON body into the target type",
    ]);
    expect(newest.explanation).toMatch("orders.0.p: expected a decimal number in a string");
  });
});

test("the list keeps the last 100, newest first, and nothing of an action that passed", async () => {
  for (let at = 0; at <= 100; at++) await post(devnet, "/exchange", { action: { type: `t${at}` } });
  await post(devnet, "/exchange", await l1(BID));
  const types = (await devnet.explanations()).map(({ actionType }) => actionType);
  expect(types).toEqual(Array.from({ length: 100 }, (_, at) => `t${100 - at}`));
  expect(log.filter(({ level }) => level === "error")).toEqual([]);
});
