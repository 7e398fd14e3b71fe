import { ExchangeClient, HttpTransport } from "@nktkas/hyperliquid";
import { keccak256, toHex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { expect } from "vitest";
import { limit } from "../program.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const MICROS = 1_000_000;
export const HYPE_WEI = 100_000_000;

export const USDC = "USDC:0x6d1e7cde53ba9467b783cb7c530ce054";
export const PURR = "PURR:0xc1fb593aeffbeb02f85e0308e9956a90";

/** A case in which the node takes the action, and `/info` shows its effect. */
export const accepts = (title, body) => ({ title, body });

/** A case whose last request the node refuses with this text. */
export const refuses = (text, body) => ({ title: `is refused with: ${text}`, text, body });

export const restingOid = ({ response }) => response.data.statuses[0].resting.oid;

/** A running node as the cases use it. They share the chain, so each makes its own users. */
export class Devnet {
  /** Every action that the SDK has sent, with the node's answer. */
  sent = [];
  #serial = 0;

  constructor(node) {
    this.node = node;
    this.info = node.info;
    const http = new HttpTransport({ apiUrl: node.url, rpcUrl: node.url, isTestnet: true });
    this.transport = {
      isTestnet: true,
      request: async (endpoint, payload, signal) => {
        const answer = await http.request(endpoint, payload, signal);
        if (endpoint === "exchange") this.sent.push({ action: payload.action, answer });
        return answer;
      },
    };
  }

  /** A name that no other case has used. */
  unique(prefix) {
    return `${prefix}${this.#serial++}`;
  }

  async dev(body) {
    const answer = await this.node.post("/dev", body);
    if (answer.status !== 200) throw new Error(`/dev ${body.type}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  /** For the requests that the SDK has no method for. */
  async query(body) {
    return (await this.node.post("/info", body)).body;
  }

  vote(action) {
    return this.dev({ type: "vote", action });
  }

  advance(ms) {
    return this.dev({ type: "advanceTime", ms });
  }

  async now() {
    return (await this.info.clearinghouseState({ user: `0x${"0".repeat(40)}` })).time;
  }

  async advanceToNext(period) {
    await this.advance(period - ((await this.now()) % period));
  }

  /** After a round of 31 hours without a sale, a deployment costs the floor of 500 HYPE. */
  resetAuctions() {
    return this.advance(62 * HOUR);
  }

  /** The client of a key that the chain has not seen. */
  stranger() {
    const wallet = privateKeyToAccount(keccak256(toHex(this.unique("key"))));
    const client = new ExchangeClient({ transport: this.transport, wallet });
    return Object.assign(client, { wallet, user: wallet.address.toLowerCase() });
  }

  async user(funds = { usd: "1000" }) {
    const client = this.stranger();
    await this.dev({ type: "fund", user: client.user, ...funds });
    return client;
  }

  async agentOf(owner) {
    const agent = this.stranger();
    await owner.approveAgent({ agentAddress: agent.user });
    return agent;
  }

  /** A user with the volume that sub-accounts need, and its first sub-account. */
  async master(funds = { usd: "1000" }) {
    const master = await this.user({ ...funds, volume: "100000" });
    const { response } = await master.createSubAccount({ name: "first" });
    return [master, response.data];
  }

  async genesisValidator() {
    return (await this.info.validatorSummaries())[0].validator;
  }

  /** A user who has delegated this much HYPE, and has 2000 more in spot. */
  async staker(hype) {
    const staker = await this.user({ tokens: { HYPE: String(hype + 2000), USDC: "10000" } });
    const wei = hype * HYPE_WEI;
    const validator = await this.genesisValidator();
    await staker.cDeposit({ wei });
    await staker.tokenDelegate({ validator, wei, isUndelegate: false });
    return staker;
  }

  /** Has the buyer take 1 ETH at the mark of 3000, for a fee of 1.35. */
  async buyEth(buyer, extra = {}) {
    await (await this.user()).order(limit("sell", "1", "3000"));
    await buyer.order({ ...limit("buy", "1", "3000", "Ioc"), ...extra });
  }

  async accountValue(user, dex = "") {
    return (await this.info.clearinghouseState({ user, dex })).marginSummary.accountValue;
  }

  async position(user, dex = "") {
    return (await this.info.clearinghouseState({ user, dex })).assetPositions[0]?.position;
  }

  /** The spot totals that are not zero, by name. */
  async balances(user) {
    const { balances } = await this.info.spotClearinghouseState({ user });
    const held = balances.filter(({ total }) => Number(total) !== 0);
    return Object.fromEntries(held.map(({ coin, total }) => [coin, total]));
  }

  async ledger(user) {
    const updates = await this.info.userNonFundingLedgerUpdates({ user, startTime: 0 });
    return updates.map(({ delta }) => delta);
  }

  async expectLastEntry(user, delta) {
    expect((await this.ledger(user)).at(-1)).toMatchObject(delta);
  }
}
