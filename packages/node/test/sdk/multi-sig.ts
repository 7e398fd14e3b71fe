import { ExchangeClient } from "@nktkas/hyperliquid";
import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, HYPE_WEI, MICROS, PURR, refuses, USDC } from "./devnet.ts";

/** An account that any two of three users sign for. `shared` is the client of the first two. */
async function twoOfThree(net) {
  const owner = await net.user({
    usd: "1000",
    tokens: { PURR: "100", HYPE: "10" },
    volume: "100000",
  });
  const members = await Promise.all([net.user(), net.user(), net.user()]);
  const authorizedUsers = members.map(({ user }) => user).sort();
  await owner.convertToMultiSigUser({ signers: { authorizedUsers, threshold: 2 } });
  const signedBy = (...clients) =>
    new ExchangeClient({
      transport: net.transport,
      multiSigUser: owner.user,
      signers: clients.map(({ wallet }) => wallet),
    });
  const shared = signedBy(members[0], members[1]);
  return { owner, user: owner.user, members, authorizedUsers, signedBy, shared };
}

const bid = limit("buy", "0.1", "2900");

export const MULTI_SIG = {
  convertToMultiSigUser: [
    accepts("takes the account from its own key", async (net) => {
      const { owner, user, authorizedUsers } = await twoOfThree(net);
      const signers = await net.info.userToMultiSigSigners({ user });
      expect(signers).toEqual({ authorizedUsers, threshold: 2 });
      await expect(owner.order(bid)).rejects.toThrow("Multi-sig required");
    }),
    refuses("Invalid multi-sig threshold", async (net) => {
      const signers = { authorizedUsers: [(await net.user()).user], threshold: 2 };
      await (await net.user()).convertToMultiSigUser({ signers });
    }),
  ],
  multiSig: [
    accepts("carries an L1 action, with or without an expiry", async (net) => {
      const { user, shared } = await twoOfThree(net);
      await shared.order(bid);
      await shared.order(bid, { expiresAfter: Date.now() + 600_000 });
      expect(await net.info.openOrders({ user })).toHaveLength(2);
    }),
    accepts("carries an order for the sub-account in vaultAddress", async (net) => {
      const { shared } = await twoOfThree(net);
      const sub = (await shared.createSubAccount({ name: "desk" })).response.data;
      await shared.subAccountTransfer({ subAccountUser: sub, isDeposit: true, usd: 100 * MICROS });
      await shared.order(bid, { vaultAddress: sub });
      expect(await net.info.openOrders({ user: sub })).toHaveLength(1);
    }),
    accepts("carries user-signed transfers", async (net) => {
      const { user, shared, members } = await twoOfThree(net);
      const destination = members[2].user;
      await shared.usdSend({ destination, amount: "10" });
      await shared.spotSend({ destination, token: PURR, amount: "20" });
      await shared.usdClassTransfer({ amount: "30", toPerp: false });
      const route = { sourceDex: "spot", destinationDex: "", token: USDC };
      await shared.sendAsset({ destination, ...route, amount: "5" });
      await shared.withdraw3({ destination, amount: "60" });
      expect(await net.accountValue(user)).toBe("900.0");
      expect(await net.accountValue(destination)).toBe("1015.0");
      expect(await net.balances(user)).toEqual({ USDC: "25.0", PURR: "80.0", HYPE: "10.0" });
    }),
    accepts("carries user-signed staking and builder approvals", async (net) => {
      const { user, shared, members } = await twoOfThree(net);
      const [validator, builder] = [await net.genesisValidator(), members[2].user];
      await shared.cDeposit({ wei: 10 * HYPE_WEI });
      await shared.tokenDelegate({ validator, wei: 6 * HYPE_WEI, isUndelegate: false });
      await shared.cWithdraw({ wei: HYPE_WEI });
      await shared.approveBuilderFee({ builder, maxFeeRate: "0.01%" });
      const summary = await net.info.delegatorSummary({ user });
      expect(summary).toMatchObject({ delegated: "6.0", undelegated: "3.0" });
      expect(await net.info.maxBuilderFee({ user, builder })).toBe(10);
    }),
    accepts("carries userSetAbstraction, whose mode travels as a letter", async (net) => {
      const { user, shared } = await twoOfThree(net);
      await shared.userSetAbstraction({ user, abstraction: "unifiedAccount" });
      expect(await net.info.userAbstraction({ user })).toBe("unifiedAccount");
    }),
    ...[undefined, "bot"].map((agentName) =>
      accepts(`approves ${agentName ? "a named" : "an unnamed"} agent`, async (net) => {
        const [{ user, shared }, agent] = [await twoOfThree(net), net.stranger()];
        await shared.approveAgent({ agentAddress: agent.user, agentName });
        await agent.order(bid);
        expect(await net.info.openOrders({ user })).toHaveLength(1);
        expect(await net.info.extraAgents({ user })).toHaveLength(agentName ? 1 : 0);
      }),
    ),
    accepts("gives the account back to its own key", async (net) => {
      const { owner, user, shared } = await twoOfThree(net);
      await shared.convertToMultiSigUser({ signers: null });
      await owner.order(bid);
      expect(await net.info.userToMultiSigSigners({ user })).toBeNull();
    }),
    refuses("Multi-sig threshold not met", async (net) => {
      const { signedBy, members } = await twoOfThree(net);
      await signedBy(members[0]).order(bid);
    }),
    refuses("Invalid multi-sig inner signer", async (net) => {
      const { signedBy, members } = await twoOfThree(net);
      await signedBy(members[0], await net.user()).order(bid);
    }),
  ],
};
