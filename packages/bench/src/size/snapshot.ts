import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadTip, stateDigestOf } from "@hl-replica/node/snapshots";
import { decodeRecords, SECOND } from "@hl-replica/protocol";
import { SnapshotReader } from "@hl-replica/storage";
import type { Result } from "../benchmark.ts";
import { median, rounded } from "../figures.ts";
import { cpuMs } from "../timing.ts";
import { EngineHandle } from "./engine-handle.ts";

/** One takes most of a minute. */
const ROUNDS = 3;

/** In milliseconds. */
interface Times {
  elapsed: number;
  cpu: number;
}

/** From the file to a ready engine, against the library only decoding the file's records. */
export async function measureSnapshot(share: number): Promise<Result & { besides: object }> {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-bench-"));
  const path = join(folder, "state.rmp");
  const engine = new EngineHandle(share);
  try {
    const written = await engine.ask("save", path);
    engine.close();
    const [loads, decodings]: [Times[], Times[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      globalThis.gc?.();
      loads.push(loadOnce(path, round === 0 ? written.stateDigest : null));
      globalThis.gc?.();
      decodings.push(decodeOnce(path));
    }
    const bytes = statSync(path).size;
    const rate = (rounds: Times[], kind: keyof Times): number =>
      Math.round((SECOND * bytes) / median(rounds.map((times) => times[kind])));
    const [ours, baseline] = [rate(loads, "elapsed"), rate(decodings, "elapsed")];
    const besides = {
      bytes,
      ratioByCpu: rounded(rate(loads, "cpu") / rate(decodings, "cpu")),
      writeMs: written.ms,
    };
    const ratio = rounded(ours / baseline);
    return { name: "snapshot", ours, baseline, ratio, unit: "bytes/s", target: 1, besides };
  } finally {
    engine.close();
    rmSync(folder, { recursive: true });
  }
}

/** With reading the file, its checksums and its digests. */
function loadOnce(path: string, expectedDigest: string | null): Times {
  const times = { elapsed: 0, cpu: 0 };
  const tip = charge(times, () => loadTip(path));
  if (expectedDigest !== null && stateDigestOf(tip) !== expectedDigest) {
    throw new Error("The loaded state is not the one that was saved.");
  }
  return times;
}

/** Without those. It keeps no record, so it has no heap to pay for. */
function decodeOnce(path: string): Times {
  const reader = new SnapshotReader(path);
  const times = { elapsed: 0, cpu: 0 };
  for (const [, frame] of reader.frames()) {
    charge(times, () => {
      for (const _record of decodeRecords(frame));
    });
  }
  reader.close();
  return times;
}

function charge<Value>(times: Times, work: () => Value): Value {
  const start = performance.now();
  const [cpu, value] = cpuMs(work);
  times.elapsed += performance.now() - start;
  times.cpu += cpu;
  return value;
}
