import { type ExchangeState, seed } from "@hl-replica/engine";
import { DAY, HOUR, type Millis, SECOND } from "@hl-replica/protocol";
import { listSnapshots } from "@hl-replica/storage";
import { median } from "../benchmark.ts";
import {
  idleUser,
  MAINNET_SIZE,
  startingState,
  Workload,
  type WorkloadBlock,
} from "../workload/index.ts";
import { pace, rounded, storageOf, withWholeNode } from "./whole-node.ts";

const START: Millis = Date.UTC(2026, 0, 26, 22, 10);
const QUIET_BLOCKS = 140;
/** The least that is watched around each event. */
const LEAD_BLOCKS = 28;
/** One account in this many has dust. A recorded midnight converted that of 1,628. */
const DUST_EVERY = 100;
const FLAGS = ["--write-misc-events"];

/** The longest gap between blocks around each heavy event, at a share of mainnet's size. */
export function measureGaps(share: number): Promise<object> {
  const scaled = (count: number): number => 4 * Math.round((count * share) / 4);
  const { accounts, positions, levels } = MAINNET_SIZE;
  const size = { accounts: scaled(accounts), positions: scaled(positions), levels: scaled(levels) };
  const state = startingState(size);
  addDust(state, size.accounts);
  // The chain begins shortly before a snapshot is due.
  const firstHeight = storageOf(FLAGS).snapshotInterval - 2 * QUIET_BLOCKS - LEAD_BLOCKS;
  state.height = firstHeight;

  return withWholeNode({ state, flags: FLAGS }, async (node) => {
    const { chain, dir } = node;
    const workload = new Workload({ startTime: START });
    const next = (): WorkloadBlock => {
      const { block, signers } = workload.next();
      return { block: { ...block, height: block.height + firstHeight }, signers };
    };
    const seen = { payments: 0, dust: 0 };
    chain.pipeline.addReader(({ miscEvents, fills }) => {
      for (const { inner } of miscEvents)
        if ("Funding" in inner) seen.payments = inner.Funding.deltas.length;
      seen.dust += fills.filter(([, { tid }]) => tid === 0).length;
    });

    const watch = async (least: number, isDone = (): boolean => true): Promise<number[]> => {
      let blocks = 0;
      const gaps = await pace(node, () => (blocks++ >= least && isDone() ? null : next()));
      console.error(`block ${state.height}: longest gap ${Math.round(Math.max(...gaps))} ms`);
      return gaps;
    };

    for (let at = 0; at < QUIET_BLOCKS; at++) await node.apply(next());
    const quiet = await watch(QUIET_BLOCKS);
    const snapshot = await watch(3 * LEAD_BLOCKS, () => listSnapshots(dir.dataFolder).length > 0);
    workload.skipTo(START - (START % HOUR) + HOUR - 2 * SECOND);
    const funding = await watch(3 * LEAD_BLOCKS, () => chain.isCaughtUp);
    // Midnight is an hour too, and catching up would show the same again.
    workload.skipTo(START - (START % DAY) + DAY - 2 * SECOND);
    const midnight = await watch(3 * LEAD_BLOCKS);
    if (seen.payments < size.positions || seen.dust < size.accounts / DUST_EVERY)
      throw new Error(`The heavy blocks did too little: ${JSON.stringify(seen)}`);

    const usual = median(quiet);
    const figures = (gaps: number[]) => ({
      longestMs: Math.round(Math.max(...gaps)),
      times: rounded(Math.max(...gaps) / usual, 1),
      blocks: gaps.length,
      meanMs: rounded(gaps.reduce((sum, gap) => sum + gap) / gaps.length, 1),
    });
    const longest = Math.max(...snapshot, ...funding, ...midnight);
    return {
      ours: Math.round(longest),
      baseline: rounded(usual, 1),
      ratio: rounded(longest / usual, 1),
      unit: "ms between blocks",
      besides: {
        ...size,
        ...seen,
        quiet: figures(quiet),
        snapshot: figures(snapshot),
        funding: figures(funding),
        midnight: figures(midnight),
        peakMemoryMb: Math.round(process.resourceUsage().maxRSS / 1024),
      },
    };
  });
}

/** Under a lot of a cheap token, whose book has a bid for all of it. */
function addDust(state: ExchangeState, accounts: number): void {
  const terms = { szDecimals: 0, weiDecimals: 5, tokenId: `0x${"d".repeat(32)}` } as const;
  const token = seed.addToken(state, {
    name: "DUST",
    index: 2,
    isCanonical: false,
    fullName: null,
    ...terms,
  });
  const px = 1_000_000;
  const { asset } = seed.addPair(state, { index: 0, name: "@0", tokens: [2, 0], px });
  for (let at = 0; at < accounts; at += DUST_EVERY)
    seed.setBalance(state, idleUser(at), token, token.lotWei / 2n);

  const [user, lots, { nextOid }] = [idleUser(1), accounts, state];
  seed.setBalance(state, user, token, BigInt(lots) * token.lotWei);
  seed.setBalance(state, user, state.spot.usdc, BigInt(lots) * state.spot.usdc.unit);
  for (const [at, isBuy] of [true, false].entries()) {
    const order = {
      user,
      asset,
      isBuy,
      px: px + 100 * at,
      lots,
      tif: "Gtc",
      timestamp: 0,
    } as const;
    seed.putOrder(state, { oid: 2e12 + at, ...order });
  }
  state.nextOid = nextOid;
}
