import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, DAY, MICROS, refuses } from "./devnet.ts";

const description = "A vault for a test.";

/** A vault with 1000 of its leader's, who has paid the fee of 10000 and has 500 left. */
async function openVault(net) {
  const [leader, name] = [await net.user({ usd: "11500" }), net.unique("vault ")];
  const { response } = await leader.createVault({ name, description, initialUsd: 1000 * MICROS });
  return { leader, name, vaultAddress: response.data };
}

async function joinVault(net, vaultAddress, usd) {
  const follower = await net.user();
  await follower.vaultTransfer({ vaultAddress, isDeposit: true, usd: usd * MICROS });
  return follower;
}

export const VAULTS = {
  createVault: [
    accepts("opens a vault that its leader trades for", async (net) => {
      const { leader, name, vaultAddress } = await openVault(net);
      await leader.order(limit("buy", "0.1", "2900"), { vaultAddress });
      const details = await net.info.vaultDetails({ vaultAddress });
      expect(details).toMatchObject({ name, description, leader: leader.user, leaderFraction: 1 });
      expect(await net.accountValue(leader.user)).toBe("500.0");
      expect(await net.info.openOrders({ user: vaultAddress })).toHaveLength(1);
    }),
    refuses("Insufficient balance to create vault", async (net) =>
      (await net.user()).createVault({ name: "poor", description, initialUsd: 100 * MICROS }),
    ),
  ],
  vaultTransfer: [
    accepts("deposits, and a day later withdraws less the leader's 10% of profit", async (net) => {
      const { vaultAddress } = await openVault(net);
      const follower = await joinVault(net, vaultAddress, 1000);
      await net.dev({ type: "fund", user: vaultAddress, usd: "200" });
      const equities = await net.info.userVaultEquities({ user: follower.user });
      expect(equities).toMatchObject([{ vaultAddress, equity: "1100.0" }]);
      await net.advance(DAY);
      await follower.vaultTransfer({ vaultAddress, isDeposit: false, usd: 1100 * MICROS });
      expect(await net.accountValue(follower.user)).toBe("1090.0");
    }),
    refuses("Cannot withdraw during lockup period after depositing.", async (net) => {
      const { vaultAddress } = await openVault(net);
      const follower = await joinVault(net, vaultAddress, 100);
      await follower.vaultTransfer({ vaultAddress, isDeposit: false, usd: MICROS });
    }),
  ],
  vaultDistribute: [
    accepts("pays depositors by their shares, and zero closes the vault", async (net) => {
      const { leader, vaultAddress } = await openVault(net);
      const { user } = await joinVault(net, vaultAddress, 250);
      await leader.vaultDistribute({ vaultAddress, usd: 100 * MICROS });
      expect(await net.accountValue(user)).toBe("770.0");
      await leader.vaultDistribute({ vaultAddress, usd: 0 });
      expect(await net.accountValue(user)).toBe("1000.0");
      expect((await net.info.vaultDetails({ vaultAddress })).isClosed).toBe(true);
    }),
    refuses("Must distribute at least $10", async (net) => {
      const { leader, vaultAddress } = await openVault(net);
      await leader.vaultDistribute({ vaultAddress, usd: 9 * MICROS });
    }),
  ],
  vaultModify: [
    accepts("changes one setting and leaves the other", async (net) => {
      const { leader, vaultAddress } = await openVault(net);
      await leader.vaultModify({ vaultAddress, allowDeposits: false });
      await leader.vaultModify({ vaultAddress, alwaysCloseOnWithdraw: true });
      const details = await net.info.vaultDetails({ vaultAddress });
      expect(details).toMatchObject({ allowDeposits: false, alwaysCloseOnWithdraw: true });
    }),
    refuses("Only leader can perform this vault action", async (net) => {
      const { vaultAddress } = await openVault(net);
      await (await net.user()).vaultModify({ vaultAddress, allowDeposits: false });
    }),
  ],
};
