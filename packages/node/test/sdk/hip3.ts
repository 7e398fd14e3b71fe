import { SymbolConverter } from "@nktkas/hyperliquid/utils";
import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, MICROS, refuses, USDC } from "./devnet.ts";

const LISTING = { szDecimals: 2, oraclePx: "100", marginTableId: 10 };

/** A dex with one asset at 100. `trader` makes a user with 5000 USDC in it. */
export async function deployDex(net, marginMode = "noCross") {
  const deployer = await net.staker(500_000);
  const index = (await net.info.perpDexs()).length;
  const dex = `d${index}`;
  const coin = `${dex}:GOLD`;
  const schema = { fullName: "A test dex", collateralToken: 0, oracleUpdater: null };
  await deployer.perpDeploy({
    registerAsset2: { maxGas: null, assetRequest: { coin, ...LISTING, marginMode }, dex, schema },
  });
  const trader = async () => {
    const client = await net.user({ usd: "5000" });
    const route = { destination: client.user, sourceDex: "", destinationDex: dex };
    await client.sendAsset({ ...route, token: USDC, amount: "5000" });
    return client;
  };
  const listed = async () => (await net.info.perpDexs())[index];
  return { deployer, dex, coin, asset: 100_000 + 10_000 * index, trader, listed };
}

export const HIP3 = {
  perpDeploy: [
    accepts(
      "a client finds a new asset's id through perpDexs and meta, and trades",
      async (net) => {
        const { deployer, dex, trader } = await deployDex(net);
        const coin = `${dex}:SILVER`;
        const assetRequest = { coin, ...LISTING, oraclePx: "30", onlyIsolated: true };
        await deployer.perpDeploy({
          registerAsset: { maxGas: null, assetRequest, dex, schema: null },
        });

        const [main, ...builderDexs] = await net.info.perpDexs();
        const offset = 110_000 + 10_000 * builderDexs.findIndex(({ name }) => name === dex);
        const { universe } = await net.info.meta({ dex });
        const a = offset + universe.findIndex(({ name }) => name === coin);
        expect(main).toBeNull();
        expect(universe[1]).toMatchObject({ szDecimals: 2, maxLeverage: 10, onlyIsolated: true });
        const symbols = await SymbolConverter.create({ transport: net.transport, dexs: true });
        expect([symbols.getAssetId(coin), symbols.getSzDecimals(coin)]).toEqual([a, 2]);

        const [maker, taker] = [await trader(), await trader()];
        await maker.order(limit("sell", "20", "30.1", "Gtc", { a }));
        await maker.order(limit("buy", "20", "29.7", "Gtc", { a }));
        await taker.order(limit("buy", "10", "30.1", "Ioc", { a }));
        expect(await net.position(taker.user, dex)).toMatchObject({ coin, szi: "10.0" });
        expect(await net.position(taker.user)).toBeUndefined();
        expect((await net.info.allMids({ dex }))[coin]).toBe("29.9");
        const [, contexts] = await net.info.metaAndAssetCtxs({ dex });
        expect(contexts[1]).toMatchObject({ oraclePx: "30.0", midPx: "29.9", dayNtlVlm: "301.0" });
        // The deployer's share doubles the taker's 0.045%.
        const fills = await net.info.userFills({ user: taker.user });
        expect(fills).toMatchObject([{ coin, fee: "0.2709" }]);
        expect(await net.info.openOrders({ user: maker.user, dex })).toHaveLength(2);
      },
    ),
    accepts("a sub-deployer sets the prices, and the mark moves by at most 1%", async (net) => {
      const [{ deployer, dex, coin, listed }, updater] = [await deployDex(net), await net.user()];
      const subDeployers = [{ variant: "setOracle", user: updater.user, allowed: true }];
      await deployer.perpDeploy({ setSubDeployers: { dex, subDeployers } });
      const pxs = [[coin, "105"]];
      await updater.perpDeploy({
        setOracle: { dex, oraclePxs: pxs, markPxs: [pxs], externalPerpPxs: pxs },
      });
      expect((await listed()).subDeployers).toEqual([["setOracle", [updater.user]]]);
      const [, [context]] = await net.info.metaAndAssetCtxs({ dex });
      expect(context).toMatchObject({ oraclePx: "105.0", markPx: "101.0" });
    }),
    accepts("sets funding, fees and caps", async (net) => {
      const [{ deployer, dex, coin, listed }, { user }] = [await deployDex(net), await net.user()];
      await deployer.perpDeploy({ setFundingMultipliers: [[coin, "0.5"]] });
      await deployer.perpDeploy({ setFundingInterestRates: [[coin, "-0.0002"]] });
      await deployer.perpDeploy({ setFeeRecipient: { dex, feeRecipient: user } });
      await deployer.perpDeploy({ setFeeScale: { dex, scale: "0.5" } });
      await deployer.perpDeploy({ setOpenInterestCaps: [[coin, 5_000_000 * MICROS]] });
      await deployer.perpDeploy({ setGrowthModes: [[coin, true]] });
      expect(await listed()).toMatchObject({
        deployer: deployer.user,
        feeRecipient: user,
        deployerFeeScale: "0.5",
        assetToFundingMultiplier: [[coin, "0.5"]],
        assetToFundingInterestRate: [[coin, "-0.0002"]],
      });
      expect((await net.info.perpDexLimits({ dex })).coinToOiCap).toEqual([[coin, "5000000.0"]]);
      expect((await net.info.meta({ dex })).universe[0].growthMode).toBe("enabled");
    }),
    accepts("sets an asset's margin table, margin mode and annotation", async (net) => {
      const { deployer, dex, coin } = await deployDex(net);
      const marginTiers = [
        { lowerBound: 0, maxLeverage: 20 },
        { lowerBound: 100_000 * MICROS, maxLeverage: 5 },
      ];
      const marginTable = { description: "two tiers", marginTiers };
      await deployer.perpDeploy({ insertMarginTable: { dex, marginTable } });
      const [id, table] = (await net.info.meta({ dex })).marginTables.at(-1);
      await deployer.perpDeploy({ setMarginTableIds: [[coin, id]] });
      await deployer.perpDeploy({ setMarginModes: [[coin, "strictIsolated"]] });
      const words = {
        category: "metal",
        description: "Gold",
        displayName: "XAU",
        keywords: ["au"],
      };
      await deployer.perpDeploy({ setPerpAnnotation: { coin, ...words } });

      expect(table.marginTiers[1]).toEqual({ lowerBound: "100000.0", maxLeverage: 5 });
      expect((await net.info.meta({ dex })).universe).toMatchObject([
        { marginTableId: id, maxLeverage: 20, marginMode: "strictIsolated" },
      ]);
      expect(await net.info.perpAnnotation({ coin })).toEqual(words);
    }),
    accepts("a halt settles positions, and a disabled dex stays closed", async (net) => {
      const { deployer, dex, coin, asset: a, trader } = await deployDex(net);
      const [maker, taker] = [await trader(), await trader()];
      const isDelisted = async () => (await net.info.meta({ dex })).universe[0].isDelisted;
      await maker.order(limit("sell", "1", "100", "Gtc", { a }));
      await taker.order(limit("buy", "1", "100", "Ioc", { a }));
      await deployer.perpDeploy({ haltTrading: { coin, isHalted: true } });
      expect([await isDelisted(), await net.position(taker.user, dex)]).toEqual([true, undefined]);
      await deployer.perpDeploy({ haltTrading: { coin, isHalted: false } });
      expect(await isDelisted()).toBeUndefined();

      await deployer.perpDeploy({ disableDex: dex });
      expect(await isDelisted()).toBe(true);
      await expect(deployer.perpDeploy({ haltTrading: { coin, isHalted: false } })).rejects.toThrow(
        "Perp DEX is disabled.",
      );
    }),
    refuses("Invalid perp deployer or sub-deployer", async (net) => {
      const { dex } = await deployDex(net);
      await (await net.user()).perpDeploy({ disableDex: dex });
    }),
  ],
  hip3LiquidatorTransfer: [
    accepts("funds the dex's liquidator, and takes part back", async (net) => {
      const { dex, trader } = await deployDex(net);
      const backer = await trader();
      await backer.hip3LiquidatorTransfer({ dex, ntl: 3000 * MICROS, isDeposit: true });
      await backer.hip3LiquidatorTransfer({ dex, ntl: 1000 * MICROS, isDeposit: false });
      expect(await net.accountValue(backer.user, dex)).toBe("3000.0");
      expect(await net.info.perpDexStatus({ dex })).toEqual({ totalNetDeposit: "5000.0" });
    }),
    refuses("Amount must be a multiple of 1000 quote tokens.", async (net) => {
      const { dex, trader } = await deployDex(net);
      await (await trader()).hip3LiquidatorTransfer({ dex, ntl: 1500 * MICROS, isDeposit: true });
    }),
  ],
};
