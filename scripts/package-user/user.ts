// check-package.js compiles and runs this beside an installed package, with no other types at hand.
import { type Devnet, startDevnet } from "hl-replica";

declare const process: { on(event: "worker", listener: () => void): void };

let threads = 0;
process.on("worker", () => threads++);

const devnet: Devnet = await startDevnet();
await devnet.fund(devnet.accounts[9].address, { usd: "1" });
await devnet.setOracle("ETH", "2500");
// @ts-expect-error A price is a string.
await devnet.setOracle("ETH", 1).catch(() => {});
const signerThreads = threads;

const oraclePxOfEth = { to: `0x${"807".padStart(40, "0")}`, data: `0x${"1".padStart(64, "0")}` };
const response = await fetch(devnet.evmUrl, {
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify({ jsonrpc: "2.0", id: 1, method: "eth_call", params: [oraclePxOfEth] }),
});
const { result } = await response.json();
await devnet.close();
console.log(JSON.stringify({ signerThreads, callThreads: threads - signerThreads, result }));
