// Compiles and deploys Buyer.sol, and has it trade on HyperCore. Its first order fails silently, as
// it would on mainnet, and the devnet says why.
import { readFileSync } from "node:fs";
import { startDevnet } from "hl-replica";
import solc from "solc";
import { createWalletClient, formatUnits, http, parseUnits, publicActions } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { hyperliquidEvmTestnet } from "viem/chains";

function compile(name) {
  const content = readFileSync(new URL(`${name}.sol`, import.meta.url), "utf8");
  const settings = {
    evmVersion: "cancun",
    outputSelection: { "*": { "*": ["abi", "evm.bytecode"] } },
  };
  const input = { language: "Solidity", sources: { [name]: { content } }, settings };
  const { contracts, errors = [] } = JSON.parse(solc.compile(JSON.stringify(input)));
  const fault = errors.find(({ severity }) => severity === "error");
  if (fault) throw new Error(fault.formattedMessage);
  const { abi, evm } = contracts[name][name];
  return { abi, bytecode: `0x${evm.bytecode.object}` };
}

const { abi, bytecode } = compile("Buyer");
const devnet = await startDevnet({ bots: true });
const client = createWalletClient({
  account: privateKeyToAccount(devnet.accounts[0].privateKey),
  chain: hyperliquidEvmTestnet,
  transport: http(devnet.evmUrl),
}).extend(publicActions);

async function mined(hash) {
  await devnet.mine();
  return client.getTransactionReceipt({ hash });
}

const { contractAddress: address } = await mined(await client.deployContract({ abi, bytecode }));

async function buy(eth) {
  const args = [parseUnits(eth, 8)];
  const hash = await client.writeContract({ address, abi, functionName: "buy", args });
  const { status } = await mined(hash);
  // Core holds a contract's order back for a few seconds.
  await devnet.advanceTime(4000);
  const [outcome] = await client.request({ method: "hl_getCoreOutcomes", params: [hash] });
  console.log(
    `buy ${eth} ETH: EVM ${status}, Core ${outcome.status} ${outcome.error ?? ""}`.trim(),
  );
}

await devnet.fund(address, { usd: "10" });
await buy("1");
await devnet.fund(address, { usd: "1000" });
await buy("1");

const lots = await client.readContract({ address, abi, functionName: "position" });
console.log(`the contract reads its position as ${formatUnits(lots, 4)} ETH`);
await devnet.close();
