import { join } from "node:path";
import { views } from "@hl-replica/engine";
import type { Pipeline } from "@hl-replica/node/pipeline";
import type { BlockResult, BlockSigners } from "@hl-replica/protocol";
import {
  type Appraiser,
  BlockLog,
  explore,
  History,
  makeScratchFolder,
  Outputs,
  removeFolder,
} from "@hl-replica/storage";
import { rounded } from "../figures.ts";
import { startingPipeline } from "../starting-pipeline.ts";
import { cpuOf } from "../timing.ts";
import { PROFILES, type ProfileName, Workload } from "../workload/index.ts";
import { storageOf } from "./whole-node.ts";

const WARM_UP_BLOCKS = 60;
const BLOCKS = 200;

interface Store {
  take(result: BlockResult, signers: BlockSigners): unknown;
  close(): unknown;
}

const STORES: Record<string, (folder: string, pipeline: Pipeline) => Promise<Store>> = {
  async blockLog(folder) {
    const log = await BlockLog.open(folder);
    return {
      take: (result, signers) => log.append({ ...result, signers }, true),
      close: () => log.close(),
    };
  },
  async history(folder, { state }) {
    const history = await History.open(folder);
    const appraiser: Appraiser = {
      account: (user) => views.accountValue(state, user),
      tokens: (name, amount) => views.tokenValue(state, name, amount),
    };
    const take = (events: BlockResult): unknown => {
      const { height, time } = state;
      return history.add({ height, time, events, appraiser, explored: explore(events) });
    };
    return { take, close: () => history.close() };
  },
  defaultFiles: async (folder) => outputsOf(folder, []),
  fillsStatusesAndDiffs: async (folder) =>
    outputsOf(folder, ["--write-fills", "--write-order-statuses", "--write-raw-book-diffs"]),
};

function outputsOf(folder: string, flags: readonly string[]): Store {
  const outputs = new Outputs(join(folder, "data"), `${folder}-marks.json`);
  const streams = storageOf(flags).streams.filter((spec) => !flags.length || "layout" in spec);
  outputs.start(streams, 0, true);
  return { take: (result) => outputs.write(result), close: () => outputs.close() };
}

/** Milliseconds of CPU that each step takes for a block, with the threads that work for it. */
export async function measureReaders(): Promise<object> {
  const costs: Record<string, object> = {};
  for (const profile of Object.keys(PROFILES) as ProfileName[]) {
    const folder = makeScratchFolder();
    costs[profile] = await costsOf(profile, folder).finally(() => removeFolder(folder));
  }
  return { unit: "ms of CPU a block", ...costs };
}

async function costsOf(profile: ProfileName, folder: string): Promise<object> {
  const pipeline = startingPipeline();
  const workload = new Workload({ profile });
  const stores = new Map<string, Store>();
  for (const [name, open] of Object.entries(STORES))
    stores.set(name, await open(join(folder, name), pipeline));

  const totals = new Map<string, number>();
  for (let at = 0; at < WARM_UP_BLOCKS + BLOCKS; at++) {
    const { block, signers } = workload.next();
    const charge = async (name: string, task: () => unknown): Promise<void> => {
      const cpu = await cpuOf(async () => task());
      if (at >= WARM_UP_BLOCKS) totals.set(name, (totals.get(name) ?? 0) + cpu);
    };
    const executing = pipeline.apply(block, signers);
    await charge("execution", () => executing);
    const result = await executing;
    for (const [name, store] of stores) await charge(name, () => store.take(result, signers));
  }
  for (const store of stores.values()) await store.close();
  return Object.fromEntries([...totals].map(([name, cpu]) => [name, rounded(cpu / BLOCKS)]));
}
