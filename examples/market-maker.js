// Quotes ETH just inside the spread, leans against its inventory, and stops after three fills.
import { setTimeout as sleep } from "node:timers/promises";
import { ExchangeClient, HttpTransport, InfoClient } from "@nktkas/hyperliquid";
import { formatPrice } from "@nktkas/hyperliquid/utils";
import { startDevnet } from "hl-replica";
import { privateKeyToAccount } from "viem/accounts";

const ETH = { asset: 1, szDecimals: 4 };
const SIZE = "0.5";
const HALF_SPREAD = 0.00005;
/** For each ETH held, both quotes move down by this fraction. */
const SKEW = 0.00005;
const FILLS_WANTED = Number(process.argv[2] ?? 3);

const devnet = await startDevnet({ bots: true, seed: 1 });
const transport = new HttpTransport({ apiUrl: devnet.url, rpcUrl: devnet.url, isTestnet: true });
const wallet = privateKeyToAccount(devnet.accounts[0].privateKey);
const exchange = new ExchangeClient({ transport, wallet });
const info = new InfoClient({ transport });
const user = wallet.address;

async function inventory() {
  const { assetPositions } = await info.clearinghouseState({ user });
  return Number(assetPositions[0]?.position.szi ?? 0);
}

/** An order can fill, or the book move, while a request is on its way. */
function ignoreRace(error) {
  if (!/already canceled, or filled|would have immediately matched/.test(error.message))
    throw error;
}

async function cancelAll() {
  const cancels = (await info.openOrders({ user })).map(({ oid }) => ({ a: ETH.asset, o: oid }));
  if (cancels.length > 0) await exchange.cancel({ cancels }).catch(ignoreRace);
}

async function quote() {
  const centre = Number((await info.allMids()).ETH) * (1 - SKEW * (await inventory()));
  const orders = [true, false].map((isBuy) => ({
    a: ETH.asset,
    b: isBuy,
    p: formatPrice(centre * (isBuy ? 1 - HALF_SPREAD : 1 + HALF_SPREAD), ETH.szDecimals),
    s: SIZE,
    r: false,
    t: { limit: { tif: "Alo" } },
  }));
  await exchange.order({ orders, grouping: "na" }).catch(ignoreRace);
}

const seen = new Set();
while (seen.size < FILLS_WANTED) {
  await quote();
  await sleep(1000);
  await cancelAll();
  for (const { tid, side, sz, px, crossed } of await info.userFills({ user })) {
    if (seen.has(tid)) continue;
    seen.add(tid);
    const role = crossed ? "taker" : "maker";
    console.log(`${side === "B" ? "bought" : "sold"} ${sz} ETH at ${px} as ${role}`);
  }
}

const open = await info.openOrders({ user });
console.log(`inventory ${await inventory()} ETH, ${open.length} open orders`);
await devnet.close();
