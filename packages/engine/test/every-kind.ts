// One story that leaves something in every section of a snapshot, and then makes use of it.
import { createdAddress, DAY, HOUR, MINUTE } from "@hl-replica/protocol";
import * as make from "./actions.ts";
import { COIN, DexScenario, ONE } from "./dex-scenario.ts";
import { no, yes } from "./outcome-scenario.ts";
import { TEMPLATES } from "./parties/deployer-rows.ts";
import {
  ALICE,
  address,
  BOB,
  BTC,
  CAROL,
  DAVE,
  exit,
  PURR_USDC,
  VALIDATOR,
  wire,
} from "./scenario.ts";
import { NEW_ASSET, NEW_TOKEN } from "./spot-scenario.ts";

const [SECOND, HLP, CHILD, ERIN, FRANK, SIGNER] = ["6", "51", "52", "e1", "f1", "23"].map(address);
const CAPS = { supplyCap: "1000000", userSupplyCap: "1000000" };
const CLOID = `0x${"1".repeat(32)}`;

export function everyKindScenario() {
  const rich = {
    volume: "10000000",
    undelegatedHype: "30000",
    tokens: { HYPE: "5000", PURR: "9000.5" },
  };
  return new DexScenario({
    btc: { pricing: "hyperp" },
    eth: { maxOpenInterestPerMinute: "90000000", maxOracleDistance: "0.5" },
    marginTables: [{ id: 50, marginTiers: [{ lowerBound: "0", maxLeverage: 20 }] }],
    validators: [VALIDATOR, SECOND],
    staking: { validatorStake: "100000000" },
    funds: { [ERIN]: "1000", [FRANK]: "1000" },
    stakes: { [ALICE]: rich, [BOB]: rich, [CAROL]: rich },
    liquidators: [ALICE],
    addressRateLimits: true,
    protocolVault: { user: HLP, leader: ALICE, usd: "1000", children: [CHILD] },
    reserves: [
      { token: "USDC", ...CAPS, borrowCap: "9000", userBorrowCap: "9000", supplied: "9000" },
      { token: "HYPE", ...CAPS, ltv: "0.5", perp: "ETH" },
    ],
    outcomeTemplates: [
      ...TEMPLATES,
      { ...TEMPLATES[0], id: "when", keywordToHint: [["day", "date"]] },
    ],
    recurringOutcomes: [{ class: "priceBucket", underlying: "ETH", period: "1d" }],
  });
}

export function playEveryKind(ex) {
  for (const chapter of [accounts, trading, tokens, dex, outcomes, pools, staking, votes, later]) {
    chapter(ex);
  }
}

function pass(ex, action) {
  for (const validator of [VALIDATOR, SECOND]) ex.must(validator, action);
}

function accounts(ex) {
  const agentName = `brief valid_until ${ex.now + MINUTE}`;
  ex.must(ALICE, { type: "approveAgent", agentAddress: address("11"), agentName });
  ex.must(ALICE, { type: "approveAgent", agentAddress: address("12"), agentName: "lasting" });
  for (const name of ["z", "a"]) ex.must(ALICE, { type: "createSubAccount", name });
  ex.must(ERIN, make.convertToMultiSig([ALICE, BOB], 2));
  ex.must(ALICE, { type: "setDisplayName", displayName: "alice" });
  ex.must(ALICE, { type: "evmUserModify", usingBigBlocks: true });
  ex.must(ALICE, { type: "spotUser", toggleSpotDusting: { optOut: true } });
  ex.must(ALICE, { type: "registerReferrer", code: "A" });
  for (const user of [CAROL, BOB]) ex.must(user, { type: "setReferrer", code: "A" });
  ex.must(BOB, { type: "approveBuilderFee", builder: ALICE, maxFeeRate: "0.1%" });
}

function trading(ex) {
  ex.leverage(BOB, 5, BTC, false);
  ex.trade(BOB, "buy", "0.1", "80000", { a: BTC });
  ex.trade(ALICE, "buy", "3", "2000");

  // The stop comes to rest after a younger order with its cloid, and the priority bid passes both.
  ex.orders(ALICE, [exit("sell", "1", "1990", "sl", { limit: "2100", c: CLOID })]);
  ex.rest(ALICE, "sell", "1", "2100", "Gtc", { c: CLOID });
  ex.setPrice(1, "1990");
  ex.orders(CAROL, [wire("sell", "1", "2100", "Alo")], { grouping: { p: 5 } });
  ex.rest(CAROL, "sell", "0.5", "1950");
  const family = [
    wire("buy", "1", "1950"),
    exit("sell", "1", "2300", "tp"),
    exit("sell", "1", "1800"),
  ];
  ex.orders(BOB, family, { grouping: "normalTpsl", builder: { b: ALICE, f: 10 } });
  ex.orders(ALICE, [exit("sell", "0", "1700")], { grouping: "positionTpsl" });
  const trail = { asset: 1, isBuy: false, sz: "1", reduceOnly: true, retracement: { pct: "1%" } };
  ex.must(ALICE, { type: "trailingStop", ...trail, activationPx: "2005" });
  const twap = { a: 1, b: true, s: "1", r: false, m: 5, t: true };
  ex.must(BOB, { type: "twapOrder", twap });
  ex.must(ALICE, { type: "twapOrder", twap, details: { t: { p: "2005", a: true }, s: "2500" } });
  const pxs = [
    ["BTC", "80100"],
    ["ETH", "2001"],
  ];
  const prices = { oraclePxs: pxs, externalPerpPxs: pxs };
  ex.must(VALIDATOR, { type: "validatorL1UpdateReferenceOracle", ...prices });
  ex.jump(3000);
  ex.setPrice(1, "2010");
  ex.must(ALICE, { type: "cancelByCloid", cancels: [{ asset: 1, cloid: CLOID }] });
  ex.order(CAROL, "sell", "0.5", "1950");

  // A position that is closed and pruned before the next price leaves its watch behind.
  ex.now += MINUTE - (ex.now % MINUTE) - 1;
  ex.trade(FRANK, "buy", "2", "2010");
  ex.setPrice(1, "2010");
  ex.trade(FRANK, "sell", "2", "2010");
  ex.jump(1);
  for (const user of [CAROL, BOB]) ex.must(user, { type: "scheduleCancel", time: ex.now + 6000 });
  ex.jump(6000);
}

function tokens(ex) {
  ex.launchToken({ spare: 1000, startPx: "0.99", orderSz: "100", nOrders: 4, nSeededLevels: 2 });
  ex.stake(DAVE, 1_000_000);
  ex.mustDeploy("setDeployerTradingFeeShare", { token: NEW_TOKEN, share: "0%" });
  ex.mustDeploy("enableQuoteToken", { token: NEW_TOKEN });
  ex.mustDeploy("enableAlignedQuoteToken", { token: NEW_TOKEN });
  const contract = { address: createdAddress(DAVE, 0), evmExtraWeiDecimals: 0 };
  ex.mustDeploy("requestEvmContract", { token: NEW_TOKEN, ...contract });
  ex.must(DAVE, { type: "finalizeEvmContract", token: NEW_TOKEN, input: { create: { nonce: 0 } } });
  ex.must(ALICE, {
    type: "sendToEvmWithData",
    token: "NEW",
    amount: "1",
    sourceDex: "spot",
    destinationRecipient: CAROL,
    addressEncoding: "hex",
    destinationChainId: 1,
    gasLimit: 100_000,
    data: "0x01",
  });
  const delayed = [
    {
      type: "order",
      orders: [wire("buy", "0.1", "1500", "Gtc", { c: `0x${"2".repeat(32)}` })],
      grouping: "na",
    },
    { type: "vaultTransfer", vaultAddress: HLP, isDeposit: true, usd: 10_000_000 },
  ];
  const written = delayed.map((action, at) => ({
    txHash: make.hashOf(1),
    user: BOB,
    id: at + 1,
    action,
  }));
  ex.fromEvm({ written, nextBaseFee: 200_000_000n });
  ex.order(ALICE, "buy", "150", "1.01", "Ioc", { a: NEW_ASSET });

  // The stop fires as its block ends.
  ex.rest(CAROL, "buy", "500", "0.19", "Gtc", { a: PURR_USDC });
  ex.orders(BOB, [exit("sell", "100", "0.195", "sl", { a: PURR_USDC, r: false })]);
  ex.order(ALICE, "sell", "100", "0.19", "Ioc", { a: PURR_USDC });

  ex.jump(31 * HOUR);
  ex.fund(DAVE, { HYPE: "5000" });
  const spec = { name: "LATE", szDecimals: 0, weiDecimals: 5 };
  ex.mustDeploy("registerToken2", { spec, maxGas: 1e12, fullName: "Unfinished" });
  const lists = { userAndWei: [[BOB, "700"]], existingTokenAndWei: [[1, "300"]] };
  ex.mustDeploy("userGenesis", { token: 4, ...lists, blacklistUsers: [[CAROL, true]] });
  ex.mustDeploy("genesis", { token: 4, maxSupply: "1000" });
}

function dex(ex) {
  ex.open({}, NEW_TOKEN);
  ex.trade(ALICE, "buy", "5", "100", ONE);
  const marginTable = { description: "Low", marginTiers: [{ lowerBound: 0, maxLeverage: 5 }] };
  const changes = {
    insertMarginTable: { dex: "abc", marginTable },
    setMarginTableIds: [[COIN, 51]],
    setFeeRecipient: { dex: "abc", feeRecipient: BOB },
    setOpenInterestCaps: [[COIN, 1e12]],
    setSubDeployers: {
      dex: "abc",
      subDeployers: [{ variant: "setOracle", user: BOB, allowed: true }],
    },
    setGrowthModes: [[COIN, true]],
    setPerpAnnotation: {
      coin: COIN,
      category: "a",
      description: "b",
      displayName: "c",
      keywords: ["d"],
    },
  };
  for (const [variant, body] of Object.entries(changes)) {
    ex.must(DAVE, { type: "perpDeploy", [variant]: body });
  }
  ex.must(BOB, { type: "hip3LiquidatorTransfer", dex: "abc", ntl: 1e9, isDeposit: true });
  ex.must(CAROL, { type: "userSetAbstraction", user: CAROL, abstraction: "unifiedAccount" });
  ex.setOracle("101", ["101"], BOB);
}

function outcomes(ex) {
  ex.stake(BOB, 1_000_000);
  ex.must(BOB, { type: "activateOutcomeDeployer", isDeactivate: false });
  const outcome = { registerStandaloneOutcomeFromTemplate: { id: "one", keywordToValue: [] } };
  ex.must(BOB, { type: "spotDeploy", outcome });
  pass(ex, { type: "voteGlobal", setOutcomeFeeScale: "2" });
  const { id } = [...ex.state.outcomes.live][1];
  ex.rest(ALICE, "buy", "100", "0.4", "Gtc", yes(id));
  ex.order(BOB, "buy", "50", "0.6", "Gtc", no(id));
}

function pools(ex) {
  const vault = ex.must(BOB, make.createVault(1000)).data;
  for (const target of [vault, HLP]) ex.must(ALICE, make.vaultTransfer(target, 100));
  ex.must(BOB, { type: "borrowLend", operation: "supply", token: 2, amount: "1000" });
  ex.must(BOB, { type: "borrowLend", operation: "borrow", token: 0, amount: "5000" });
  ex.must(ALICE, { type: "withdraw3", destination: BOB, amount: "10" });
  pass(ex, make.voteDeposit(BOB, 5));
}

function staking(ex) {
  for (const validator of [SECOND, VALIDATOR]) ex.must(ALICE, make.tokenDelegate(validator, 100));
  for (const user of [BOB, ALICE]) ex.must(user, make.cWithdraw(1));
  ex.must(FRANK, { type: "linkStakingUser", user: ALICE, isFinalize: false });
  ex.must(ALICE, { type: "linkStakingUser", user: FRANK, isFinalize: true });
  ex.must(ALICE, { type: "stakingLinkDisableTradingUser", tradingUser: FRANK });
  ex.must(VALIDATOR, { type: "validatorL1Stream", riskFreeRate: "0.04" });
  ex.must(CAROL, make.registerValidator(SIGNER, 10_000));
  pass(ex, { type: "ForceIncreaseEpoch" });
  ex.must(SIGNER, make.JAIL_SELF);
  ex.jump(365 * DAY);
  ex.must(SIGNER, make.UNJAIL_SELF);
}

function votes(ex) {
  const change = { setSpotDisabled: true };
  ex.must(VALIDATOR, { type: "govPropose", title: "a", description: "b", change });
  ex.must(SIGNER, { type: "govVote", proposal: 0, approve: false });
  ex.must(SIGNER, { type: "validatorL1Vote", D: "BTC" });

  // Carol's validator leaves, and returns as another that has not voted.
  const [{ amount }] = ex.view("delegations", CAROL);
  ex.must(CAROL, make.tokenDelegate(CAROL, -amount));
  pass(ex, { type: "ForceIncreaseEpoch" });
  ex.must(CAROL, { type: "CValidatorAction", unregister: null });
  ex.must(CAROL, make.registerValidator(SIGNER, 10_000));
  pass(ex, { type: "ForceIncreaseEpoch" });
  ex.must(SIGNER, { type: "govVote", proposal: 0, approve: true });
  pass(ex, { type: "validatorL1Vote", D: "BTC" });

  pass(ex, {
    type: "voteAppHash",
    height: 1,
    appHash: make.hashOf(1),
    signature: make.NO_SIGNATURE,
  });
  const changes = {
    disableNodeIp: { ip: "192.0.2.9", disabled: true },
    setCoreWriterActionEnabled: { id: 3, enabled: false },
    quarantineUser: { user: ERIN, quarantined: true },
    setScheduledFreezeHeight: 1e9,
    setMaxOrderDistanceFromAnchor: "0.8",
  };
  for (const [variant, body] of Object.entries(changes))
    pass(ex, { type: "voteGlobal", [variant]: body });
  ex.must(ALICE, { type: "gossipPriorityBid", slotId: 0, ip: "192.0.2.1", maxGas: 1e8 });
  ex.jump(3 * MINUTE);
}

function later(ex) {
  ex.must(VALIDATOR, { type: "DevnetAdvanceTimeAction", ms: DAY });
  ex.jump(DAY);
  ex.hardfork = 115;
  ex.must(BOB, { type: "borrowLend", operation: "repay", token: 0, amount: null });
  ex.block();
}
