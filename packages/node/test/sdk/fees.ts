import { expect } from "vitest";
import { accepts, refuses } from "./devnet.ts";

async function referrerWithCode(net) {
  const referrer = await net.user({ usd: "1000", volume: "10000" });
  const code = net.unique("CODE");
  await referrer.registerReferrer({ code });
  return { user: referrer.user, code };
}

export const FEES = {
  registerReferrer: [
    accepts("gives the user a code", async (net) => {
      const { user, code } = await referrerWithCode(net);
      const { referrerState } = await net.info.referral({ user });
      expect(referrerState).toMatchObject({ stage: "ready", data: { code } });
    }),
    refuses("Cannot generate referral code until enough volume traded", async (net) =>
      (await net.user()).registerReferrer({ code: "EARLY" }),
    ),
  ],
  setReferrer: [
    accepts("takes 4% off the user's fees", async (net) => {
      const [{ user: referrer, code }, trader] = [await referrerWithCode(net), await net.user()];
      await trader.setReferrer({ code });
      await net.buyEth(trader);
      const { referredBy } = await net.info.referral({ user: trader.user });
      expect(referredBy).toEqual({ referrer, code });
      expect(await net.info.userFills({ user: trader.user })).toMatchObject([{ fee: "1.296" }]);
    }),
    refuses("Referral code not registered", async (net) =>
      (await net.user()).setReferrer({ code: "NOBODY" }),
    ),
  ],
  approveBuilderFee: [
    accepts("records the rate in tenths of a basis point", async (net) => {
      const [trader, { user: builder }] = [await net.user(), await net.user()];
      await trader.approveBuilderFee({ builder, maxFeeRate: "0.025%" });
      expect(await net.info.maxBuilderFee({ user: trader.user, builder })).toBe(25);
    }),
    refuses("Builder has insufficient balance to be approved.", async (net) => {
      const { user: builder } = await net.user({ usd: "99" });
      await (await net.user()).approveBuilderFee({ builder, maxFeeRate: "0.01%" });
    }),
  ],
  claimRewards: [
    accepts("pays a builder's 0.1% of 3000 into spot", async (net) => {
      const [trader, builder] = [await net.user(), await net.user()];
      await trader.approveBuilderFee({ builder: builder.user, maxFeeRate: "0.1%" });
      await net.buyEth(trader, { builder: { b: builder.user, f: 100 } });
      await builder.claimRewards();
      expect(await net.balances(builder.user)).toEqual({ USDC: "3.0" });
      await net.expectLastEntry(builder.user, { type: "rewardsClaim", amount: "3.0" });
    }),
    refuses("No rewards to claim", async (net) => (await net.user()).claimRewards()),
  ],
};
