import { ExchangeClient, HttpTransport, InfoClient, WebSocketTransport } from "@nktkas/hyperliquid";
import ccxt from "ccxt";
import { createPublicClient, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { hyperliquidEvmTestnet } from "viem/chains";
import { expect, onTestFinished, test, vi } from "vitest";
import WebSocket from "ws";
import { readBotFlags } from "../../src/cli/bot-flags.ts";
import { until } from "../networked/homes.ts";
import { DEVNET, limit, startNode } from "../program.ts";
import { apiAt } from "../storage/nodes.ts";
import { oraclesAt, spreadAt, surrounds } from "./market.ts";

async function start(...args) {
  const node = await startNode(args, DEVNET);
  await until(() => node.output).toContain("Foundry");
  return node;
}

/** Runs the code that the pattern finds in what the devnet printed. */
function paste({ output }, pattern, names) {
  const [code] = pattern.exec(output);
  return new Function(...Object.keys(names), `return ${code}`)(...Object.values(names));
}

test("the devnet starts with a living market, and the lines that it prints work", async () => {
  const node = await start();
  expect(node.output.split("\n")[0]).toBe(`hl-replica devnet: ${node.url}, signing as Testnet`);
  const [, address, key] = /^ {2}(0x\w{40}) (0x\w{64})$/m.exec(node.output);

  const transport = paste(node, /new HttpTransport.*/, { HttpTransport });
  const client = new ExchangeClient({ transport, wallet: privateKeyToAccount(key) });
  await client.order(limit("buy", "1", "3100", "Ioc"));

  vi.stubGlobal("WebSocket", globalThis.WebSocket ?? WebSocket);
  onTestFinished(() => vi.unstubAllGlobals());
  const socket = paste(node, /new WebSocketTransport.*/, { WebSocketTransport });
  const fills = await new InfoClient({ transport: socket }).userFills({ user: address });
  await socket.close();
  expect(fills).toMatchObject([{ coin: "ETH", sz: "1.0" }]);

  const exchange = new ccxt.hyperliquid({ enableRateLimit: false });
  paste(node, /exchange\.setSandboxMode.*?;/, { exchange });
  paste(node, /exchange\.urls\.api =.*\n.*/, { exchange });
  expect(Object.values(exchange.urls.api).slice(0, 2)).toEqual([node.url, node.url]);
  expect((await exchange.fetchOrderBook("DEMO/USDC")).asks.length).toBeGreaterThan(0);

  const viem = { createPublicClient, http, hyperliquidEvmTestnet };
  expect(await paste(node, /createPublicClient.*/, viem).getChainId()).toBe(998);

  await until(async () => (await oraclesAt(node)).BTC).not.toBe(100_000);
  expect([await node.stop(), node.log]).toEqual([0, expect.not.stringMatching(/\bbots?\b/)]);
});

test("with several validators, a price that is set through any of them is held", async () => {
  const node = await start("--validators", "2", "--seed", "3");
  expect(node.output).toMatch(/HIP-3 +demo:GOLD demo:OIL\n.*DEMO.*\n.*Demo rain[\s\S]*Seed +3\n/);
  const second = apiAt(/^validator 1: (\S+),/m.exec(node.output)[1]);
  await second.dev({ type: "setOracle", coin: "ETH", px: "2500" });
  const { BTC } = await oraclesAt(second);
  await until(async () => {
    const [now, spread] = [await oraclesAt(second), await spreadAt(second, "ETH")];
    return [now.BTC !== BTC, now.ETH, surrounds(spread, 2500)];
  }).toEqual([true, 2500, true]);
  const release = async (at) =>
    (await at.post("/dev", { type: "releaseOracle", coin: "ETH" })).status;
  expect([await release(second), await release(node)]).toEqual([400, 200]);
  expect(await node.stop()).toBe(0);
}, 600_000);

test("a seed asks for bots, and cannot go with --no-bots", () => {
  expect([{}, { seed: 0 }, { bots: false }].map((flags) => readBotFlags(flags).bots)).toEqual([
    "auto",
    true,
    false,
  ]);
  expect(() => readBotFlags({ bots: false, seed: 1 })).toThrow("cannot go with --no-bots");
});
