// A full big block on a running devnet: how fast it computes beside Anvil, and what `/info` feels.

import { setTimeout as sleep } from "node:timers/promises";
import {
  type Address,
  derivedId,
  EVM_GAS_LIMITS,
  fromHex,
  isRecord,
  padded,
  privateKeyAddress,
  signDigest,
  signingDigest,
  toQuantity,
} from "@hl-replica/protocol";
import { median, rounded } from "./figures.ts";
import { post, withDevnet, withServer } from "./servers.ts";
import { timed } from "./timing.ts";

const ROUNDS = 3;
const INFO_PAUSE_MS = 10;
const KEY = fromHex(derivedId("benchmark sender", 32));
const SENDER = privateKeyAddress(KEY);
const LOOP: Address = padded(0x1009, 20);
/** `x = 3 * x + 7`, until the gas runs out. */
const LOOP_CODE = "0x60015b600302600701600256";
const LOOP_TX = { from: SENDER, to: LOOP, gas: toQuantity(EVM_GAS_LIMITS.big) };

export async function measureLiveNodes(): Promise<object> {
  const devnet = await withDevnet([], measureDevnet);
  const anvil = process.env.HL_ANVIL;
  const anvilLoopGasPerSecond = anvil
    ? await withServer(anvil, ["--hardfork", "cancun"], loopRate)
    : "not measured: HL_ANVIL does not name Foundry's anvil program";
  return { ...devnet, anvilLoopGasPerSecond };
}

async function measureDevnet(url: string): Promise<object> {
  await post(`${url}/dev`, { type: "fund", user: SENDER, usd: "1" });
  const payload = { action: { type: "evmUserModify", usingBigBlocks: true }, nonce: Date.now() };
  const signature = signDigest(signingDigest(payload, "Testnet"), KEY);
  await post(`${url}/exchange`, { ...payload, signature });

  const askInfo = (): Promise<number> =>
    timed(() => post(`${url}/info`, { type: "l2Book", coin: "ETH" }));
  const idle: number[] = [];
  while (idle.length < 100) idle.push(await askInfo());
  let [longest, isOver] = [0, false];
  const loop = loopRate(`${url}/evm`).finally(() => {
    isOver = true;
  });
  while (!isOver) longest = Math.max(longest, await sleep(INFO_PAUSE_MS).then(askInfo));
  return {
    loopGasPerSecond: await loop,
    idleInfoMs: rounded(median(idle), 1),
    longestInfoMsInFullBigBlock: Math.round(longest),
  };
}

/** From sending a transaction that fills a big block, to its receipt. */
async function loopRate(url: string): Promise<number> {
  const rpc = async (method: string, ...params: unknown[]): Promise<unknown> => {
    const answer = await post(url, { jsonrpc: "2.0", id: 1, method, params });
    if (!isRecord(answer) || answer.error) throw new Error(`${method}: ${JSON.stringify(answer)}`);
    return answer.result;
  };
  await rpc("anvil_setCode", LOOP, LOOP_CODE);
  await rpc("anvil_setBalance", SENDER, padded(1n << 80n, 12));
  await rpc("anvil_impersonateAccount", SENDER);
  await rpc("evm_setAutomine", true);

  const fillBlock = async (): Promise<void> => {
    const hash = await rpc("eth_sendTransaction", LOOP_TX);
    let receipt: unknown = null;
    while (!isRecord(receipt)) receipt = await rpc("eth_getTransactionReceipt", hash);
    if (receipt.gasUsed !== LOOP_TX.gas) throw new Error(`The loop used ${receipt.gasUsed} gas.`);
  };
  const times: number[] = [];
  while (times.length <= ROUNDS) times.push(await timed(fillBlock));
  return Math.round((1000 * EVM_GAS_LIMITS.big) / median(times.slice(1)));
}
