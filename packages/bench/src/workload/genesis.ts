import type { GenesisInput } from "@hl-replica/engine";
import { derivedId } from "@hl-replica/protocol";
import { pxText, theCast } from "./cast.ts";

export const CHAIN = "Testnet";
/** So much that fees do not matter: all traders together pay some hundred dollars a block. */
export const TRADER_USD = 200_000_000;

/** It names every section, so a file with it means the same to the program as to the engine. */
export function workloadGenesis(): GenesisInput {
  const { validator, perps, traders, unfunded } = theCast();
  const funded = traders.map(({ owner, vaultName }) => ({
    user: owner.address,
    usd: String(vaultName ? 2 * TRADER_USD : TRADER_USD),
    volume: "1000000",
    evm: "1000",
  }));
  return {
    version: 3,
    chain: CHAIN,
    validators: [validator.address],
    perps: perps.map((perp) => ({
      name: perp.coin,
      szDecimals: perp.szDecimals,
      marginTableId: perp.asset === 0 ? 56 : perp.maxLeverage,
      px: pxText(perp, perp.anchor),
    })),
    marginTables: [
      {
        id: 56,
        marginTiers: [
          { lowerBound: "0", maxLeverage: 40 },
          { lowerBound: "150000000", maxLeverage: 20 },
        ],
      },
    ],
    tokens: [
      { name: "USDC", szDecimals: 8, weiDecimals: 8, index: 0, tokenId: derivedId("USDC", 16) },
      { name: "HYPE", szDecimals: 2, weiDecimals: 8, index: 1, tokenId: derivedId("HYPE", 16) },
    ],
    spotPairs: [],
    accounts: [...funded, ...unfunded.map(({ user }) => ({ user, usd: "0.1" }))],
    backstop: { user: derivedId("workload backstop", 20), usd: "500000000" },
    liquidators: [],
    hypePx: "40",
    protocolVault: null,
    reserves: [],
  };
}
