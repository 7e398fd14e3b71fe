// A seed fixes each run's requests and the point of its kill. Which requests share a block is up to
// the scheduler. `HL_CRASH_SEED=7 npm test -- crash` tries another.
import { existsSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { toHex } from "viem";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { stateDigestOf } from "../../src/chain/snapshots.ts";
import { run } from "../program.ts";
import { HYPE_GATE, Load, seeded, TRADERS } from "./crash-load.ts";
import { Witness } from "./crash-witness.ts";
import { filesIn, firstDifference, pathsOf, recordsOf, textOf } from "./data-files.ts";
import { openNode, spawnNode, WRITE_FLAGS } from "./nodes.ts";

const SEED = Number(process.env.HL_CRASH_SEED ?? 1);
/** In both setups together, of which the second takes eight. Fewer than 15 are too few. */
const KILLS = Number(process.env.HL_CRASH_KILLS ?? 50);
const FEW = Math.floor((KILLS - 8) / 7);
const SNAPSHOT_INTERVAL = 40;
/** They make a snapshot take long enough to be hit. */
const IDLE_ACCOUNTS = 2000;
const POINTS = ["load", "snapshot", "recovery", "load", "revert", "tear", "snapshot", "recovery"];

const SETUPS = [
  {
    name: "by block and streaming",
    flags: [...WRITE_FLAGS, "--batch-by-block", "--stream-with-block-info"],
    streams: ["node_fills_by_block", "node_raw_book_diffs_streaming", "misc_events_streaming"],
    least: {
      kills: KILLS - 8,
      inSnapshot: FEW,
      inRecovery: FEW,
      inRevert: FEW >> 1,
      behindLog: FEW,
      torn: FEW >> 1,
    },
    // Loading the EVM nearly doubles the time of a restart.
    usesEvm: false,
  },
  {
    name: "plain, unbuffered and with EVM transactions",
    flags: [...WRITE_FLAGS.slice(1), "--write-trades", "--disable-output-file-buffering"],
    streams: ["node_trades", "node_order_statuses", "misc_events"],
    least: { kills: 8, inSnapshot: 1, inRecovery: 1, torn: 1 },
    usesEvm: true,
  },
];

test.for(SETUPS)(
  `a node that is killed again and again equals one that never stops: $name, seed ${SEED}`,
  { timeout: 1_200_000 },
  async ({ flags, streams, least, usesEvm }) => {
    const trial = new Trial([...flags, "--snapshot-interval", String(SNAPSHOT_INTERVAL)], usesEvm);
    const { counts, dir, witness } = trial;
    const lacking = () => Object.keys(least).filter((name) => counts[name] < least[name]);
    // A kill can miss its point on a busy machine. Then there are more of them.
    while (lacking().length > 0 && counts.kills < least.kills + 100) {
      const point = POINTS[counts.kills % POINTS.length];
      await trial.killAt(point).catch((cause) => {
        throw new Error(`Seed ${SEED}, after ${counts.kills} kills, aiming at ${point}`, { cause });
      });
    }
    expect(lacking()).toEqual([]);
    await trial.finish();
    counts.prefixes = witness.expectNotedFilesArePrefixes();

    const unbroken = tempFolder();
    const { code, json } = await run(
      "replay",
      dir,
      "--data-dir",
      unbroken,
      ...trial.flags,
      "--json",
    );
    await witness.follow(json);
    expect([code, json.matched]).toEqual([0, json.actions]);
    expect(firstDifference(dir, unbroken)).toBeNull();
    for (const stream of streams) expect(pathsOf(dir, stream).length).toBeGreaterThan(1);
    expect(dateFolders(dir, streams[1]).size).toBeGreaterThan(1);

    const snapshot = pathsOf(dir, "periodic_abci_states").at(-1);
    const resumed = await run("replay", dir, "--snapshot", snapshot, "--json");
    const stateDigest = stateDigestOf(witness.pipeline);
    expect([json.stateDigest, resumed.json.stateDigest]).toEqual([stateDigest, stateDigest]);

    const { state, evm } = witness.pipeline;
    const end = { height: json.height, time: state.time, evmBlock: usesEvm && toHex(evm.number) };
    expect(await historyAnswers(dir, end)).toEqual(await historyAnswers(unbroken, end));
    console.log(JSON.stringify({ ...counts, blocks: json.height }));
  },
);

class Trial {
  dir = tempFolder();
  counts = {
    kills: 0,
    inSnapshot: 0,
    inRecovery: 0,
    inRevert: 0,
    behindLog: 0,
    torn: 0,
    reverts: 0,
    answered: 0,
  };
  #genesis = writeGenesis();
  witness = new Witness(this.dir, this.#genesis);
  #int = seeded(SEED);
  /** Of the run before, until a restart has been checked against it. */
  #load = null;
  #isBehind = false;

  constructor(flags, usesEvm) {
    this.flags = flags;
    this.usesEvm = usesEvm;
  }

  async killAt(point) {
    const int = seeded(this.#int(0, 2 ** 30));
    const node = this.#spawn();
    if (point === "recovery") await this.#killInRecovery(node, int);
    else await this.#killUnderLoad(node, point, int);
    expect(await node.ended, node.log).toBeNull();

    const { counts, dir } = this;
    counts.kills++;
    if (drafts(dir).length > 0) counts.inSnapshot++;
    if (this.#load?.isReverting) return;
    if (point === "tear") counts.torn += Number(tearUnsyncedLines(dir, int));
    else if (point !== "recovery") this.#isBehind = isBehindBlocks(dir);
    this.witness.noteFiles();
  }

  /** Takes the chain past a midnight, wherever the seed has left it. */
  async finish() {
    const node = this.#spawn();
    const api = await this.#checkRestart(node);
    await api.dev({ type: "advanceTime", ms: 86_400_000 });
    const load = new Load(api, SEED, this.usesEvm);
    load.onRequest = (number) => number === 10 && node.stop();
    await load.run().catch(() => {});
    expect(await node.ended, node.log).toBe(0);
  }

  #spawn() {
    return spawnNode(["--data-dir", this.dir, "--genesis", this.#genesis, ...this.flags]);
  }

  async #checkRestart(node) {
    const api = await node.up;
    expect(api, node.log).not.toBeNull();
    await this.witness.follow(await api.health());
    if (this.#load) this.counts.answered += this.witness.expectPromisesKept(this.#load);
    if (this.#isBehind) this.counts.behindLog++;
    [this.#load, this.#isBehind] = [null, false];
    this.witness.noteFiles();
    return api;
  }

  async #killInRecovery(node, int) {
    await until(() => node.hasEnded || /executing stored blocks|devnet is up/.test(node.log));
    await sleep(int(0, 40));
    await node.stop("SIGKILL");
    const isUnfinished = /executing stored blocks/.test(node.log) && !/resumed/.test(node.log);
    if (isUnfinished) this.counts.inRecovery++;
  }

  async #killUnderLoad(node, point, int) {
    const load = new Load(await this.#checkRestart(node), int(0, 2 ** 30), this.usesEvm);
    const [first, delay] = [int(5, 50), int(0, point === "revert" ? 60 : 5)];
    const reached = new Promise((resolve) => {
      load.onRequest = (number, type) => {
        if (point === "revert" ? type === "revert" : number >= first) resolve();
      };
    });
    const failure = load.run().catch((error) => error);
    const early = await Promise.race([reached, failure]);
    if (early) throw early;
    if (point === "snapshot") await until(() => node.hasEnded || drafts(this.dir).length > 0);
    await sleep(delay);
    await node.stop("SIGKILL");
    // Anything but the lost connection is a request that the node could not serve.
    expect((await failure).message).toMatch(/fetch failed|terminated/);

    this.#load = load;
    this.counts.reverts += load.reverts;
    if (load.isReverting) this.counts.inRevert++;
  }
}

function writeGenesis() {
  const idle = Array.from({ length: IDLE_ACCOUNTS }, (_, at) => `0x${`a${at}`.padStart(40, "0")}`);
  const traders = TRADERS.map(({ address: user }) => ({
    user,
    evm: "1000",
    tokens: { HYPE: "100" },
  }));
  const users = [...traders, ...idle.map((user) => ({ user }))];
  const genesis = { version: 3, accounts: users.map((user) => ({ ...user, usd: "1000000" })) };
  return join(writeFiles({ "genesis.json": JSON.stringify(genesis) }), "genesis.json");
}

async function until(isMet) {
  while (!isMet()) await sleep(1);
}

function drafts(dir) {
  try {
    return pathsOf(dir, "periodic_abci_states").filter((path) => path.endsWith(".draft"));
  } catch (error) {
    // A revert has removed a folder meanwhile.
    if (error.code === "ENOENT") return [];
    throw error;
  }
}

function isBehindBlocks(dir) {
  if (!existsSync(join(dir, "data/misc_events_by_block"))) return false;
  const blocks = textOf(dir, "replica_cmds").split("\n").length - 1;
  return recordsOf(dir, "misc_events_by_block").length < blocks;
}

/**
 * A kill seldom lands within a write, so this does what a power cut can: it cuts the newest file of
 * each stream anywhere after the part that was synced. Tells whether a line is now torn.
 */
function tearUnsyncedLines(dir, int) {
  const { streams } = JSON.parse(readFileSync(join(dir, "output-marks.json"), "utf8"));
  const torn = streams.filter(({ spec, end }) => {
    const files = pathsOf(dir, spec.kind + (spec.layout ?? ""));
    const path = files.at(-1);
    // The mark of a run that had yet to write a block says nothing about the files of earlier runs.
    if (!path || (!end && spec.run && !path.includes(spec.run))) return false;
    const synced = end && path.endsWith(end.file) ? end.offset : 0;
    const length = int(synced, statSync(path).size);
    truncateSync(path, length);
    return length > 0 && readFileSync(path).at(-1) !== 10;
  });
  return torn.length > 0;
}

function dateFolders(dir, stream) {
  return new Set(filesIn(join(dir, "data", stream)).map((file) => /\d{8}/.exec(file)[0]));
}

/** Up to the last stored block, because a node makes more as soon as it is up. */
async function historyAnswers(dir, { height, time, evmBlock }) {
  const node = await openNode(dir);
  const span = { startTime: 0, endTime: time };
  const answers = [];
  for (const { address: user } of TRADERS) {
    for (const type of ["userFillsByTime", "userFunding", "userNonFundingLedgerUpdates"]) {
      answers.push(await node.query({ type, user, ...span }));
    }
    answers.push(await node.query({ type: "historicalOrders", user }));
    answers.push((await node.explore({ type: "userDetails", user })).txs);
  }
  const req = { coin: "ETH", interval: "1m", ...span };
  answers.push(await node.query({ type: "candleSnapshot", req }));
  answers.push(await node.query({ type: "fundingHistory", coin: "ETH", ...span }));
  if (evmBlock) answers.push(...(await evmAnswers(node, evmBlock)));
  expect(answers.filter((list) => !(list.length > 0))).toEqual([]);
  for (let at = 1; at <= height; at++) {
    answers.push(await node.explore({ type: "blockDetails", height: at }));
  }
  await node.close();
  return answers;
}

async function evmAnswers(node, toBlock) {
  const evm = async (method, ...params) =>
    (await node.post("/evm", { id: 1, method, params })).body.result;
  const logs = await evm("eth_getLogs", { fromBlock: "0x0", toBlock });
  const balances = logs.map(({ blockNumber }) => evm("eth_getBalance", HYPE_GATE, blockNumber));
  return [logs, await Promise.all(balances)];
}
