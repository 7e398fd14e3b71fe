import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, DAY, HYPE_WEI, MINUTE, refuses } from "./devnet.ts";

const NO_TRANSITION = "Abstraction transition not allowed";
const GOSSIP_ROUND = 3 * MINUTE;

const settingsOf = (net, { user }) => net.query({ type: "userSettings", user });
const modeOf = (net, user) => net.info.userAbstraction({ user });

async function agentOfDecidedUser(net) {
  const owner = await net.user();
  await owner.userSetAbstraction({ user: owner.user, abstraction: "disabled" });
  return net.agentOf(owner);
}

export const ACCOUNTS = {
  approveAgent: [
    accepts("lets the agent trade for the user", async (net) => {
      const [owner, agent] = [await net.user(), net.stranger()];
      const validUntil = (await net.now()) + DAY;
      const agentName = `bot valid_until ${validUntil}`;
      await owner.approveAgent({ agentAddress: agent.user, agentName });
      await agent.order(limit("buy", "0.1", "2900"));
      expect(await net.info.extraAgents({ user: owner.user })).toEqual([
        { name: "bot", address: agent.user, validUntil },
      ]);
      expect(await net.info.openOrders({ user: owner.user })).toHaveLength(1);
    }),
    refuses("Must deposit before performing actions.", (net) => net.agentOf(net.stranger())),
  ],
  createSubAccount: [
    accepts("gives an account that the master trades for", async (net) => {
      const [master, sub] = await net.master();
      await net.dev({ type: "fund", user: sub, usd: "100" });
      await master.order(limit("buy", "0.1", "2900"), { vaultAddress: sub });
      expect(await net.info.subAccounts({ user: master.user })).toMatchObject([
        { name: "first", subAccountUser: sub, master: master.user },
      ]);
      expect(await net.info.openOrders({ user: sub })).toHaveLength(1);
    }),
    refuses("Cannot create sub-accounts until enough volume traded", async (net) =>
      (await net.user()).createSubAccount({ name: "early" }),
    ),
  ],
  subAccountModify: [
    accepts("renames it", async (net) => {
      const [master, subAccountUser] = await net.master();
      await master.subAccountModify({ subAccountUser, name: "renamed" });
      expect(await net.info.subAccounts2({ user: master.user })).toMatchObject([
        { name: "renamed", subAccountUser },
      ]);
    }),
    refuses("is not registered to this user.", async (net) => {
      const [, subAccountUser] = await net.master();
      await (await net.user()).subAccountModify({ subAccountUser, name: "mine" });
    }),
  ],
  setDisplayName: [
    accepts("sets the name, and an empty one removes it", async (net) => {
      const user = await net.user();
      await user.setDisplayName({ displayName: "Zoë" });
      expect((await settingsOf(net, user)).displayName).toBe("Zoë");
      await user.setDisplayName({ displayName: "" });
      expect((await settingsOf(net, user)).displayName).toBeNull();
    }),
    refuses("Name is already in use.", async (net) => {
      await (await net.user()).setDisplayName({ displayName: "twin" });
      await (await net.user()).setDisplayName({ displayName: "twin" });
    }),
  ],
  userSetAbstraction: [
    accepts("in a unified account, spot USDC is the margin of a perp", async (net) => {
      const trader = await net.user({ tokens: { USDC: "1000" } });
      await trader.userSetAbstraction({ user: trader.user, abstraction: "unifiedAccount" });
      await net.buyEth(trader);
      expect(await modeOf(net, trader.user)).toBe("unifiedAccount");
      expect(await net.balances(trader.user)).toEqual({ USDC: "998.65" });
    }),
    refuses("is not registered to this user.", async (net) => {
      const { user } = await net.user();
      await (await net.user()).userSetAbstraction({ user, abstraction: "unifiedAccount" });
    }),
  ],
  agentSetAbstraction: [
    accepts("makes the user's first choice", async (net) => {
      const owner = await net.user();
      await (await net.agentOf(owner)).agentSetAbstraction({ abstraction: "u" });
      expect(await modeOf(net, owner.user)).toBe("unifiedAccount");
    }),
    refuses(NO_TRANSITION, async (net) =>
      (await agentOfDecidedUser(net)).agentSetAbstraction({ abstraction: "u" }),
    ),
  ],
  userDexAbstraction: [
    accepts("turns it on and off", async (net) => {
      const owner = await net.user();
      const { user } = owner;
      for (const enabled of [true, false]) {
        await owner.userDexAbstraction({ user, enabled });
        expect(await net.info.userDexAbstraction({ user })).toBe(enabled);
      }
    }),
    refuses("Action disabled when unified account is active", async (net) => {
      const owner = await net.user();
      await owner.userSetAbstraction({ user: owner.user, abstraction: "unifiedAccount" });
      await owner.userDexAbstraction({ user: owner.user, enabled: true });
    }),
  ],
  agentEnableDexAbstraction: [
    accepts("turns it on", async (net) => {
      const owner = await net.user();
      await (await net.agentOf(owner)).agentEnableDexAbstraction();
      expect(await net.info.userDexAbstraction({ user: owner.user })).toBe(true);
    }),
    refuses(NO_TRANSITION, async (net) =>
      (await agentOfDecidedUser(net)).agentEnableDexAbstraction(),
    ),
  ],
  userPortfolioMargin: [
    accepts("lets HYPE in spot secure a perp position", async (net) => {
      const trader = await net.user({ tokens: { HYPE: "100" }, volume: "5000000" });
      await trader.userPortfolioMargin({ user: trader.user, enabled: true });
      await net.buyEth(trader);
      expect(await modeOf(net, trader.user)).toBe("portfolioMargin");
      expect((await net.position(trader.user)).szi).toBe("1.0");
    }),
    refuses("Cannot enable portfolio margin until enough volume traded", async (net) => {
      const trader = await net.user();
      await trader.userPortfolioMargin({ user: trader.user, enabled: true });
    }),
  ],
  spotUser: [
    accepts("opts out of the dust conversion", async (net) => {
      const user = await net.user();
      await user.spotUser({ toggleSpotDusting: { optOut: true } });
      expect((await settingsOf(net, user)).optOutOfSpotDusting).toBe(true);
    }),
    refuses("does not exist.", (net) =>
      net.stranger().spotUser({ toggleSpotDusting: { optOut: true } }),
    ),
  ],
  evmUserModify: [
    accepts("records the choice of big blocks", async (net) => {
      const user = await net.user();
      await user.evmUserModify({ usingBigBlocks: true });
      expect((await settingsOf(net, user)).usingBigBlocks).toBe(true);
    }),
    refuses("HyperEVM transfers and settings are disabled.", async (net) => {
      await net.vote({ type: "voteGlobal", setEvmEnabled: false });
      try {
        await (await net.user()).evmUserModify({ usingBigBlocks: true });
      } finally {
        await net.vote({ type: "voteGlobal", setEvmEnabled: true });
      }
    }),
  ],
  reserveRequestWeight: [
    accepts("buys requests at 0.0005 USDC each", async (net) => {
      const [payer, { user }] = [await net.user(), await net.user()];
      await payer.reserveRequestWeight({ weight: 2000, destination: user });
      expect((await net.info.userRateLimit({ user })).nRequestsSurplus).toBe(2000);
      expect(await net.accountValue(payer.user)).toBe("999.0");
    }),
    refuses("Insufficient balance", async (net) =>
      (await net.user()).reserveRequestWeight({ weight: 2_000_001 }),
    ),
  ],
  gossipPriorityBid: [
    accepts("buys the slot for the next round, at the floor of 0.1 HYPE", async (net) => {
      const bidder = await net.user({ tokens: { HYPE: "1" } });
      await net.advanceToNext(GOSSIP_ROUND);
      await bidder.gossipPriorityBid({ slotId: 1, ip: "192.0.2.7", maxGas: HYPE_WEI });
      await net.advanceToNext(GOSSIP_ROUND);
      expect((await net.info.gossipPriorityAuctionStatus())[0][1]).toBe("192.0.2.7");
      expect(await net.balances(bidder.user)).toEqual({ HYPE: "0.9" });
    }),
    refuses("maxGas is below the auction's price of 0.1 HYPE.", async (net) =>
      (await net.user()).gossipPriorityBid({ slotId: 0, ip: "192.0.2.7", maxGas: 1 }),
    ),
  ],
};
