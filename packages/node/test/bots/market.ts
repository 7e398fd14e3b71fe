import { pino } from "pino";
import { vi } from "vitest";
import { Bots } from "../../src/bots/bots.ts";
import { startDevnet } from "../../src/devnet/devnet.ts";
import { apiAt, storageFrom } from "../storage/nodes.ts";

/** A devnet whose bots take a turn only when the test says so. */
export async function openMarket({ dir = null, ...options } = {}) {
  const logs = [];
  const playing = vi.spyOn(Bots.prototype, "keepPlaying").mockReturnValue(async () => {});
  try {
    const node = await startDevnet({
      serve: { host: "127.0.0.1", port: 0, snapshotFolders: [], upstream: null },
      data: storageFrom(dir, []),
      genesisFile: null,
      chain: null,
      bots: "auto",
      log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
      onHalt: (error) => logs.push({ level: 60, msg: error.message }),
      ...options,
    });
    const [bots] = playing.mock.contexts;
    const api = apiAt(node.url);
    return {
      ...api,
      ...node,
      refusals: () => logs.filter(({ job, level }) => job || level >= 40),
      play: async (turns) => {
        for (let turn = 0; turn < turns; turn++) await bots.playTurn();
      },
      oracles: (dex = "") => oraclesAt(api, dex),
      spread: (coin) => spreadAt(api, coin),
    };
  } finally {
    playing.mockRestore();
  }
}

export async function oraclesAt({ info }, dex = "") {
  const [{ universe }, contexts] = await info.metaAndAssetCtxs({ dex });
  return Object.fromEntries(universe.map(({ name }, at) => [name, Number(contexts[at].oraclePx)]));
}

/** The best bid and ask, each NaN if there is none. */
export async function spreadAt({ info }, coin) {
  const { levels } = await info.l2Book({ coin });
  return levels.map((side) => Number(side[0]?.px));
}

/** Whether the best quotes lie on both sides of the price, within that fraction of it. */
export function surrounds([bid, ask], px, within = 0.005) {
  return px * (1 - within) < bid && bid < px && px < ask && ask < px * (1 + within);
}
