import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import {
  decodeReplicaLine,
  encodeReplicaLine,
  readCommittedAction,
  sealBundle,
} from "@hl-replica/protocol";
import { DataDir, listSnapshots } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import {
  bareFile,
  book,
  dex,
  HEIGHT,
  NOW,
  order,
  pack,
  TIME,
  USD,
  wholeFile,
} from "../../engine/test/official-file.ts";
import { address, CAROL, DAVE, VALIDATOR, wire } from "../../engine/test/scenario.ts";
import { packLz4 } from "../../protocol/src/input/lz4.ts";
import { realLines, realTest } from "../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../storage/test/temp-folder.ts";
import { openTip, stateDigestOf } from "../src/chain/snapshots.ts";
import { prepareStart } from "../src/follow/starting-state.ts";
import { Parity } from "../src/parity/parity.ts";
import { Pipeline } from "../src/pipeline.ts";
import { replay } from "../src/replay.ts";
import { readKey, signAction } from "../src/signers/key.ts";
import { SignerPool } from "../src/signers/pool.ts";
import { run } from "./program.ts";

const [TRADER, STRANGER] = ["1", "2"].map((digit) => readKey(`0x${digit.repeat(64)}`));
const saved = (content) => join(writeFiles({ "state.rmp": content }), "state.rmp");
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const ok = (type, data) => ({ status: "ok", response: { type, ...(data && { data }) } });
const placing = (one) => ({ type: "order", orders: [one], grouping: "na" });

function fileWithTrader(usd = 1000) {
  const file = wholeFile();
  file.exchange.locus.cls[0].user_states.user_to_state.push([TRADER.address, { u: usd * USD }]);
  return file;
}

/** Each entry is `[key, action, recorded user, recorded response]`. */
function line(height, time, entries, chain = "Mainnet") {
  const actions = entries.map(([key, action], at) =>
    signAction(key, readCommittedAction(action), NOW + height - HEIGHT + at, chain),
  );
  const block = {
    ...{ height, time, round: height, parentRound: height - 1, proposer: VALIDATOR },
    hardfork: { version: 108, round: 1_481_450_749 },
    bundles: [sealBundle({ actions, broadcaster: VALIDATOR, broadcasterNonce: height })],
  };
  return encodeReplicaLine(block, [entries.map(([, , user, res]) => ({ user, res }))]);
}

/** The snapshot's own block, a sale into the file's best bid, and the first block of the next day. */
function blocksAfter(chain) {
  const filled = { filled: { totalSz: "0.5", avgPx: "1990.0", oid: 600e9 } };
  const sale = [TRADER, placing(wire("sell", "0.5", "1990", "Ioc")), TRADER.address];
  return [
    line(HEIGHT, TIME, []),
    line(
      HEIGHT + 1,
      "2026-10-19T20:35:15.669999999",
      [[...sale, ok("order", { statuses: [filled] })]],
      chain,
    ),
    line(HEIGHT + 2, "2026-10-20T00:00:00.000000001", []),
  ].join("");
}

async function replayed(file, lines, realign) {
  const pipeline = new Pipeline(await openTip(saved(pack(file))));
  const pool = new SignerPool();
  onTestFinished(() => pool.close());
  async function* blocks() {
    for (const text of lines) yield decodeReplicaLine(JSON.parse(text), null, "line");
  }
  const report = await replay(
    pipeline,
    blocks(),
    pool,
    undefined,
    new Parity(pipeline, { realign }),
  );
  return { ...report, state: pipeline.state };
}

test("a replay from an official file ends as one from its conversion, on the chain that is named", async () => {
  const folder = writeFiles({
    "state.rmp": pack(fileWithTrader()),
    "blocks.jsonl": blocksAfter("Testnet"),
  });
  const [official, blocks, ours] = ["state.rmp", "blocks.jsonl", "ours.rmp"].map((name) =>
    join(folder, name),
  );
  const report = await run("import-abci-state", official, ours, "--chain", "Testnet", "--json");
  expect(report).toMatchObject({
    code: 0,
    json: { chain: "Testnet", height: HEIGHT, leftOut: [] },
  });
  expect(report.stderr).toMatch(
    /Skipped\n {2}exchange\.c_staking \(12 bytes\): The layout of validators/,
  );

  const [direct, converted] = await Promise.all([
    run("replay", blocks, "--snapshot", official, "--chain", "Testnet", "--json"),
    run("replay", blocks, "--snapshot", ours, "--json"),
  ]);
  expect(direct).toMatchObject({ code: 0, json: { blocks: 2, matched: 1, height: HEIGHT + 2 } });
  expect(converted.json.stateDigest).toBe(direct.json.stateDigest);
  await expect(openTip(ours, { chain: "Mainnet" })).rejects.toThrow("the chain is Testnet, but");
});

test("a file is Mainnet's unless told, packed or not, and a fault names it with the place", async () => {
  const bytes = pack(wholeFile());
  const tips = await Promise.all(
    [bytes, gzipSync(bytes), packLz4(bytes)].map((one) => openTip(saved(one))),
  );
  expect(new Set(tips.map(stateDigestOf)).size).toBe(1);
  expect(tips[0].state.chain).toBe("Mainnet");
  expect(tips[0].state.spot.tokenCalled("PURR:0xc1fb593aeffbeb02f85e0308e9956a90").index).toBe(1);

  const cut = saved(bytes.subarray(0, 900));
  await expect(openTip(cut)).rejects.toThrow(
    `${cut}: it is cut off at byte 900, in exchange.locus.cls[0].`,
  );
  await expect(openTip(saved(gzipSync(bytes).subarray(0, 900)))).rejects.toThrow(
    /state\.rmp.*cut off/,
  );
  const packedCut = saved(gzipSync(bytes.subarray(0, 900)));
  await expect(openTip(packedCut)).rejects.toThrow(`${packedCut} (unpacked): it is cut off at`);
  await expect(openTip(saved(pack({ other: 1 })))).rejects.toThrow(
    "Is this a snapshot of the official node?",
  );
});

test("a follower starts from the official node's newest whole snapshot", async () => {
  const bytes = pack(wholeFile());
  const root = writeFiles({
    [`periodic_abci_states/20261019/${HEIGHT}.rmp`]: bytes,
    [`periodic_abci_states/20261019/${HEIGHT + 10_000}.rmp`]: bytes.subarray(0, 900),
  });
  const dir = new DataDir(tempFolder());
  onTestFinished(() => dir.close());
  const given = { snapshotFile: null, genesisFile: null, takesSnapshot: true, chain: null };
  await prepareStart(dir, { root, ...given, log: pino({ level: "silent" }) });
  const [{ path }] = listSnapshots(dir.dataFolder);
  expect((await openTip(path)).state).toMatchObject({ chain: "Mainnet", height: HEIGHT });
});

test("the snapshot commands take an official file, and `diff` finds the account that has changed", async () => {
  const odd = fileWithTrader(999);
  odd.exchange.locus.ust[0][1].a = "z";
  odd.exchange["a\nforged line\u202e"] = 1;
  const [a, b] = [fileWithTrader(), odd].map((file) => saved(pack(file)));
  const out = tempFolder();
  const meta = join(
    writeFiles({
      meta: JSON.stringify({
        tokens: [{ index: 1, name: "PURR", tokenId: `0x${"5".repeat(32)}` }],
      }),
    }),
    "meta",
  );
  const [translated, l4, difference, converted] = await Promise.all([
    run("--chain", "Mainnet", "translate-abci-state", a, join(out, "state.json")),
    run("compute-l4-snapshots", "--include-users", a, join(out, "l4.json")),
    run("diff", a, b, "--json"),
    run("import-abci-state", b, join(out, "b.rmp"), "--spot-meta", meta),
  ]);
  expect([translated, l4, difference, converted].map(({ code }) => code)).toEqual([0, 0, 1, 1]);
  expect(readdirSync(out).sort()).toEqual(["b.rmp", "l4.json", "state.json"]);

  expect(readFileSync(join(out, "state.json"), "utf8")).toContain('[1,{"t":18446744073709551615}]');
  expect(readJson(join(out, "state.json")).exchange.locus.ctx).toEqual(odd.exchange.locus.ctx);
  const [height, books] = readJson(join(out, "l4.json"));
  expect([height, new Map(books).get("@1")]).toMatchObject([HEIGHT, [[[DAVE, { oid: 70 }]], []]]);

  const key = { user: TRADER.address, dex: "" };
  expect(difference.json).toMatchObject({
    imported: [a, b],
    sections: [
      { section: "tokens", first: { field: "supply" } },
      { section: "perpAccounts", first: { key, field: "cash", a: 1000 * USD, b: 999 * USD } },
    ],
  });
  expect(converted.stdout).toMatch(
    /left out: accountModes \(1\)\. First: .*"z" has no known meaning/,
  );
  expect(converted.stdout).toContain("exchange.a\uFFFDforged line\uFFFD (1 bytes)");
  const { state } = await openTip(join(out, "b.rmp"));
  expect(state.spot.tokenCalled(`PURR:0x${"5".repeat(32)}`).index).toBe(1);
});

test("agents, validators' keys and a dex's oracle are unknown until the record vouches for them", async () => {
  const pxs = [["xyz:GOLD", "4010"]];
  const setOracle = { dex: "xyz", oraclePxs: pxs, markPxs: [pxs], externalPerpPxs: pxs };
  const prices = {
    pxs: [["81000", "81000"]],
    externalPerpPxs: [],
    usdtUsdcPx: null,
    nativePx: null,
  };
  const cancel = { type: "cancel", cancels: [{ a: 1, o: 10 }] };
  const lines = [
    line(HEIGHT + 1, "2026-10-19T20:35:17.000000001", [
      [STRANGER, cancel, CAROL, ok("cancel", { statuses: ["success"] })],
      [STRANGER, { type: "SetGlobalAction", ...prices }, VALIDATOR, ok("setGlobal", [])],
      [TRADER, { type: "perpDeploy", setOracle }, TRADER.address, ok("setGlobal", [])],
    ]),
  ];
  const marksOf = ({ state }) => state.dexes.all.map(({ markets }) => markets[0].markPx);
  const plain = await replayed(fileWithTrader(), lines, false);
  expect([plain.mismatched, marksOf(plain)]).toEqual([3, [800_000, 400_000]]);
  const realigned = await replayed(fileWithTrader(), lines, true);
  expect([realigned.matched, marksOf(realigned)]).toEqual([3, [810_000, 401_000]]);
});

realTest(
  "a mainnet block gets its recorded responses from a file that holds its accounts",
  async () => {
    const lines = realLines("node/replica_cmds/block_1189931524_trimmed.jsonl");
    const [canceller, holder, trader] = JSON.parse(lines[0]).resps.Full[0][1].map(
      ({ user }) => user,
    );
    const perps = (prefix, length) =>
      Array.from({ length }, (_, at) => [`${prefix}C${at}`, 2, 10, 10_000]);
    const funded = { u: 1_000_000 * USD };
    const cross = (s) => ({ ...funded, p: { p: [[10_015, { s, e: 100 * USD, M: 10 }]] } });
    const cls = [
      dex(0, perps("", 205), [
        [canceller, funded],
        [trader, funded],
      ]),
      dex(1, perps("xyz:", 16), [
        [holder, cross(10_000)],
        [address(1), cross(-10_000)],
      ]),
    ];
    const bid = order(1, canceller, "B", 9000, 5000, { c: "0x0000000000000000000001a15380e8a2" });
    const file = bareFile(cls, {
      ctx: { height: 1_189_931_523 },
      perp_dexs: [{ books: [book(204, [bid])] }],
    });
    // One of the three is filed as a vault, and the others as sub-accounts would be.
    file.exchange.locus.vlt = [[trader, {}]];

    expect(await replayed(file, lines, false)).toMatchObject({ matched: 1, mismatched: 3 });
    expect(await replayed(file, lines, true)).toMatchObject({ matched: 4, mismatched: 0 });
  },
);
