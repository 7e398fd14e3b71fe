import {
  createState,
  type ExchangeState,
  executeBlock,
  genesisSchema,
  seed,
} from "@hl-replica/engine";
import {
  type Action,
  type BlockResult,
  formatExact,
  parseShape,
  ZERO_HASH,
} from "@hl-replica/protocol";
import type { Result } from "../benchmark.ts";
import { rounded } from "../figures.ts";
import { seeded } from "../random.ts";
import { cpuMs } from "../timing.ts";
import { idleUser, theCast, Workload, workloadGenesis } from "../workload/index.ts";
import { START } from "./lived-in.ts";

const FALL = 0.2;
/** Of the notional, in ten thousandths. After the fall the lower half is under water. */
const COLLATERAL = { from: 1940, to: 2060 };

/** One price action that liquidates 100,000 accounts, against one that liquidates a tenth as many. */
export function measureCrash(share: number): Result & { besides: object } {
  const counts = [10_000, 10_000, 30_000, 100_000].map((count) => Math.ceil(count * share));
  // The first only warms up.
  const runs = counts.map(crash).slice(1);
  const [baseline = 0, , ours = 0] = runs.map(({ accounts, ms }) =>
    Math.round((1000 * accounts) / ms),
  );
  const ratio = rounded(ours / baseline);
  return {
    name: "crash",
    ours,
    baseline,
    ratio,
    unit: "accounts/s",
    target: 0.67,
    besides: { runs },
  };
}

function crash(accounts: number): { accounts: number; ms: number; fills: object } {
  const state = thinLongs(accounts);
  const pxs = state.perps.markets.map(({ markPx, pxDecimals }): [string, string] => {
    const px = formatExact(Math.round(markPx * (1 - FALL)), pxDecimals);
    return [px, px];
  });
  const action: Action = {
    type: "SetGlobalAction",
    pxs,
    externalPerpPxs: [],
    usdtUsdcPx: "1",
    nativePx: "40",
  };
  const { address } = theCast().validator;
  const signed = { action, nonce: START, signature: { r: "0x1", s: "0x1", v: 27 } } as const;
  const bundle = { hash: ZERO_HASH, actions: [signed], broadcaster: address, broadcasterNonce: 1 };
  const block = { ...new Workload({ startTime: START }).next().block, bundles: [bundle] };

  globalThis.gc?.();
  const [ms, result] = cpuMs(() => executeBlock(state, block, [[address]]));
  return { accounts, ms: Math.round(ms), fills: tally(result, accounts) };
}

/** Each is long BTC and one of 20 other markets, against a rich short. Bids take a fifth of it. */
function thinLongs(count: number): ExchangeState {
  const state = createState(parseShape(genesisSchema, workloadGenesis()));
  const { perps } = state;
  const random = seeded(4);
  for (let at = 0; at < count; at++) {
    const [long, short] = [idleUser(2 * at), idleUser(2 * at + 1)];
    let notional = 0;
    for (const market of perps.markets.filter(
      ({ asset }) => asset === 0 || asset === 1 + (at % 20),
    )) {
      const lots = Math.ceil((random(200, 2000) * 1e6) / market.markPx);
      const entryNtl = lots * market.markPx;
      seed.putPosition(state, market, long, { lots, entryNtl });
      seed.putPosition(state, market, short, { lots: -lots, entryNtl });
      notional += entryNtl;
      if (at % 100 >= 20) continue;
      const px = Math.round(market.markPx * (1 - FALL));
      const order = {
        user: short,
        asset: market.asset,
        isBuy: true,
        px,
        lots,
        tif: "Gtc",
      } as const;
      seed.putOrder(state, { ...order, oid: state.nextOid, timestamp: 0 });
    }
    const collateral = Math.floor((notional * random(COLLATERAL.from, COLLATERAL.to)) / 1e4);
    seed.setCash(state, perps, long, collateral - notional);
    seed.setCash(state, perps, short, random(2, 4) * notional);
  }
  seed.finish(state);
  return state;
}

function tally({ fills }: BlockResult, expected: number): object {
  const counts = { book: 0, backstop: 0, deleveraging: 0 };
  const users = new Set<string>();
  for (const [user, { dir, liquidation }] of fills) {
    if (liquidation?.liquidatedUser !== user) continue;
    users.add(user);
    if (liquidation.method === "market") counts.book++;
    else counts[dir === "Auto-Deleveraging" ? "deleveraging" : "backstop"]++;
  }
  if (users.size !== expected)
    throw new Error(`${users.size} of ${expected} accounts were liquidated.`);
  return counts;
}
