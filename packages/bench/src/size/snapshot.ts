import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadTip, stateDigestOf } from "@hl-replica/node/snapshots";
import { decodeRecords } from "@hl-replica/protocol";
import { SnapshotReader } from "@hl-replica/storage";
import { median, type Result } from "../benchmark.ts";
import { cpuMs, ratioOf } from "./cpu-time.ts";
import { EngineHandle } from "./engine-handle.ts";

/** One takes most of a minute. */
const ROUNDS = 3;

/** From the file to a ready engine, against the library only decoding the file's records. */
export async function measureSnapshot(share: number): Promise<Result & { besides: object }> {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-bench-"));
  const path = join(folder, "state.rmp");
  const engine = new EngineHandle(share);
  try {
    const written = await engine.ask("save", path);
    engine.close();
    const times: [number[], number[]] = [[], []];
    let records = 0;
    for (let round = 0; round < ROUNDS; round++) {
      globalThis.gc?.();
      times[0].push(loadOnce(path, round === 0 ? written.stateDigest : null));
      globalThis.gc?.();
      const decoded = decodeOnce(path);
      times[1].push(decoded.ms);
      records = decoded.records;
    }
    const bytes = statSync(path).size;
    const [ours = 0, baseline = 0] = times.map((ms) => Math.round((1000 * bytes) / median(ms)));
    const besides = { bytes, records, loadMs: Math.round(median(times[0])), writeMs: written.ms };
    const ratio = ratioOf(ours, baseline);
    return { name: "snapshot", ours, baseline, ratio, unit: "bytes/s", target: 1, besides };
  } finally {
    engine.close();
    rmSync(folder, { recursive: true });
  }
}

/** With reading the file, its checksums and its digests. */
function loadOnce(path: string, expectedDigest: string | null): number {
  const [ms, tip] = cpuMs(() => loadTip(path));
  if (expectedDigest !== null && stateDigestOf(tip) !== expectedDigest) {
    throw new Error("The loaded state is not the one that was saved.");
  }
  return ms;
}

/** Without those. It keeps no record, so it has no heap to pay for. */
function decodeOnce(path: string): { ms: number; records: number } {
  const reader = new SnapshotReader(path);
  const total = { ms: 0, records: 0 };
  for (const [, frame] of reader.frames()) {
    const [ms] = cpuMs(() => {
      for (const _record of decodeRecords(frame)) total.records++;
    });
    total.ms += ms;
  }
  reader.close();
  return total;
}
