import { expect, vi } from "vitest";
import { accepts, MICROS, PURR, refuses, USDC } from "./devnet.ts";

const NO_TOKENS = "Insufficient balance for token transfer.";
const PERP_TO_SPOT = { sourceDex: "", destinationDex: "spot", token: USDC, amount: "40" };
const TO_EVM = {
  token: "USDC",
  amount: "25",
  sourceDex: "spot",
  destinationRecipient: `0x${"12".repeat(20)}`,
  addressEncoding: "hex",
  destinationChainId: 998,
  gasLimit: 200_000,
  data: "0xC0ffee",
};

export const TRANSFERS = {
  usdSend: [
    accepts("moves perp USDC", async (net) => {
      const [sender, { user: destination }] = [await net.user(), await net.user()];
      await sender.usdSend({ destination, amount: "12.5" });
      expect(await net.accountValue(sender.user)).toBe("987.5");
      expect(await net.accountValue(destination)).toBe("1012.5");
    }),
    refuses("Insufficient balance for withdrawal.", async (net) =>
      (await net.user()).usdSend({ destination: net.stranger().user, amount: "1001" }),
    ),
  ],
  spotSend: [
    accepts("moves a token, and pays 1 USDC to activate a new account", async (net) => {
      const sender = await net.user({ tokens: { PURR: "100", USDC: "5" } });
      const destination = net.stranger().user;
      await sender.spotSend({ destination, token: PURR, amount: "30.5" });
      expect(await net.balances(sender.user)).toEqual({ USDC: "4.0", PURR: "69.5" });
      expect(await net.balances(destination)).toEqual({ PURR: "30.5" });
      await net.expectLastEntry(destination, { type: "spotTransfer", amount: "30.5", fee: "1.0" });
    }),
    refuses(NO_TOKENS, async (net) =>
      (await net.user()).spotSend({ destination: net.stranger().user, token: PURR, amount: "1" }),
    ),
  ],
  usdClassTransfer: [
    accepts("moves USDC to spot and back", async (net) => {
      const owner = await net.user();
      await owner.usdClassTransfer({ amount: "300", toPerp: false });
      await owner.usdClassTransfer({ amount: "100", toPerp: true });
      expect(await net.balances(owner.user)).toEqual({ USDC: "200.0" });
      expect(await net.accountValue(owner.user)).toBe("800.0");
    }),
    accepts("acts for the sub-account that follows the amount", async (net) => {
      const [master, sub] = await net.master();
      await net.dev({ type: "fund", user: sub, usd: "100" });
      await master.usdClassTransfer({ amount: `60 subaccount:${sub}`, toPerp: false });
      expect(await net.balances(sub)).toEqual({ USDC: "60.0" });
    }),
    refuses(NO_TOKENS, async (net) =>
      (await net.user()).usdClassTransfer({ amount: "1", toPerp: true }),
    ),
  ],
  sendAsset: [
    accepts("moves USDC from one user's perps to another's spot", async (net) => {
      const [sender, { user: destination }] = [await net.user(), await net.user()];
      await sender.sendAsset({ destination, ...PERP_TO_SPOT });
      expect(await net.accountValue(sender.user)).toBe("960.0");
      expect(await net.balances(destination)).toEqual({ USDC: "40.0" });
    }),
    refuses("Invalid perp DEX", async (net) => {
      const sender = await net.user();
      await sender.sendAsset({ ...PERP_TO_SPOT, destination: sender.user, destinationDex: "none" });
    }),
  ],
  agentSendAsset: [
    accepts("moves USDC to the user's sub-account and back", async (net) => {
      const [master, sub] = await net.master();
      const agent = await net.agentOf(master);
      await agent.agentSendAsset({ destination: sub, ...PERP_TO_SPOT });
      const back = { sourceDex: "spot", destinationDex: "", token: USDC, amount: "15" };
      await agent.agentSendAsset({ destination: master.user, ...back, fromSubAccount: sub });
      expect(await net.balances(sub)).toEqual({ USDC: "25.0" });
      expect(await net.accountValue(master.user)).toBe("975.0");
    }),
    refuses("Agent can only send asset to same user or their sub-accounts.", async (net) => {
      const agent = await net.agentOf(await net.user());
      await agent.agentSendAsset({ destination: (await net.user()).user, ...PERP_TO_SPOT });
    }),
  ],
  subAccountTransfer: [
    accepts("moves perp USDC in and out", async (net) => {
      const [master, subAccountUser] = await net.master();
      await master.subAccountTransfer({ subAccountUser, isDeposit: true, usd: 300 * MICROS });
      await master.subAccountTransfer({ subAccountUser, isDeposit: false, usd: 100 * MICROS });
      expect(await net.accountValue(subAccountUser)).toBe("200.0");
      expect(await net.accountValue(master.user)).toBe("800.0");
    }),
    refuses("Invalid sub-account transfer from", async (net) => {
      const [, subAccountUser] = await net.master();
      await (await net.user()).subAccountTransfer({ subAccountUser, isDeposit: false, usd: 1 });
    }),
  ],
  subAccountSpotTransfer: [
    accepts("moves a token in and out", async (net) => {
      const [master, subAccountUser] = await net.master({ tokens: { PURR: "100" } });
      const transfer = { subAccountUser, token: PURR };
      await master.subAccountSpotTransfer({ ...transfer, isDeposit: true, amount: "70" });
      await master.subAccountSpotTransfer({ ...transfer, isDeposit: false, amount: "10" });
      expect(await net.balances(subAccountUser)).toEqual({ PURR: "60.0" });
      expect(await net.balances(master.user)).toEqual({ PURR: "40.0" });
    }),
    refuses(NO_TOKENS, async (net) => {
      const [master, subAccountUser] = await net.master();
      const transfer = { subAccountUser, isDeposit: true, token: PURR, amount: "1" };
      await master.subAccountSpotTransfer(transfer);
    }),
  ],
  withdraw3: [
    accepts("takes out a deposit, less the fee of 1 USDC, once it is finalized", async (net) => {
      const owner = net.stranger();
      const { user } = owner;
      await net.dev({ type: "deposit", user, usd: "500" });
      await owner.withdraw3({ destination: user, amount: "200" });
      expect(await net.accountValue(user)).toBe("300.0");
      await vi.waitFor(async () => expect(await net.ledger(user)).toHaveLength(2), {
        timeout: 30_000,
      });
      expect(await net.ledger(user)).toMatchObject([
        { type: "deposit", usdc: "500.0" },
        { type: "withdraw", usdc: "199.0", fee: "1.0" },
      ]);
      expect((await net.query({ type: "bridgeState" })).withdrawals).toEqual([]);
    }),
    refuses("Withdrawal is smaller than fee.", async (net) => {
      const owner = await net.user();
      await owner.withdraw3({ destination: owner.user, amount: "0.5" });
    }),
  ],
  sendToEvmWithData: [
    accepts("hands the tokens to their system address", async (net) => {
      const sender = await net.user({ tokens: { USDC: "100", HYPE: "1" } });
      await sender.sendToEvmWithData(TO_EVM);
      const destination = `0x20${"0".repeat(38)}`;
      await net.expectLastEntry(sender.user, { type: "send", destination, amount: "25.0" });
      expect((await net.balances(sender.user)).USDC).toBe("75.0");
    }),
    refuses("Token is not linked to an EVM contract.", async (net) =>
      (await net.user({ tokens: { PURR: "100" } })).sendToEvmWithData({ ...TO_EVM, token: "PURR" }),
    ),
  ],
};
