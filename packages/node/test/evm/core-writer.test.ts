// Each CoreWriter action, encoded as the documentation has it, and seen in `/info`.
import { pad, parseEther, parseEventLogs, stringToHex, toHex, zeroAddress } from "viem";
import { expect, test } from "vitest";
import { limit } from "../program.ts";
import { HYPE_WEI, MICROS } from "../sdk/devnet.ts";
import { deployDex } from "../sdk/hip3.ts";
import { votedOutcome } from "../sdk/outcomes.ts";
import { alignedToken, plainToken } from "../sdk/tokens.ts";
import {
  CORE_WRITER,
  Coin,
  deliveryAfter,
  evmClient,
  HYPE_GATE,
  systemAddress,
} from "./clients.ts";
import { sharedDevnet } from "./shared-devnet.ts";

const net = sharedDevnet();
const HLP = "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303";
const ORDER = "uint32, bool, uint64, uint64, bool, uint8, uint128";
const SEND_ASSET = "address, address, uint32, uint32, uint64, uint64";
const OUTCOME = "uint8, uint32, uint32, uint64";
const SPOT = 0xffff_ffff;
const e8 = (amount) => BigInt(Math.round(amount * 1e8));
const bid = (px, cloid = 0n, tif = 2) => [1, true, e8(px), e8(0.1), false, tif, cloid];

async function done(user, ...action) {
  const outcome = await user.evm.act(...action);
  expect(outcome).toMatchObject({ status: "executed", error: null, user: user.user });
}

async function afterDelay(user, ...action) {
  const { status, receipt } = await user.evm.act(...action);
  expect(status).toBe("delayed");
  await net.core.advance(3000);
  return (await user.evm.outcomes(receipt))[0];
}

async function expectRefusal(user, words, ...action) {
  expect(await user.evm.act(...action)).toMatchObject({
    status: "refused",
    error: expect.stringMatching(words),
  });
}

test("1, 10 and 11: orders wait, and cancels do not", async () => {
  const user = await net.user();
  const open = () => net.core.info.frontendOpenOrders({ user: user.user });
  const { response } = await afterDelay(user, 1, ORDER, bid(2900.5));
  await afterDelay(user, 1, ORDER, bid(2800, 77n, 1));
  const { oid } = response.response.data.statuses[0].resting;
  expect(await open()).toMatchObject([
    { limitPx: "2800.0", tif: "Alo", cloid: pad("0x4d", { size: 16 }) },
    { limitPx: "2900.5", sz: "0.1", side: "B", tif: "Gtc", cloid: null, oid },
  ]);
  await done(user, 10, "uint32, uint64", [1, BigInt(oid)]);
  await done(user, 11, "uint32, uint128", [1, 77n]);
  expect(await open()).toEqual([]);
  await expectRefusal(user, /never placed/, 10, "uint32, uint64", [1, BigInt(oid)]);

  // The explorer has each order twice: as it was queued, and as it ran.
  const { body } = await net.node.post("/explorer", { type: "userDetails", user: user.user });
  expect(body.txs.filter(({ action }) => action.type === "order")).toHaveLength(4);
});

test("an order that Core refuses has a receipt of success, and a reason by its hash", async () => {
  const outcome = await afterDelay(await net.user({ usd: "1" }), 1, ORDER, bid(2900));
  expect(outcome).toMatchObject({
    status: "refused",
    error: "Insufficient margin to place order. asset=1",
  });
  expect(await net.evm.rpc("hl_getCoreOutcomes", pad("0x1"))).toBeNull();
  expect(await net.evm.outcomes(await net.evm.send({ to: zeroAddress }))).toEqual([]);
});

test("2: a vault transfer waits too", async () => {
  const user = await net.user();
  await afterDelay(user, 2, "address, bool, uint64", [HLP, true, BigInt(300 * MICROS)]);
  await net.core.expectLastEntry(user.user, { type: "vaultDeposit", vault: HLP, usdc: "300.0" });
});

test("3, 4 and 5: staking", async () => {
  const user = await net.user({ tokens: { HYPE: "100" } });
  await done(user, 4, "uint64", [e8(60)]);
  await done(user, 3, "address, uint64, bool", [await net.core.genesisValidator(), e8(40), false]);
  await done(user, 5, "uint64", [e8(15)]);
  expect(await net.core.info.delegatorSummary({ user: user.user })).toEqual({
    delegated: "40.0",
    undelegated: "5.0",
    totalPendingWithdrawal: "15.0",
    nPendingWithdrawals: 1,
  });
});

test("6, 7 and 13: transfers within Core", async () => {
  const { dex } = await deployDex(net.core);
  const [master, sub] = await net.core.master({ usd: "1000", tokens: { PURR: "100" } });
  const [user, other] = [await net.withEvm(master), await net.user({ usd: "1" })];
  await done(user, 6, "address, uint64, uint64", [other.user, 1n, 2_550_000n]);
  await done(user, 7, "uint64, bool", [BigInt(400 * MICROS), false]);
  await done(user, 13, SEND_ASSET, [sub, zeroAddress, SPOT, 0, 0n, e8(150)]);
  await done(user, 13, SEND_ASSET, [other.user, sub, 0, 1, 0n, e8(50)]);
  expect(await net.core.balances(user.user)).toEqual({ PURR: "74.5", USDC: "250.0" });
  expect(await net.core.balances(other.user)).toEqual({ PURR: "25.5" });
  const values = [[user.user], [sub], [other.user, dex]].map((whose) =>
    net.core.accountValue(...whose),
  );
  expect(await Promise.all(values)).toEqual(["600.0", "100.0", "50.0"]);

  await expectRefusal(other, /sub-account/i, 13, SEND_ASSET, [other.user, sub, 0, 0, 0n, e8(1)]);
  await expectRefusal(user, /Invalid perp DEX/, 13, SEND_ASSET, [
    sub,
    zeroAddress,
    0,
    77,
    0n,
    e8(1),
  ]);
  await expectRefusal(user, /Unknown token 77/, 6, "address, uint64, uint64", [sub, 77n, 1n]);
});

test("6: a contract's send to the system address comes back to the EVM", async () => {
  const user = await net.user({ tokens: { HYPE: "10" } });
  const { receipt } = await user.evm.act(6, "address, uint64, uint64", [HYPE_GATE, 2n, e8(3)]);
  const { tx } = await deliveryAfter(net.evm, receipt.blockNumber);
  expect(tx).toMatchObject({ to: user.user, value: toHex(parseEther("3")) });
});

async function requested(deployer, token, slots = [zeroAddress, zeroAddress]) {
  const coin = await deployer.evm.deploy(Coin, [systemAddress(token), e8(1000), ...slots]);
  await deployer.spotDeploy({
    requestEvmContract: { token, address: coin.address, evmExtraWeiDecimals: 0 },
  });
  return coin;
}

test.each([
  ["its nonce", 1, (finalizer) => [finalizer, finalizer]],
  ["the first slot", 2, (finalizer) => [finalizer, zeroAddress]],
  ["the custom slot", 3, (finalizer) => [zeroAddress, finalizer]],
])("8: a link is finalized by %s, and by nobody else", async (_how, variant, slotsFor) => {
  const [deployer, other] = [await net.user({ tokens: { HYPE: "500" } }), await net.user()];
  const [finalizer, stranger] = variant === 1 ? [deployer, other] : [other, deployer];
  const { token } = await plainToken(net.core, deployer);
  const { address } = await requested(deployer, token, slotsFor(other.user));
  const action = [8, "uint64, uint8, uint64", [BigInt(token), variant, 0n]];
  await expectRefusal(stranger, /this user/, ...action);
  await done(finalizer, ...action);
  expect((await net.core.info.spotMeta()).tokens[token].evmContract.address).toBe(address);
});

test("sendToEvmWithData calls the linked contract, and a failed delivery shows in its receipt", async () => {
  const user = await net.user({ tokens: { HYPE: "501" } });
  const { name, token } = await plainToken(net.core, user);
  const coin = await requested(user, token, [user.user, zeroAddress]);
  await user.finalizeEvmContract({ token, input: "firstStorageSlot" });
  const sendWith = async (terms) => {
    const start = await net.evm.rpc("eth_blockNumber");
    const route = { token: name, amount: "2.5", sourceDex: "spot", destinationChainId: 5 };
    await user.sendToEvmWithData({ ...route, data: "0xc0de", ...terms });
    return deliveryAfter(net.evm, start);
  };

  // In base 58, "2NEpo7TZRRrLZSi2U" is "Hello World!".
  const { tx, receipt } = await sendWith({
    destinationRecipient: "2NEpo7TZRRrLZSi2U",
    addressEncoding: "base58",
    gasLimit: 90_000,
  });
  expect([tx.to, tx.from, Number(tx.gas)]).toEqual([coin.address, systemAddress(token), 90_000]);
  const [{ args }] = parseEventLogs({ abi: coin.abi, logs: receipt.logs });
  expect(args).toEqual({
    from: user.wallet.address,
    to: pad(stringToHex("Hello World!")),
    chain: 5,
    amount: e8(2.5),
    nonce: BigInt(net.core.sent.at(-1).action.nonce),
    data: "0xc0de",
  });
  const starved = await sendWith({
    destinationRecipient: "0xAB",
    addressEncoding: "hex",
    gasLimit: 0,
  });
  expect(starved.receipt.status).toBe("0x0");
  const trace = await net.evm.rpc("debug_traceTransaction", starved.tx.hash, {
    tracer: "callTracer",
  });
  expect(trace.error).toBe("out of gas");
});

test("9, 12 and 16: agents, builders and modes", async () => {
  const [user, builder, agent] = [await net.user(), await net.user(), net.core.stranger()];
  await done(user, 9, "address, string", [agent.user, "bot"]);
  await done(user, 12, "uint64, address", [10n, builder.user]);
  await agent.order({ ...limit("buy", "0.1", "2900"), builder: { b: builder.user, f: 10 } });
  await done(user, 16, "address, uint8", [user.user, 2]);
  expect(await net.core.info.extraAgents({ user: user.user })).toMatchObject([
    { name: "bot", address: agent.user },
  ]);
  expect(await net.core.info.maxBuilderFee({ user: user.user, builder: builder.user })).toBe(10);
  expect(await net.core.info.userAbstraction({ user: user.user })).toBe("unifiedAccount");
  await expectRefusal(builder, /sub-account/i, 16, "address, uint8", [user.user, 1]);
});

test("14: an aligned token's contract reflects what it mints and burns", async () => {
  const { token, deployer: plain } = await alignedToken(net.core);
  const deployer = await net.withEvm(plain);
  const { address } = await requested(deployer, token);
  await deployer.finalizeEvmContract({ token, input: { create: { nonce: 0 } } });
  await net.core.dev({ type: "fund", user: address, usd: "1", evm: "1" });
  await net.evm.impersonateAccount({ address });
  const contract = { user: address, evm: evmClient(net.url, address) };
  const reflect = (amount, isMint) => [
    14,
    "uint64, uint64, bool",
    [BigInt(token), e8(amount), isMint],
  ];

  await done(contract, ...reflect(70, true));
  await done(contract, ...reflect(20, false));
  await expectRefusal(contract, /Insufficient/, ...reflect(51, false));
  await expectRefusal(deployer, /linked contract/, ...reflect(1, true));
  const { tokenId, name } = (await net.core.info.spotMeta()).tokens[token];
  expect((await net.core.info.tokenDetails({ tokenId })).totalSupply).toBe("1050.0");
  expect(await net.core.balances(systemAddress(token))).toEqual({ [name]: "50.0" });
});

test("15: lending, where zero is all", async () => {
  const user = await net.user({ tokens: { HYPE: "100" } });
  await done(user, 15, "uint8, uint64, uint64", [0, 2n, BigInt(70 * HYPE_WEI)]);
  expect(await net.core.balances(user.user)).toEqual({ HYPE: "30.0" });
  await done(user, 15, "uint8, uint64, uint64", [1, 2n, 0n]);
  expect(await net.core.balances(user.user)).toEqual({ HYPE: "100.0" });
});

test("17: outcomes are split, merged and negated", async () => {
  const user = await net.user({ tokens: { USDC: "100" } });
  const { outcome: alone } = await votedOutcome(net.core);
  await done(user, 17, OUTCOME, [0, 0, alone, 4_000_000n]);
  expect(await net.core.balances(user.user)).toMatchObject({
    USDC: "60.0",
    [`+${alone}1`]: "40.0",
  });
  await expectRefusal(user, /not zero/, 17, OUTCOME, [1, 1, alone, 0n]);
  await done(user, 17, OUTCOME, [1, 0, alone, 0n]);

  const registerTokensAndQuestion = {
    quoteToken: 0,
    questionNameAndDescription: ["Winner", ""],
    fallbackNameAndDescription: ["Other", ""],
    namedOutcomes: [["Red", ""]],
  };
  await net.core.vote({ type: "validatorL1Vote", O: { registerTokensAndQuestion } });
  const [
    {
      question,
      fallbackOutcome,
      namedOutcomes: [red],
    },
  ] = (await net.core.info.outcomeMeta()).questions;
  await done(user, 17, OUTCOME, [0, 0, red, 1_000_000n]);
  await done(user, 17, OUTCOME, [3, question, red, 1_000_000n]);
  expect(await net.core.balances(user.user)).toEqual({
    USDC: "90.0",
    [`+${red}0`]: "10.0",
    [`+${fallbackOutcome}0`]: "10.0",
  });
  await done(user, 17, OUTCOME, [2, question, 0, 0n]);
  expect(await net.core.balances(user.user)).toEqual({ USDC: "100.0" });
});

test.each([
  ["0x0100", /shorter than a version and an id/],
  [`0x02000004${"00".repeat(32)}`, /version is 0x02/],
  ["0x01000012", /no action has the id 18/],
  ["0x01000000", /no action has the id 0/],
  ["0x0100000400", /takes the ABI encoding of \(uint64 amount\)/],
  [`0x01000004${"ff".repeat(32)}`, /takes the ABI encoding/],
  [`0x01000004${"00".repeat(24)}${"ff".repeat(8)}`, /amount is over 2\^53/],
  [`0x01000001${"00".repeat(7 * 32)}`, /tif must be from 1 to 3/],
])("the payload %s is refused with its cause", async (data, words) => {
  const receipt = await net.evm.write(CORE_WRITER, "sendRawAction", [data]);
  expect(await net.evm.outcomes(receipt)).toMatchObject([
    {
      status: "refused",
      action: { type: "undecodable", data },
      error: expect.stringMatching(words),
    },
  ]);
});

test("an account that a transfer creates cannot act in that block, but can in the next", async () => {
  const user = await net.withEvm(net.core.stranger());
  const stake = [`0x01000004${pad(toHex(e8(1))).slice(2)}`];
  // With the second nonce sent first, both wait for one block.
  const hash = await user.evm.writeContract({
    ...CORE_WRITER,
    functionName: "sendRawAction",
    args: stake,
    nonce: 1,
  });
  await user.evm.send({ to: HYPE_GATE, value: parseEther("5"), nonce: 0 });
  expect(await user.evm.outcomes({ transactionHash: hash })).toMatchObject([
    { error: expect.stringMatching(/Must deposit/) },
  ]);
  await done(user, 4, "uint64", [e8(1)]);
  expect(await net.core.balances(user.user)).toEqual({ HYPE: "4.0" });
});

test("a multi-sig account's old key cannot act, nor anyone when validators disable the action", async () => {
  const [owner, member] = [await net.user(), await net.user()];
  const toSpot = [7, "uint64, bool", [BigInt(MICROS), false]];
  await owner.convertToMultiSigUser({ signers: { authorizedUsers: [member.user], threshold: 1 } });
  await expectRefusal(owner, /multi-sig/i, ...toSpot);

  const enable = (enabled) =>
    net.core.vote({ type: "voteGlobal", setCoreWriterActionEnabled: { id: 7, enabled } });
  await enable(false);
  await expectRefusal(member, /action 7 is disabled/, ...toSpot);
  await enable(true);
  await done(member, ...toSpot);
});
