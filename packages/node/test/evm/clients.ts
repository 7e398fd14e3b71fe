import { fileURLToPath } from "node:url";
import {
  concat,
  createTestClient,
  encodeAbiParameters,
  http,
  parseAbi,
  parseAbiParameters,
  publicActions,
  toHex,
  walletActions,
} from "viem";
import { hyperliquidEvmTestnet } from "viem/chains";
import { expect, vi } from "vitest";
import { compile } from "../../../evm/test/solidity.ts";
import { wallet } from "../program.ts";

export const { Coin, Probe, Trader } = compile(
  fileURLToPath(new URL("contracts", import.meta.url)),
);

export const HYPE_GATE = `0x${"2".repeat(40)}`;
export const CORE_WRITER = {
  address: `0x${"3".repeat(40)}`,
  abi: parseAbi(["function sendRawAction(bytes data)"]),
};
export const systemAddress = (token) => `0x20${token.toString(16).padStart(38, "0")}`;
export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

/** An unmodified viem client, with short cuts that wait for the receipt. */
export function evmClient(
  url,
  account = wallet(0),
  transport = http(url, { retryCount: 0, timeout: 0 }),
) {
  const chain = { ...hyperliquidEvmTestnet, rpcUrls: { default: { http: [url] } } };
  const client = createTestClient({ mode: "anvil", chain, account, transport, pollingInterval: 50 })
    .extend(publicActions)
    .extend(walletActions);
  const rpc = (method, ...params) => client.request({ method, params });
  const mined = async (sent) => {
    const hash = await sent;
    return until(() => client.getTransactionReceipt({ hash }));
  };
  const write = (contract, functionName, args = [], extra = {}) =>
    mined(client.writeContract({ ...contract, functionName, args, ...extra }));
  const outcomes = ({ transactionHash }) => rpc("hl_getCoreOutcomes", transactionHash);

  return Object.assign(client, {
    rpc,
    mined,
    write,
    outcomes,
    send: (tx) => mined(client.sendTransaction(tx)),
    read: (contract, functionName, args = [], extra = {}) =>
      client.readContract({ ...contract, functionName, args, ...extra }),
    async deploy({ abi, bytecode }, args = []) {
      const receipt = await mined(client.deployContract({ abi, bytecode, args }));
      expect(receipt.status).toBe("success");
      return { abi, address: receipt.contractAddress };
    },
    /** Sends one CoreWriter action, and gives what Core has done with it so far. */
    async act(id, types, values) {
      const fields = encodeAbiParameters(parseAbiParameters(types), values);
      const data = concat(["0x01", toHex(id, { size: 3 }), fields]);
      const receipt = await write(CORE_WRITER, "sendRawAction", [data], { gas: 100_000n });
      expect(receipt.status).toBe("success");
      return { ...(await outcomes(receipt))[0], receipt };
    },
  });
}

/** The first system transaction after that block, with its receipt. */
export function deliveryAfter(client, number) {
  return until(async () => {
    const head = Number(await client.rpc("eth_blockNumber"));
    for (let at = Number(number) + 1; at <= head; at++) {
      const [tx] = await client.rpc("eth_getSystemTxsByBlockNumber", toHex(at));
      if (!tx) continue;
      const [receipt] = await client.rpc("eth_getEvmSystemTxsReceiptsByBlockHash", tx.blockHash);
      return { tx, receipt };
    }
    throw new Error("Nothing has been delivered yet.");
  });
}
