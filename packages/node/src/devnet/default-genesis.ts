// A chain that was started from a partial genesis file depends on these values. They belong to
// their genesis version and never change; other defaults need another version.
import type { Genesis, GenesisInput } from "@hl-replica/engine";
import type { Address } from "@hl-replica/protocol";
import { VALIDATOR } from "./validator.ts";

export const TEST_MNEMONIC = "test test test test test test test test test test test junk";

/** The first ten accounts of that mnemonic, as Foundry and Hardhat derive them. */
export const TEST_ACCOUNTS: readonly Address[] = [
  "0xf39fd6e51aad88f6f4ce6ab8827279cfffb92266",
  "0x70997970c51812dc3a010c7d01b50e0d17dc79c8",
  "0x3c44cdddb6a900fa2b585dd299e03d12fa4293bc",
  "0x90f79bf6eb2c4f870365e785982e1f101e93b906",
  "0x15d34aaf54267db7d7c367839aaf71a00a2c6a65",
  "0x9965507d1a55bcc2695c58ba16fb37d819b0a4dc",
  "0x976ea74026e726554db657fa54763abd0c3a0aa9",
  "0x14dc79964da2c08b23698b3d3cc7ca32193d9955",
  "0x23618e81e3f5cdf7f54c3d65f7fbc0abf5b21e8f",
  "0xa0ee7a142d267c1f36714e4a8f75612f20a79720",
];

export function fundedTestAccounts({ accounts }: Genesis): Address[] {
  return TEST_ACCOUNTS.filter((address) => accounts.some(({ user }) => user === address));
}

/** An address that nobody has the key of. */
const BACKSTOP: Address = "0x4000000000000000000000000000000000000000";

/** Mainnet's first thirteen perps at their asset ids, with round prices. */
const PERPS: GenesisInput["perps"] = [
  { name: "BTC", szDecimals: 5, marginTableId: 56, px: "100000" },
  { name: "ETH", szDecimals: 4, marginTableId: 55, px: "3000" },
  { name: "ATOM", szDecimals: 2, marginTableId: 5, px: "2" },
  { name: "MATIC", szDecimals: 1, marginTableId: 20, px: "0.4", isDelisted: true },
  { name: "DYDX", szDecimals: 1, marginTableId: 5, px: "0.2" },
  { name: "SOL", szDecimals: 2, marginTableId: 54, px: "150" },
  { name: "AVAX", szDecimals: 2, marginTableId: 52, px: "10" },
  { name: "BNB", szDecimals: 3, marginTableId: 51, px: "600" },
  { name: "APE", szDecimals: 1, marginTableId: 5, px: "0.15" },
  { name: "OP", szDecimals: 1, marginTableId: 5, px: "0.2" },
  { name: "LTC", szDecimals: 2, marginTableId: 52, px: "60" },
  { name: "ARB", szDecimals: 1, marginTableId: 51, px: "0.12" },
  { name: "DOGE", szDecimals: 0, marginTableId: 52, px: "0.1" },
];

const MARGIN_TABLES: GenesisInput["marginTables"] = [
  { id: 50, description: "", marginTiers: [{ lowerBound: "0", maxLeverage: 50 }] },
  { id: 51, description: "tiered 10x", marginTiers: twoTiers(10, "3000000", 5) },
  { id: 52, description: "tiered 10x (2)", marginTiers: twoTiers(10, "20000000", 5) },
  { id: 53, description: "tiered 20x", marginTiers: twoTiers(20, "40000000", 10) },
  { id: 54, description: "tiered 20x (2)", marginTiers: twoTiers(20, "70000000", 10) },
  { id: 55, description: "tiered 25x", marginTiers: twoTiers(25, "100000000", 15) },
  { id: 56, description: "tiered 40x", marginTiers: twoTiers(40, "150000000", 20) },
];

/** Indexes are dense, unlike mainnet's, because older SDKs look tokens up by position. */
const TOKENS: GenesisInput["tokens"] = [
  {
    name: "USDC",
    szDecimals: 8,
    weiDecimals: 8,
    index: 0,
    tokenId: "0x6d1e7cde53ba9467b783cb7c530ce054",
    isCanonical: true,
  },
  {
    name: "PURR",
    szDecimals: 0,
    weiDecimals: 5,
    index: 1,
    tokenId: "0xc1fb593aeffbeb02f85e0308e9956a90",
    isCanonical: true,
  },
  {
    name: "HYPE",
    szDecimals: 2,
    weiDecimals: 8,
    index: 2,
    tokenId: "0x0d01dc56dcaaca66ad901c959b4011ec",
    fullName: "Hyperliquid",
  },
];

const VERSION_1: GenesisInput = {
  version: 1,
  chain: "Testnet",
  validators: [VALIDATOR],
  perps: PERPS,
  marginTables: MARGIN_TABLES,
  tokens: TOKENS,
  spotPairs: [
    { tokens: [1, 0], name: "PURR/USDC", index: 0, isCanonical: true },
    { tokens: [2, 0], name: "@1", index: 1 },
  ],
  accounts: TEST_ACCOUNTS.map((user) => ({ user, usd: "1000000", undelegatedHype: "1000" })),
  backstop: { user: BACKSTOP, usd: "100000000" },
  liquidators: TEST_ACCOUNTS.slice(),
  hypePx: "40",
};

const VERSION_2: GenesisInput = {
  ...VERSION_1,
  version: 2,
  spotPairs: VERSION_1.spotPairs.map((pair) => (pair.index === 0 ? { ...pair, px: "0.2" } : pair)),
  accounts: VERSION_1.accounts.map((account) => ({
    ...account,
    tokens: { USDC: "1000000", HYPE: "10000", PURR: "1000000" },
  })),
  protocolVault: {
    user: "0xdfc24b077bc1425ad1dea75bcb6f8158e10df303",
    leader: "0xa0ee7a142d267c1f36714e4a8f75612f20a79720",
    usd: "10000000",
    children: [
      "0x010461c14e146ac35fe42271bdc1134ee31c703a",
      "0x31ca8395cf837de08b24da3f660e77761dfb974b",
      BACKSTOP,
    ],
  },
  // With mainnet's documented caps.
  reserves: [
    {
      token: "USDC",
      supplyCap: "1000000000",
      userSupplyCap: "50000000",
      borrowCap: "200000000",
      userBorrowCap: "10000000",
      supplied: "10000000",
    },
    { token: "HYPE", ltv: "0.5", supplyCap: "10000000", userSupplyCap: "500000" },
  ],
};

const VERSION_3: GenesisInput = {
  ...VERSION_2,
  version: 3,
  accounts: VERSION_2.accounts.map((account) => ({ ...account, evm: "10000" })),
};

/**
 * The sections that stand for those which a file of this version leaves out. Version 4 has no new
 * ones, so a chain that starts without a file is still of version 3, as its hardfork tells a replay.
 */
export function builtInGenesis(version: unknown): GenesisInput {
  return [VERSION_1, VERSION_2].find((genesis) => genesis.version === version) ?? VERSION_3;
}

function twoTiers(
  first: number,
  lowerBound: string,
  second: number,
): GenesisInput["marginTables"][number]["marginTiers"] {
  return [
    { lowerBound: "0", maxLeverage: first },
    { lowerBound, maxLeverage: second },
  ];
}
