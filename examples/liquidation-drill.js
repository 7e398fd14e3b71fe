// Opens a 20x long, and walks the price down until it is liquidated. Then it takes the chain back,
// and runs the same crash with a stop-loss.
import { ExchangeClient, HttpTransport, InfoClient } from "@nktkas/hyperliquid";
import { startDevnet } from "hl-replica";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

const ETH = 1;

// The bots' quotes follow `setOracle`, so a liquidation or a stop has a book to sell into.
const devnet = await startDevnet({ bots: true });
const transport = new HttpTransport({ apiUrl: devnet.url, rpcUrl: devnet.url, isTestnet: true });
const wallet = privateKeyToAccount(generatePrivateKey());
const exchange = new ExchangeClient({ transport, wallet });
const info = new InfoClient({ transport });
const user = wallet.address;

async function account() {
  const { assetPositions, marginSummary } = await info.clearinghouseState({ user });
  return { position: assetPositions[0]?.position, value: marginSummary.accountValue };
}

async function crash(title) {
  let px = 3000;
  while ((await account()).position) {
    px -= 20;
    await devnet.setOracle("ETH", String(px));
  }
  const sale = (await info.userFills({ user })).find(({ side }) => side === "A");
  const cause = sale.liquidation ? "liquidated" : "stopped out";
  console.log(`${title}: ${cause} at a mark of ${px}, with ${(await account()).value} USDC left`);
}

await devnet.fund(user, { usd: "1000" });
await devnet.setOracle("ETH", "3000");
await exchange.updateLeverage({ asset: ETH, isCross: true, leverage: 20 });
const buy = { a: ETH, b: true, p: "3010", s: "6", r: false, t: { limit: { tif: "Ioc" } } };
await exchange.order({ orders: [buy], grouping: "na" });
const { szi, entryPx, liquidationPx } = (await account()).position;
console.log(`long ${szi} ETH from ${entryPx}, to be liquidated at ${liquidationPx}`);

const beforeCrash = await devnet.snapshot();
await crash("unprotected");

await devnet.revert(beforeCrash);
const trigger = { isMarket: true, triggerPx: "2950", tpsl: "sl" };
const stop = { a: ETH, b: false, p: "2800", s: "6", r: true, t: { trigger } };
await exchange.order({ orders: [stop], grouping: "na" });
await crash("with a stop at 2950");

await devnet.close();
