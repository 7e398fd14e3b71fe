import { createHash } from "node:crypto";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { replay } from "@hl-replica/node/replay";
import { DEFAULT_THREADS, SignerPool } from "@hl-replica/node/signer-pool";
import {
  type BlockSigners,
  type Hex,
  outerSigner,
  publicKeyAddress,
  type SignedAction,
  signatureBytes,
  signingDigest,
  wireForm,
} from "@hl-replica/protocol";
import { readChain } from "@hl-replica/storage";
import { type Benchmark, type Contender, measure, type Result } from "../benchmark.ts";
import { median } from "../figures.ts";
import { startingPipeline } from "../starting-pipeline.ts";
import { CHAIN } from "../workload/index.ts";
import { ACTIONS_PER_BLOCK } from "../workload/shape.ts";
import { Recorder } from "./recorder.ts";
import { KEY_BYTES, RECORD_BYTES, type Share } from "./recovery-loop.ts";

/** Five seconds of the chain. */
const BLOCKS_PER_FILE = 70;
const ROUNDS_WITHOUT_RESPONSES = 3;

type Side = "ours" | "baseline";

/** The bucket's files have responses. Those of a node have them only if it was asked to write them. */
export async function measureReplay(
  rounds: number,
): Promise<Result & { readonly besides: object }> {
  const { cpuMicros, ...result } = await measureFiles(rounds, true);
  const withoutResponses = await measureFiles(ROUNDS_WITHOUT_RESPONSES, false);
  return { ...result, besides: { threads: DEFAULT_THREADS, cpuMicros, withoutResponses } };
}

/** Adds the CPU time of an action on all threads, which other load on the machine changes less. */
async function measureFiles(
  rounds: number,
  hasResponses: boolean,
): Promise<Result & { readonly cpuMicros: object }> {
  const benchmark = replayBenchmark(BLOCKS_PER_FILE, hasResponses);
  const spent: Record<Side, number[]> = { ours: [], baseline: [] };
  const metered = (side: Side): Contender => ({
    async prepare() {
      const run = await benchmark[side].prepare();
      return async () => {
        const before = process.cpuUsage();
        const summarize = await run();
        const { user, system } = process.cpuUsage(before);
        spent[side].push(Math.round((user + system) / benchmark.operations));
        return summarize;
      };
    },
  });
  const sides = { ours: metered("ours"), baseline: metered("baseline") };
  const result = await measure("replay", { ...benchmark, ...sides }, rounds).finally(
    benchmark.close,
  );
  const cpuMicros = {
    ours: median(spent.ours.slice(1)),
    baseline: median(spent.baseline.slice(1)),
  };
  return { ...result, cpuMicros };
}

/**
 * Each round is the next file of one chain. So nothing is seen twice, and the round of warming up
 * holds the opening block and the building of most tables.
 */
export function replayBenchmark(
  blocksPerFile: number,
  hasResponses: boolean,
): Benchmark & { close(): Promise<void> } {
  const recorder = new Recorder(blocksPerFile, hasResponses);
  const pool = new SignerPool();
  const loop = createRequire(import.meta.url).resolve("#recovery-loop");
  const threads = Array.from({ length: DEFAULT_THREADS }, () => new Worker(loop, { execArgv: [] }));
  const pipeline = startingPipeline();

  const ours: Contender = {
    async prepare() {
      const { file, appHash } = await recorder.next();
      const signers: BlockSigners[] = [];
      const stopReading = pipeline.addReader((_, ofBlock) => void signers.push(ofBlock));
      return async () => {
        const report = await replay(pipeline, readChain([file]), pool);
        stopReading();
        const expected = hasResponses ? report.matched : report.unchecked;
        if (report.appHash !== appHash || expected !== report.actions) {
          throw new Error(`The replay left the recorded chain: ${JSON.stringify(report)}`);
        }
        return () => summaryOf(signers.flat().flat().map(outerSigner));
      };
    },
  };

  const baseline: Contender = {
    prepare() {
      const shares = sharesOf(recorder.actions, threads.length);
      return async () => {
        for (const [at, thread] of threads.entries()) thread.postMessage(shares[at]);
        await Promise.all(threads.map((thread) => once(thread, "message")));
        return () => summaryOf(shares.flatMap(addressesIn));
      };
    },
  };

  return {
    unit: "actions/s",
    operations: blocksPerFile * ACTIONS_PER_BLOCK,
    target: 0.7,
    ours,
    baseline,
    async close() {
      await Promise.all([pool.close(), ...threads.map((thread) => thread.terminate())]);
      rmSync(recorder.folder, { recursive: true });
    },
  };
}

/** The baseline is handed the digests, and spared the signatures inside EVM transactions. */
function sharesOf(actions: readonly SignedAction[], count: number): Share[] {
  const length = Math.ceil(actions.length / count);
  return Array.from({ length: count }, (_, share) => {
    const own = actions.slice(share * length, (share + 1) * length);
    const records = new Uint8Array(new SharedArrayBuffer(own.length * RECORD_BYTES));
    for (const [at, signed] of own.entries()) {
      const digest = signingDigest({ ...signed, action: wireForm(signed.action) }, CHAIN);
      records.set(digest, at * RECORD_BYTES);
      records.set(signatureBytes(signed.signature) ?? [], at * RECORD_BYTES + digest.length);
    }
    return { records, keys: new Uint8Array(new SharedArrayBuffer(own.length * KEY_BYTES)) };
  });
}

function addressesIn({ keys }: Share): Hex[] {
  return Array.from({ length: keys.length / KEY_BYTES }, (_, at) =>
    publicKeyAddress(keys.subarray(at * KEY_BYTES, (at + 1) * KEY_BYTES)),
  );
}

function summaryOf(signers: readonly (Hex | null)[]): string {
  return `${signers.length} signers, ${createHash("sha256").update(signers.join()).digest("hex")}`;
}
