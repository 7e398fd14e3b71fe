// The files of a chain on which every product has been used, against that chain's own answers.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { GENESIS, makeBusy, newOutcome, order } from "../api/busy-chain.ts";
import { launchNode, run } from "../program.ts";
import { Devnet, HOUR } from "../sdk/devnet.ts";
import { ask, openMirror } from "./client.ts";

const FLAGS = `--write-fills --write-order-statuses --write-raw-book-diffs --batch-by-block
  --stream-with-block-info --disable-output-file-buffering`.split(/\s+/);

async function takeSnapshot(net, outPath) {
  const request = { type: "l4Snapshots", includeUsers: true, includeTriggerOrders: true };
  const body = { type: "fileSnapshot", request, outPath, includeHeightInOutput: true };
  expect(await net.query(body)).toBeNull();
  return outPath;
}

/** Leaves orders on both sides of an outcome, one of them partly filled from the other side. */
async function quoteOutcome(net, { hero, maker }) {
  const outcome = await newOutcome(net, "Hail");
  const [yes, no] = [0, 1].map((side) => 100_000_000 + 10 * outcome + side);
  await maker.userOutcome({ splitOutcome: { outcome, amount: "500" } });
  await order(hero, yes, "buy", "100", "0.4");
  await order(maker, no, "sell", "50", "0.6");
  await order(maker, no, "sell", "70", "0.6543");
  await order(hero, no, "buy", "100", "0.3");
  await order(maker, yes, "buy", "40", "0.7");
  return [`#${10 * outcome}`, `#${10 * outcome + 1}`];
}

const stops = [];
let [dir, net, cast, sides, early, late] = [];

beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
  stops.push(() => rmSync(folder, { recursive: true, force: true }));
  dir = join(folder, "chain");
  const genesis = join(folder, "genesis.json");
  writeFileSync(genesis, JSON.stringify(GENESIS));
  const flags = ["--data-dir", dir, "--genesis", genesis, ...FLAGS];
  net = new Devnet(await launchNode((stop) => stops.push(stop), flags));
  await net.advanceToNext(HOUR);
  early = await takeSnapshot(net, `${dir}/early.json`);
  cast = await makeBusy(net);
  sides = await quoteOutcome(net, cast);
  // Nothing may trade while the answers are compared.
  const [{ twapId }] = await net.info.twapHistory({ user: cast.hero.user });
  await cast.hero.twapCancel({ a: 0, t: twapId });
  late = await takeSnapshot(net, `${dir}/late.json`);
});

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

test("spot, HIP-3, outcomes, TWAPs and liquidations are mirrored as the node shows them", async () => {
  // By the documented rule: a sell of No at 0.6 is a buy of Yes at 0.4.
  expect((await net.info.l2Book({ coin: sides[0] })).levels).toEqual([
    [
      { px: "0.4", sz: "150.0", n: 2 },
      { px: "0.3457", sz: "70.0", n: 1 },
    ],
    [{ px: "0.7", sz: "60.0", n: 1 }],
  ]);

  const coins = ["BTC", "ETH", "AVAX", "PURR/USDC", cast.gold, ...sides];
  const users = [cast.hero, cast.maker, cast.victim].map(({ user }) => user);
  const ofBooks = [
    ...coins.flatMap((coin) => [
      { type: "l2Book", coin },
      { type: "l2Book", coin, nSigFigs: 2 },
    ]),
    ...users.flatMap((user) => [
      { type: "frontendOpenOrders", user },
      { type: "openOrders", user, dex: cast.dex },
    ]),
  ];
  const ofHistory = [
    ...coins.flatMap((coin) => [
      { type: "recentTrades", coin },
      { type: "candleSnapshot", req: { coin, interval: "15m" } },
    ]),
    ...users.flatMap((user) =>
      ["userFills", "historicalOrders", "userTwapSliceFills"].map((type) => ({ type, user })),
    ),
  ];
  const answerOf = async (url, request) => {
    const answer = await ask(url, request);
    return answer?.levels ? { ...answer, time: 0 } : answer;
  };
  for (const [snapshotFile, layout, requests] of [
    [early, "_by_block", [...ofBooks, ...ofHistory]],
    [early, "_streaming", [...ofBooks, ...ofHistory]],
    [late, "_by_block", ofBooks],
  ]) {
    const mirror = await openMirror(dir, { snapshotFile, layout });
    for (const request of requests) {
      expect(await answerOf(mirror.url, request), JSON.stringify([layout, request])).toEqual(
        await answerOf(net.node.url, request),
      );
    }
  }
});

test("verify passes on the same files, and counts what it cannot check of outcomes", async () => {
  await net.node.stop();
  const { code, json } = await run(
    "verify",
    `${dir}/data`,
    early,
    late,
    "--chain",
    "Testnet",
    "--json",
  );
  expect([code, json.mismatches]).toEqual([0, []]);
  expect(json.checks.trades.total).toBeGreaterThan(15);
  // Three trades of two fills each, and three payouts.
  expect(json.given.outcomeFills).toBe(9);
});
