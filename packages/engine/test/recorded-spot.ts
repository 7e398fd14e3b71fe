import { realJson, realLines } from "../../protocol/test/real-data.ts";
import { SpotScenario } from "./spot-scenario.ts";

/** A chain with mainnet's tokens and pairs. */
export function mainnetSpot() {
  const { tokens, universe } = realJson("api/info/spotMeta/mainnet-2026-06-17.json").response;
  return new SpotScenario({
    tokens: tokens.map(({ name, szDecimals, weiDecimals, index, tokenId }) => {
      return { name, szDecimals, weiDecimals, index, tokenId };
    }),
    spotPairs: universe.map(({ tokens: pair, name, index }) => ({ tokens: pair, name, index })),
  });
}

/** Each as `[user, fill]`. */
export function recordedSpotFills(blocks) {
  return realLines(`node/fills/node_fills_by_block_${blocks}.jsonl`)
    .flatMap((line) => JSON.parse(line).events)
    .filter(([, { coin }]) => /^@|\//.test(coin));
}

export const ORDINARY_BLOCKS = "777010829_777011828";
export const MIDNIGHT_BLOCKS = "923950857_923950866";
