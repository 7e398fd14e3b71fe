// What a devnet prints for a person, after the lines that programs read.
import { type Address, type Chain, EVM_CHAIN_IDS } from "@hl-replica/protocol";
import type { Listing } from "../bots/listing.ts";
import { testWallets } from "../devnet/test-wallets.ts";

const KEYS_SHOWN = 3;

export interface Greeted {
  readonly url: string;
  readonly chain: Chain;
  /** The test accounts that the genesis has. */
  readonly funded: readonly Address[];
  /** Null without bots. */
  readonly listing: Listing | null;
}

export function greeting(devnet: Greeted): string[] {
  const { url, chain, listing } = devnet;
  const routes: Listing = [
    ["Page", `${url}/`],
    ["API", url],
    ["WebSocket", socketOf(url)],
    ["HyperEVM", `${url}/evm, chain id ${EVM_CHAIN_IDS[chain]}`],
  ];
  const market = listing
    ? ["Bots move prices and trade here; --no-bots gives a quiet chain.", ...rows(listing)]
    : ["No bots run on this chain; --bots starts them."];
  return [rows(routes), market, keys(devnet), clients(devnet)].flatMap((part) => ["", ...part]);
}

function keys({ funded, url }: Greeted): string[] {
  const wallets = testWallets().filter(({ address }) => funded.includes(address));
  if (wallets.length === 0) {
    const body = '{"type":"fund","user":"0x…","usd":"1000000"}';
    return [
      "The genesis funds no test account. To fund an address:",
      `  curl -H 'content-type: application/json' ${url}/dev -d '${body}'`,
    ];
  }
  return [
    "Funded accounts and their keys. Everyone knows these, so never send real funds to them.",
    ...wallets.slice(0, KEYS_SHOWN).map(({ address, privateKey }) => `  ${address} ${privateKey}`),
  ];
}

function clients({ url, chain }: Greeted): string[] {
  const isTestnet = chain === "Testnet";
  const evmChain = isTestnet ? "hyperliquidEvmTestnet" : "hyperEvm";
  const api = `{ public: "${url}", private: "${url}", ws: { public: "${socketOf(url)}" } }`;
  const python = isTestnet
    ? `Info("${url}"); Exchange(wallet, "${url}")`
    : `Info("${url}")  # Exchange signs for Testnet at a local URL`;
  return rows([
    [
      "@nktkas",
      `new HttpTransport({ apiUrl: "${url}", rpcUrl: "${url}", isTestnet: ${isTestnet} })`,
    ],
    ["", `new WebSocketTransport({ url: "${socketOf(url)}", isTestnet: ${isTestnet} })`],
    ["Python SDK", python],
    [
      "ccxt",
      `${isTestnet ? "exchange.setSandboxMode(true); " : ""}exchange.urls.api = exchange.urls.test =`,
    ],
    ["", `  ${api}`],
    ["viem", `createPublicClient({ chain: ${evmChain}, transport: http("${url}/evm") })`],
    ["Foundry", `cast chain-id --rpc-url ${url}/evm`],
  ]);
}

function socketOf(url: string): string {
  return `${url.replace(/^http/, "ws")}/ws`;
}

function rows(listing: Listing): string[] {
  return listing.map(([heading, text]) => `  ${heading.padEnd(12)}${text}`);
}
