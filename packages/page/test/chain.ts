// A chain with one of everything that the page shows. Whatever a user may name is named with markup.
import { parseEther } from "viem";
import { evmClient, HYPE_GATE } from "../../node/test/evm/clients.ts";
import { limit, wallet } from "../../node/test/program.ts";
import { Devnet, HYPE_WEI, MICROS, USDC } from "../../node/test/sdk/devnet.ts";

export const markup = (name) => `<img src=${name}>`;
export const LONG_TEXT = `<script>throw 1</script>${"w".repeat(150)}`;

export const [ALICE, BOB] = [0, 1].map((index) => wallet(index).address.toLowerCase());

export async function fillChain(node) {
  const net = new Devnet(node);
  const [alice, bob] = [0, 1].map((index) => node.client(wallet(index)));
  const [vault, validator] = await Promise.all([
    createVault(net),
    registerValidator(net),
    deployDex(net),
    deployToken(net),
    alice.setDisplayName({ displayName: markup("user") }),
    net.vote({
      type: "validatorL1Vote",
      O: {
        registerTokensAndStandaloneOutcome: {
          quoteToken: 0,
          nameAndDescription: [markup("outcome"), LONG_TEXT],
        },
      },
    }),
  ]);

  await alice.order(limit("buy", "2", "2990"));
  await alice.order(limit("buy", "3", "2980"));
  await bob.order(limit("sell", "1.5", "3010"));
  await bob.order(limit("sell", "0.5", "2990", "Ioc"));
  // These marks follow their books, so the bids are at the mark.
  await alice.order(limit("buy", "100", "0.2", "Gtc", { a: 10_000 }));
  await alice.order(limit("buy", "100", "0.4", "Gtc", { a: 100_000_010 }));
  await bob.order(limit("buy", "60", "0.6", "Gtc", { a: 100_000_011 }));
  await alice.sendAsset({
    destination: ALICE,
    sourceDex: "",
    destinationDex: "xyz",
    token: USDC,
    amount: "5000",
  });
  await alice.order(limit("buy", "2", "100", "Gtc", { a: 110_000 }));

  const evm = evmClient(`${node.url}/evm`);
  const evmHash = await evm.sendTransaction({
    to: HYPE_GATE,
    value: parseEther("1.5"),
    gas: 50_000n,
  });
  const receipt = await evm.waitForTransactionReceipt({ hash: evmHash });
  return { net, alice, bob, vault, validator, evm, receipt };
}

async function deployDex(net) {
  const coin = "xyz:GOLD";
  const assetRequest = {
    coin,
    szDecimals: 2,
    oraclePx: "100",
    marginTableId: 10,
    marginMode: "noCross",
  };
  const schema = { fullName: markup("dex"), collateralToken: 0, oracleUpdater: null };
  await (await net.staker(500_000)).perpDeploy({
    registerAsset2: { maxGas: null, assetRequest, dex: "xyz", schema },
  });
}

async function deployToken(net) {
  const deployer = await net.user({ tokens: { HYPE: "5000" } });
  const [token, supply] = [3, "100000000000"];
  const steps = [
    {
      registerToken2: {
        spec: { name: "TOK", szDecimals: 2, weiDecimals: 8 },
        maxGas: 5000 * HYPE_WEI,
        fullName: markup("token"),
      },
    },
    { userGenesis: { token, userAndWei: [[deployer.user, supply]], existingTokenAndWei: [] } },
    { genesis: { token, maxSupply: supply, noHyperliquidity: true } },
    { registerSpot: { tokens: [token, 0] } },
    { registerHyperliquidity: { spot: 2, startPx: "1", orderSz: "0", nOrders: 0 } },
  ];
  for (const step of steps) await deployer.spotDeploy(step);
}

async function createVault(net) {
  const leader = await net.user({ usd: "20000" });
  const terms = { name: markup("vault"), description: LONG_TEXT, initialUsd: 200 * MICROS };
  return (await leader.createVault({ ...terms, nonce: Date.now() })).response.data;
}

async function registerValidator(net) {
  const operator = await net.user({ tokens: { HYPE: "10000" } });
  const wei = 10_000 * HYPE_WEI;
  await operator.cDeposit({ wei });
  const profile = {
    node_ip: { Ip: "127.0.0.1" },
    name: markup("validator"),
    description: LONG_TEXT,
    delegations_disabled: false,
    commission_bps: 500,
    signer: operator.user,
  };
  await operator.cValidatorAction({ register: { profile, unjailed: true, initial_wei: wei } });
  return operator.user;
}
