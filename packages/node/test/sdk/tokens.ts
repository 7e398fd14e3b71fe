import { SymbolConverter } from "@nktkas/hyperliquid/utils";
import { getContractAddress } from "viem";
import { expect } from "vitest";
import { limit } from "../program.ts";
import { accepts, HYPE_WEI, refuses } from "./devnet.ts";

const HYPERLIQUIDITY = `0x${"f".repeat(40)}`;

const wei = (tokens) => `${tokens}00000000`;
const tokenNamed = async (net, name) =>
  (await net.info.spotMeta()).tokens.find((token) => token.name === name);

async function registerToken(net, deployer, fullName) {
  const name = net.unique("T");
  await net.resetAuctions();
  const spec = { name, szDecimals: 2, weiDecimals: 8 };
  const answer = await deployer.spotDeploy({
    registerToken2: { spec, maxGas: 500 * HYPE_WEI, fullName },
  });
  const { index, tokenId } = await tokenNamed(net, name);
  return { name, token: index, tokenId, answer };
}

/** Gives the pair's index. */
async function registerPair(net, deployer, tokens) {
  await deployer.spotDeploy({ registerSpot: { tokens } });
  const { universe } = await net.info.spotMeta();
  return universe.find((pair) => String(pair.tokens) === String(tokens)).index;
}

/** A token that trades against USDC, and whose whole supply is its deployer's. */
export async function plainToken(net, deployer) {
  const { name, token } = await registerToken(net, deployer);
  const userAndWei = [[deployer.user, wei(1000)]];
  await deployer.spotDeploy({ userGenesis: { token, userAndWei, existingTokenAndWei: [] } });
  await deployer.spotDeploy({ genesis: { token, maxSupply: wei(1000), noHyperliquidity: true } });
  const spot = await registerPair(net, deployer, [token, 0]);
  await deployer.spotDeploy({
    registerHyperliquidity: { spot, startPx: "1", orderSz: "0", nOrders: 0 },
  });
  return { name, token };
}

export async function alignedToken(net) {
  const deployer = await net.staker(700_000);
  const treasury = await net.staker(500_000);
  const { token } = await plainToken(net, deployer);
  await deployer.spotDeploy({ setDeployerTradingFeeShare: { token, share: "0%" } });
  await deployer.spotDeploy({ enableQuoteToken: { token } });
  await deployer.authorizeAqav2Role({ token, role: "technical" });
  await treasury.authorizeAqav2Role({ token, role: "treasury" });
  const stakers = { technicalStaker: deployer.user, treasuryStaker: treasury.user };
  const onEvm = { treasuryEvmAddress: treasury.user, evmRebalanceContract: deployer.user };
  await net.vote({ type: "validatorL1Vote", E: { token, ...stakers, ...onEvm } });
  return { token, deployer };
}

async function requestLink(net) {
  const [deployer, creator] = [await net.user({ tokens: { HYPE: "500" } }), await net.user()];
  const { name, token } = await plainToken(net, deployer);
  const address = getContractAddress({ from: creator.user, nonce: 7n }).toLowerCase();
  await deployer.spotDeploy({ requestEvmContract: { token, address, evmExtraWeiDecimals: -2 } });
  return { name, token, address, creator };
}

export const TOKENS = {
  spotDeploy: [
    accepts("launches a token with Hyperliquidity, which SymbolConverter finds", async (net) => {
      const deployer = await net.user({ tokens: { HYPE: "600", USDC: "100" } });
      const buyer = await net.user({ tokens: { USDC: "100" } });
      const { name, token, tokenId } = await registerToken(net, deployer, "A test token");
      await deployer.spotDeploy({
        userGenesis: {
          token,
          userAndWei: [
            [deployer.user, wei(900)],
            [HYPERLIQUIDITY, wei(40)],
          ],
          existingTokenAndWei: [[1, wei(60)]],
          blacklistUsers: [[buyer.user, true]],
        },
      });
      await deployer.spotDeploy({ genesis: { token, maxSupply: wei(1000) } });
      const spot = await registerPair(net, deployer, [token, 0]);
      expect((await net.info.spotDeployState({ user: deployer.user })).states).toMatchObject([
        { token, spots: [spot], fullName: "A test token", hyperliquidityGenesisBalance: "40.0" },
      ]);
      await deployer.spotDeploy({
        registerHyperliquidity: { spot, startPx: "2", orderSz: "20", nOrders: 3, nSeededLevels: 1 },
      });
      await deployer.spotDeploy({ setDeployerTradingFeeShare: { token, share: "25%" } });

      // Each rung is 0.3% above the last, and the seeded one costs 20 times 2.
      expect((await net.info.l2Book({ coin: `@${spot}` })).levels).toMatchObject([
        [{ px: "2.0", sz: "20.0" }],
        [{ px: "2.006" }, { px: "2.012" }],
      ]);
      const balances = await net.balances(deployer.user);
      expect(balances).toEqual({ USDC: "60.0", HYPE: "100.0", [name]: "900.0" });
      const details = await net.info.tokenDetails({ tokenId });
      expect(details).toMatchObject({ maxSupply: "1000.0", deployGas: "500.0" });
      expect((await tokenNamed(net, name)).deployerTradingFeeShare).toBe("0.25");

      const symbols = await SymbolConverter.create({ transport: net.transport });
      const a = symbols.getAssetId(`${name}/USDC`);
      expect([a, symbols.getAssetId("PURR/USDC")]).toEqual([10_000 + spot, 10_000]);
      expect(symbols.getSpotPairId("HYPE/USDC")).toBe("@1");
      await buyer.order(limit("buy", "10", "2.006", "Ioc", { a }));
      expect(await net.balances(buyer.user)).toEqual({ USDC: "79.94", [name]: "9.993" });
    }),
    // Scripts built on the official Python SDK take both indexes from here.
    accepts("answers with the index of a new token, and of a new pair", async (net) => {
      const deployer = await net.user({ tokens: { HYPE: "500" } });
      const { token, answer } = await registerToken(net, deployer);
      const userAndWei = [[deployer.user, wei(1)]];
      await deployer.spotDeploy({ userGenesis: { token, userAndWei, existingTokenAndWei: [] } });
      await deployer.spotDeploy({ genesis: { token, maxSupply: wei(1), noHyperliquidity: true } });
      const { response } = await deployer.spotDeploy({ registerSpot: { tokens: [token, 0] } });
      const [{ spots }] = (await net.info.spotDeployState({ user: deployer.user })).states;
      expect([answer.response.data, response.data]).toEqual([token, spots[0]]);
    }),
    accepts("a token can be a pair's quote only while that is enabled", async (net) => {
      const deployer = await net.staker(200_000);
      const { token } = await plainToken(net, deployer);
      await deployer.spotDeploy({ setDeployerTradingFeeShare: { token, share: "0%" } });
      await deployer.spotDeploy({ enableQuoteToken: { token } });
      const spot = await registerPair(net, deployer, [1, token]);
      expect((await net.info.spotMeta()).universe[spot].name).toBe(`@${spot}`);
      expect((await net.info.spotPairDeployAuctionStatus()).endGas).toBe("500.0");

      await deployer.spotDeploy({ disableQuoteToken: { token } });
      await expect(registerPair(net, deployer, [2, token])).rejects.toThrow("that is a quote");
    }),
    accepts("asks for a link to an ERC-20, which shows only once it is confirmed", async (net) => {
      const { name } = await requestLink(net);
      expect((await tokenNamed(net, name)).evmContract).toBeNull();
    }),
    refuses("Error deploying spot: not the token's deployer.", async (net) =>
      (await net.user()).spotDeploy({ setDeployerTradingFeeShare: { token: 1, share: "0%" } }),
    ),
  ],
  finalizeEvmContract: [
    accepts("the contract's creator confirms the link that the deployer asked for", async (net) => {
      const { name, token, address, creator } = await requestLink(net);
      await creator.finalizeEvmContract({ token, input: { create: { nonce: 7 } } });
      const { evmContract } = await tokenNamed(net, name);
      expect(evmContract).toEqual({ address, evm_extra_wei_decimals: -2 });
    }),
    refuses(
      "The requested contract is not the one that this user and nonce create.",
      async (net) => {
        const { token, creator } = await requestLink(net);
        await creator.finalizeEvmContract({ token, input: { create: { nonce: 8 } } });
      },
    ),
  ],
  authorizeAqav2Role: [
    accepts("with both roles staked, the validators can align the token", async (net) => {
      const { token } = await alignedToken(net);
      expect((await net.query({ type: "alignedQuoteTokenInfo", token })).isAligned).toBe(true);
    }),
    refuses("This role needs 500000 delegated HYPE", async (net) =>
      (await net.staker(499_999)).authorizeAqav2Role({ token: 0, role: "treasury" }),
    ),
  ],
};
