// One row for each action, or variant of one: what to send, and what must have happened first.
import { DAY } from "@hl-replica/protocol";
import * as make from "../actions.ts";
import { jump } from "../records.ts";
import { ALICE, address, BOB, BTC, CAROL, DAVE, ETH, VALIDATOR, wire } from "../scenario.ts";

export const [AGENT, PARENT, CHILD_A, CHILD_B] = ["1", "51", "52", "53"].map(address);

const BID = wire("buy", "1", "1990");
const CLOID = `0x${"1".repeat(32)}`;
const TWAP = { type: "twapOrder", twap: { a: ETH, b: true, s: "1", r: false, m: 10, t: false } };

/**
 * `action` and each of `needs` is an action of the right party, or a function of the scenario that
 * may give one. `foreign` is how another user is refused, where the action names something owned.
 */
export const row = (action, needs = [], foreign = null) => ({ action, needs, foreign });
const order = (...orders) => ({ type: "order", orders, grouping: "na" });

const ISOLATED_LONG = [
  (ex) => ex.rest(CAROL, "sell", "1", "80000", "Gtc", { a: BTC }),
  order(wire("buy", "0.01", "80000", "Ioc", { a: BTC })),
];

/** These are also sent for a sub-account and for a vault. */
export const TRADING = [
  row(order(BID)),
  row({ type: "cancel", cancels: [{ a: ETH, o: 1 }] }, [order(BID)]),
  row({ type: "cancelByCloid", cancels: [{ asset: ETH, cloid: CLOID }] }, [
    order({ ...BID, c: CLOID }),
  ]),
  row({ type: "modify", oid: 1, order: BID }, [order(BID)]),
  row({ type: "batchModify", modifies: [{ oid: 1, order: BID }] }, [order(BID)]),
  row({
    type: "trailingStop",
    asset: ETH,
    isBuy: true,
    sz: "1",
    reduceOnly: false,
    retracement: { pct: "1%" },
  }),
  row(TWAP),
  row({ type: "twapCancel", a: ETH, t: 1 }, [TWAP]),
  row((ex) => ({ type: "scheduleCancel", time: ex.now + 60_000 })),
  row({ type: "noop" }),
  row({ type: "updateLeverage", asset: ETH, isCross: true, leverage: 3 }),
  row({ type: "updateIsolatedMargin", asset: BTC, isBuy: true, ntli: 1 }, ISOLATED_LONG),
  row({ type: "topUpIsolatedOnlyMargin", asset: BTC, leverage: "1" }, ISOLATED_LONG),
];

const NOT_OWN = /not registered to this user/;
const STAKED = [make.cDeposit(10)];
const link = (user, isFinalize) => ({ type: "linkStakingUser", user, isFinalize });
const linkRequest = (ex) => ex.must(CAROL, link(ALICE, false));
const subTransfer = (type, ex) => ({ type, subAccountUser: ex.sub, isDeposit: false });
const fromSub = (ex) => make.sendAsset(ALICE, "USDC", "1", { fromSubAccount: ex.sub });

function earnBuilderFee(ex) {
  ex.must(BOB, { type: "approveBuilderFee", builder: ALICE, maxFeeRate: "0.1%" });
  ex.rest(CAROL, "sell", "1", "1990");
  ex.orders(BOB, [BID], { builder: { b: ALICE, f: 100 } });
}

/** A price move would liquidate the account by itself, so its cash is taken instead. */
function underMargined(ex) {
  ex.fund(DAVE, { usd: "1000" });
  ex.trade(DAVE, "buy", "1", "2000");
  ex.state.perps.account(DAVE).addCash(-970e6);
}

export const ACCOUNTS = [
  row({ type: "liquidate", user: DAVE }, [underMargined], /not an allowed liquidator/),
  row({ type: "approveAgent", agentAddress: address("12"), agentName: "new" }),
  row({ type: "createSubAccount", name: "second" }),
  row((ex) => ({ type: "subAccountModify", subAccountUser: ex.sub, name: "x" }), [], NOT_OWN),
  row(make.convertToMultiSig([BOB], 1)),
  row({ type: "setDisplayName", displayName: "alice" }),
  row({ type: "registerReferrer", code: "ALICE" }),
  row({ type: "setReferrer", code: "BOB" }, [
    (ex) => ex.must(BOB, { type: "registerReferrer", code: "BOB" }),
  ]),
  row({ type: "approveBuilderFee", builder: CAROL, maxFeeRate: "0.1%" }),
  row({ type: "claimRewards" }, [earnBuilderFee], /No rewards/),
  row({ type: "reserveRequestWeight", weight: 1 }),
  row({ type: "userSetAbstraction", user: ALICE, abstraction: "unifiedAccount" }, [], NOT_OWN),
  row({ type: "agentSetAbstraction", abstraction: "u" }),
  row({ type: "userDexAbstraction", user: ALICE, enabled: true }, [], NOT_OWN),
  row({ type: "agentEnableDexAbstraction" }),
  row({ type: "userPortfolioMargin", user: ALICE, enabled: true }, [], NOT_OWN),
  row({ type: "spotUser", toggleSpotDusting: { optOut: true } }),
  row({ type: "evmUserModify", usingBigBlocks: true }),
  row({ type: "gossipPriorityBid", slotId: 0, ip: "192.0.2.1", maxGas: 1e8 }),

  row({ type: "usdSend", destination: CAROL, amount: "1" }),
  row({ type: "spotSend", destination: CAROL, token: "HYPE", amount: "1" }),
  row(
    (ex) => ({ type: "usdClassTransfer", amount: `1 subaccount:${ex.sub}`, toPerp: true }),
    [],
    NOT_OWN,
  ),
  row(fromSub, [], NOT_OWN),
  row((ex) => ({ ...fromSub(ex), type: "agentSendAsset" }), [], NOT_OWN),
  row((ex) => ({ ...subTransfer("subAccountTransfer", ex), usd: 1 }), [], /Invalid sub-account/),
  row(
    (ex) => ({ ...subTransfer("subAccountSpotTransfer", ex), token: "USDC", amount: "1" }),
    [],
    /Invalid sub-account/,
  ),
  row({ type: "withdraw3", destination: CAROL, amount: "10" }),
  row({
    type: "sendToEvmWithData",
    token: "USDC",
    amount: "1",
    sourceDex: "spot",
    destinationRecipient: CAROL,
    addressEncoding: "hex",
    destinationChainId: 1,
    gasLimit: 100_000,
    data: "0x",
  }),

  row(make.createVault(100, "Another")),
  row((ex) => make.vaultTransfer(ex.vault, -1), [(ex) => jump(ex, DAY)], /vault equity/),
  row((ex) => ({ type: "vaultDistribute", vaultAddress: ex.vault, usd: 0 }), [], /Only leader/),
  row(
    (ex) => ({ type: "vaultModify", vaultAddress: ex.vault, allowDeposits: false }),
    [],
    /Only leader/,
  ),
  {
    ...row(
      { type: "NetChildVaultPositionsAction", childVaultAddresses: [CHILD_A, CHILD_B], assets: [] },
      [],
      /Only leader/,
    ),
    envelope: { vaultAddress: PARENT },
  },
  row({ type: "borrowLend", operation: "supply", token: 0, amount: "10" }),

  row(make.cDeposit(1)),
  row(make.cWithdraw(1), STAKED),
  row(make.tokenDelegate(VALIDATOR, 1), STAKED),
  row(link(CAROL, true), [linkRequest], /No link/),
  row(
    { type: "stakingLinkDisableTradingUser", tradingUser: CAROL },
    [linkRequest, link(CAROL, true)],
    /not the staking user/,
  ),
];

const REGISTER = make.registerValidator(ALICE, 0);
const ACTIVE = [
  make.cDeposit(10_000),
  make.registerValidator(ALICE, 10_000),
  (ex) => ex.must(VALIDATOR, { type: "ForceIncreaseEpoch" }),
];

/** No agent may sign these. */
export const OWN_KEY = [
  row(REGISTER),
  row(make.changeProfile({ name: "Other" }), [REGISTER], /Unknown validator/),
  row({ type: "CValidatorAction", unregister: null }, [REGISTER], /Unknown validator/),
  row(make.JAIL_SELF, ACTIVE, /Signer invalid/),
  row(make.UNJAIL_SELF, [...ACTIVE, make.JAIL_SELF, (ex) => jump(ex, 60_000)], /Signer invalid/),
  row({ type: "validatorL1Stream", riskFreeRate: "0.04" }, ACTIVE, /Unknown validator/),
  row({ type: "activateOutcomeDeployer", isDeactivate: false }),
];
