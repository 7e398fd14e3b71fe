import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, DAY, HOUR, HYPE_WEI, MINUTE, refuses } from "./devnet.ts";

async function depositor(net, hype) {
  const staker = await net.user({ tokens: { HYPE: String(hype) } });
  await staker.cDeposit({ wei: hype * HYPE_WEI });
  return staker;
}

async function linkedPair(net) {
  const [staker, trader] = [await net.staker(200), await net.user()];
  await trader.linkStakingUser({ user: staker.user, isFinalize: false });
  await staker.linkStakingUser({ user: trader.user, isFinalize: true });
  return { staker, trader };
}

/** With 10000 HYPE of its own, it is active from the next epoch. */
export async function register(net, hype = 10_000) {
  const [operator, signer] = [await depositor(net, Math.max(hype, 10_000)), await net.user()];
  const profile = {
    node_ip: { Ip: "192.0.2.1" },
    name: net.unique("validator "),
    description: "For a test.",
    delegations_disabled: false,
    commission_bps: 500,
    signer: signer.user,
  };
  await operator.cValidatorAction({
    register: { profile, unjailed: true, initial_wei: hype * HYPE_WEI },
  });
  const summary = async () =>
    (await net.info.validatorSummaries()).find(({ validator }) => validator === operator.user);
  return { operator, signer, summary };
}

async function activeValidator(net) {
  const registered = await register(net);
  await net.vote({ type: "ForceIncreaseEpoch" });
  return registered;
}

export const STAKING = {
  cDeposit: [
    accepts("moves HYPE from spot to staking", async (net) => {
      const { user } = await depositor(net, 50);
      expect((await net.info.delegatorSummary({ user })).undelegated).toBe("50.0");
      expect(await net.balances(user)).toEqual({});
    }),
    refuses("Insufficient balance", async (net) => (await net.user()).cDeposit({ wei: 1 })),
  ],
  cWithdraw: [
    accepts("returns HYPE to spot after seven days", async (net) => {
      const staker = await depositor(net, 50);
      await staker.cWithdraw({ wei: 20 * HYPE_WEI });
      await net.advance(7 * DAY - HOUR);
      expect(await net.info.delegatorSummary({ user: staker.user })).toMatchObject({
        undelegated: "30.0",
        totalPendingWithdrawal: "20.0",
      });
      await net.advance(2 * HOUR);
      expect(await net.balances(staker.user)).toEqual({ HYPE: "20.0" });
    }),
    refuses("Insufficient undelegated staking balance.", async (net) =>
      (await depositor(net, 50)).cWithdraw({ wei: 51 * HYPE_WEI }),
    ),
  ],
  tokenDelegate: [
    accepts("delegates, and a day later undelegates", async (net) => {
      const [staker, validator] = [await net.staker(100), await net.genesisValidator()];
      const { user } = staker;
      expect(await net.info.delegations({ user })).toMatchObject([{ validator, amount: "100.0" }]);
      await net.advance(DAY);
      await staker.tokenDelegate({ validator, wei: 40 * HYPE_WEI, isUndelegate: true });
      expect((await net.info.delegatorSummary({ user })).undelegated).toBe("40.0");
      const [latest] = await net.info.delegatorHistory({ user });
      expect(latest.delta).toEqual({ delegate: { validator, amount: "40.0", isUndelegate: true } });
    }),
    refuses("Cannot undelegate during lockup period after delegating.", async (net) => {
      const [staker, validator] = [await net.staker(100), await net.genesisValidator()];
      await staker.tokenDelegate({ validator, wei: HYPE_WEI, isUndelegate: true });
    }),
  ],
  linkStakingUser: [
    accepts("gives the trader the 10% discount of more than 100 HYPE", async (net) => {
      const { staker, trader } = await linkedPair(net);
      expect(await net.info.userFees({ user: trader.user })).toMatchObject({
        stakingLink: { type: "tradingUser", stakingUser: staker.user },
        activeStakingDiscount: { discount: "0.1" },
      });
    }),
    refuses("No link has been requested.", async (net) => {
      const { user } = await net.user();
      await (await net.user()).linkStakingUser({ user, isFinalize: true });
    }),
  ],
  stakingLinkDisableTradingUser: [
    accepts("cancels the trader's orders and locks it", async (net) => {
      const { staker, trader } = await linkedPair(net);
      await trader.order(limit("buy", "0.1", "2900"));
      await staker.stakingLinkDisableTradingUser({ tradingUser: trader.user });
      expect(await net.info.openOrders({ user: trader.user })).toEqual([]);
      await expect(trader.usdSend({ destination: staker.user, amount: "1" })).rejects.toThrow(
        "User was disabled",
      );
    }),
    refuses("User is not the staking user of this trading user.", async (net) => {
      const { trader } = await linkedPair(net);
      await (await net.user()).stakingLinkDisableTradingUser({ tradingUser: trader.user });
    }),
  ],
  CValidatorAction: [
    accepts("registers a validator, and changes its profile", async (net) => {
      const { operator, signer, summary } = await activeValidator(net);
      expect(await summary()).toMatchObject({
        signer: signer.user,
        stake: 10_000 * HYPE_WEI,
        commission: "0.05",
        isActive: true,
      });
      const changeProfile = {
        node_ip: { Ip: "192.0.2.2" },
        name: "renamed",
        description: null,
        unjailed: true,
        disable_delegations: true,
        commission_bps: 200,
        signer: null,
      };
      await operator.cValidatorAction({ changeProfile });
      const kept = { description: "For a test.", signer: signer.user };
      expect(await summary()).toMatchObject({ name: "renamed", commission: "0.02", ...kept });
    }),
    accepts("unregisters one without stake", async (net) => {
      const { operator, summary } = await register(net, 0);
      expect(await summary()).toMatchObject({ stake: 0, isActive: false });
      await operator.cValidatorAction({ unregister: null });
      expect(await summary()).toBeUndefined();
    }),
    refuses("Unknown validator", async (net) =>
      (await net.user()).cValidatorAction({ unregister: null }),
    ),
  ],
  CSignerAction: [
    accepts("jails the signer's validator, and unjails it", async (net) => {
      const { signer, summary } = await activeValidator(net);
      await signer.cSignerAction({ jailSelf: null });
      expect((await summary()).isJailed).toBe(true);
      await net.advance(MINUTE);
      await signer.cSignerAction({ unjailSelf: null });
      expect((await summary()).isJailed).toBe(false);
    }),
    refuses("Signer invalid or inactive for current epoch", async (net) =>
      (await net.user()).cSignerAction({ jailSelf: null }),
    ),
  ],
  validatorL1Stream: [
    accepts("the only vote is the median", async (net) => {
      const { signer } = await activeValidator(net);
      await signer.validatorL1Stream({ riskFreeRate: "0.04" });
      expect((await net.query({ type: "governanceState" })).votedRiskFreeRate).toBe("0.04");
    }),
    refuses("Unknown validator", async (net) =>
      (await net.user()).validatorL1Stream({ riskFreeRate: "0.04" }),
    ),
  ],
};
