import {
  millisToTime,
  parseShape,
  readCommittedAction,
  sealBundle,
  USER_SIGNED_TYPES,
} from "@hl-replica/protocol";
import { expect } from "vitest";
import {
  CURRENT_HARDFORK,
  closeBlock,
  createState,
  genesisSchema,
  nextDueTime,
  openBlock,
  settleEvmBlock,
  views,
} from "../src/index.ts";

export const address = (digit) => `0x${String(digit).repeat(40).slice(0, 40)}`;
export const [ALICE, BOB, CAROL, DAVE, BACKSTOP, VALIDATOR] = [..."abcd49"].map(address);
export const [BTC, ETH] = [0, 1];
export const START = Date.UTC(2026, 0, 1, 12, 10);

const NO_SIGNATURE = { r: "0x1", s: "0x1", v: 27 };

/** The tokens and pairs of the built-in genesis, for `new Scenario({ ...SPOT })`. */
export const SPOT = {
  tokens: [
    { name: "USDC", szDecimals: 8, weiDecimals: 8, index: 0, tokenId: `0x${"0".repeat(32)}` },
    { name: "PURR", szDecimals: 0, weiDecimals: 5, index: 1, tokenId: `0x${"1".repeat(32)}` },
    { name: "HYPE", szDecimals: 2, weiDecimals: 8, index: 2, tokenId: `0x${"2".repeat(32)}` },
  ],
  spotPairs: [
    { tokens: [1, 0], name: "PURR/USDC", index: 0, px: "0.2" },
    { tokens: [2, 0], name: "@1", index: 1 },
  ],
};
export const [PURR_USDC, HYPE_USDC] = [10_000, 10_001];

/** `funds` gives perp USDC by user, and `stakes` any other field of a user's account. */
export function genesisWith({ funds = {}, stakes = {}, btc = {}, eth = {}, ...sections } = {}) {
  const balances = { [ALICE]: "1000000", [BOB]: "1000000", [CAROL]: "1000000", ...funds };
  return parseShape(genesisSchema, {
    version: 1,
    chain: "Testnet",
    validators: [VALIDATOR],
    perps: [
      { name: "BTC", szDecimals: 5, marginTableId: 40, px: "80000", ...btc },
      { name: "ETH", szDecimals: 4, marginTableId: 25, px: "2000", ...eth },
    ],
    marginTables: [],
    tokens: [],
    spotPairs: [],
    backstop: null,
    liquidators: [],
    hypePx: "40",
    accounts: Object.entries(balances).map(([user, usd]) => ({ user, usd, ...stakes[user] })),
    ...sections,
  });
}

/** An order on ETH, unless `extra` says otherwise. */
export function wire(side, s, p, tif = "Gtc", extra = {}) {
  return { a: ETH, b: side === "buy", p, s, r: false, t: { limit: { tif } }, ...extra };
}

/** A reduce-only stop or take-profit on ETH. It is a market one unless `limit` is given. */
export function exit(side, s, triggerPx, tpsl = "sl", { limit, ...extra } = {}) {
  const t = { trigger: { isMarket: !limit, triggerPx, tpsl } };
  return { a: ETH, b: side === "buy", p: limit ?? triggerPx, s, r: true, t, ...extra };
}

/** What a client library fills in. */
function implicitFields(type, nonce) {
  if (type === "createVault" || type === "agentSendAsset") return { nonce };
  const fields = USER_SIGNED_TYPES.get(type)?.fields;
  if (!fields) return {};
  const nonceField = "time" in fields ? "time" : "nonce";
  return { signatureChainId: "0x1", hyperliquidChain: "Testnet", [nonceField]: nonce };
}

/** Entries may carry `fromEvm`: the deposits and actions that an EVM block has logged. */
export function runBlock(state, block, entries, evm = null) {
  const open = openBlock(state, block, [entries.map(([signer]) => signer)], evm);
  const nothing = { deposits: [], written: [], nextBaseFee: state.evmLink.nextBaseFee };
  if (entries.fromEvm) settleEvmBlock(open.ctx, { ...nothing, ...entries.fromEvm });
  return closeBlock(open);
}

/** Drives the engine block by block, with signers given instead of signatures. */
export class Scenario {
  now = START;
  hardfork = CURRENT_HARDFORK;
  evm = null;
  #nonce = 0;

  constructor(options) {
    this.state = createState(genesisWith(options));
  }

  /** Each entry is `[signer, action, envelope?]`. */
  block(entries = []) {
    const actions = entries.map(([, action, envelope]) => {
      this.#nonce = Math.max(this.#nonce + 1, this.now);
      const written = { ...implicitFields(action.type, this.#nonce), ...action };
      return {
        signature: NO_SIGNATURE,
        action: readCommittedAction(written),
        nonce: this.#nonce,
        ...envelope,
      };
    });
    const height = this.state.height + 1;
    const block = {
      height,
      time: millisToTime(this.now),
      round: height,
      parentRound: height - 1,
      hardfork: { version: this.hardfork, round: 1 },
      proposer: VALIDATOR,
      bundles: [sealBundle({ actions, broadcaster: VALIDATOR, broadcasterNonce: height })],
    };
    this.last = runBlock(this.state, block, entries, this.evm);
    return this.last.responses[0];
  }

  /** Makes a block with these effects of the EVM, and gives Core's responses to them. */
  fromEvm(effects) {
    this.block(Object.assign([], { fromEvm: effects }));
    return this.last.systemActions.map(({ res }) => res);
  }

  /** The error text, or the response body. */
  act(signer, action, envelope) {
    return this.block([[signer, action, envelope]])[0].res.response;
  }

  /** Fails the test unless the action succeeds. */
  must(signer, action) {
    const response = this.act(signer, action);
    expect(response).toHaveProperty("type");
    return response;
  }

  orders(user, orders, extra = {}) {
    return this.must(user, { type: "order", orders, grouping: "na", ...extra }).data.statuses;
  }

  order(user, ...terms) {
    return this.orders(user, [wire(...terms)])[0];
  }

  /** Places an order that must rest, and gives its oid. */
  rest(user, ...terms) {
    const status = this.order(user, ...terms);
    expect(status).toHaveProperty("resting");
    return status.resting.oid;
  }

  /** `user` takes liquidity that `maker` has just offered. */
  trade(user, side, s, p, { maker = CAROL, a = ETH } = {}) {
    this.rest(maker, side === "buy" ? "sell" : "buy", s, p, "Gtc", { a });
    expect(this.order(user, side, s, p, "Ioc", { a })).toHaveProperty("filled");
  }

  setPrice(asset, px) {
    const pxs = this.state.perps.markets.map((_, at) => (at === asset ? [px, px] : [null, null]));
    return this.act(VALIDATOR, {
      type: "SetGlobalAction",
      pxs,
      externalPerpPxs: [],
      usdtUsdcPx: null,
      nativePx: null,
    });
  }

  /** Lets time pass as a devnet does, and gives the results of the blocks on the way. */
  advance(ms) {
    const end = this.now + ms;
    const results = [];
    do {
      this.now = this.state.height === 0 ? this.now : Math.min(end, nextDueTime(this.state));
      this.block();
      results.push(this.last);
    } while (this.now < end);
    return results;
  }

  /** Puts a position in place as a recording shows it, with no trade. Amounts are integers. */
  hold(user, asset, { cash, ...fields }) {
    const account = this.state.perps.account(user);
    const position = account.position(this.state.perps.markets[asset]);
    position.trade(fields.lots > 0, Math.abs(fields.lots), position.market.markPx);
    account.refresh(Object.assign(position, fields));
    account.addCash(cash === undefined ? 0 : cash - account.cash);
    return position;
  }

  /** Credits spot tokens, perp `usd` or lifetime `volume`. */
  fund(user, { usd, volume, ...tokens }) {
    this.must(VALIDATOR, {
      type: "DevnetFundAction",
      user,
      usd,
      tokens: Object.entries(tokens),
      volume,
    });
  }

  /** Gives the user this much more HYPE, delegated to the validator. */
  stake(user, hype) {
    const wei = hype * 1e8;
    this.fund(user, { HYPE: String(hype) });
    this.must(user, { type: "cDeposit", wei });
    this.must(user, { type: "tokenDelegate", validator: VALIDATOR, wei, isUndelegate: false });
  }

  /** An `/info` answer, as a client would get it. */
  view(name, ...details) {
    return JSON.parse(JSON.stringify(views[name](this.state, ...details)));
  }

  /** The user's entry in `spotClearinghouseState`. */
  balance(user, coin) {
    return this.view("spotClearinghouseState", user).balances.find((entry) => entry.coin === coin);
  }

  leverage(user, leverage, asset = ETH, isCross = true) {
    return this.act(user, { type: "updateLeverage", asset, isCross, leverage });
  }

  account(user) {
    return JSON.parse(JSON.stringify(views.clearinghouseState(this.state, user)));
  }

  position(user) {
    return this.account(user).assetPositions[0]?.position;
  }

  open(user) {
    return views.openOrders(this.state, user).map(({ oid, sz }) => [oid, sz]);
  }

  get statuses() {
    return this.last.orderStatuses.map(({ status, order }) => `${order.oid} ${status} ${order.sz}`);
  }

  get diffs() {
    return this.last.bookDiffs.map(({ oid, raw_book_diff: change }) => {
      if (change === "remove") return `${oid} remove`;
      return change.new ? `${oid} new ${change.new.sz}` : `${oid} update ${change.update.newSz}`;
    });
  }

  fillsOf(user) {
    return this.last.fills.filter(([owner]) => owner === user).map(([, fill]) => fill);
  }
}
