// The program's peak memory on one LZ4 file of over 1 GB, and on the first tenth of it.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { encodeReplicaLine } from "@hl-replica/protocol";
import type { Result } from "./benchmark.ts";
import { rounded } from "./figures.ts";
import { Workload, workloadGenesis } from "./workload/index.ts";

const PROGRAM = fileURLToPath(new URL("../../../dist/main.js", import.meta.url));
const PRINT_PEAK =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
const BLOCKS = 5600;

export async function measureReplayMemory(name: string): Promise<Result & { besides: object }> {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-bench-"));
  try {
    writeFileSync(join(folder, "genesis.json"), JSON.stringify(workloadGenesis()));
    const tenth = await replayOf(folder, BLOCKS / 10);
    const whole = await replayOf(folder, BLOCKS);
    const [ours, baseline] = [whole.peakMb, tenth.peakMb];
    const ratio = rounded(ours / baseline);
    const unit = "MB at the peak (less is better)";
    return { name, ours, baseline, ratio, unit, target: 1.5, besides: { whole, tenth } };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function replayOf(
  folder: string,
  blocks: number,
): Promise<Record<"peakMb" | "bytes" | "packedBytes" | "actions", number>> {
  const file = join(folder, String(blocks), "1.lz4");
  mkdirSync(join(folder, String(blocks)));
  const written = await writeChain(file, blocks);
  const replay = ["replay", file, "--genesis", join(folder, "genesis.json"), "--json"];
  const args = ["--import", PRINT_PEAK, PROGRAM, ...replay];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
  const { height, actions } = JSON.parse(stdout);
  if (height !== blocks || actions !== written.actions) {
    throw new Error(`Replayed ${height} blocks and ${actions} actions, of ${written.actions}.`);
  }
  const peakMb = Math.round((Number(/^peak (\d+)$/m.exec(stderr)?.[1]) * 1024) / 1e6);
  return { peakMb, ...written, packedBytes: statSync(file).size };
}

async function writeChain(
  file: string,
  blocks: number,
): Promise<{ bytes: number; actions: number }> {
  const workload = new Workload({ isSigned: true });
  const written = { bytes: 0, actions: 0 };
  function* lines(): Generator<string> {
    for (let count = 0; count < blocks; count++) {
      const { block } = workload.next();
      const line = encodeReplicaLine(block, null);
      written.bytes += line.length;
      for (const { actions } of block.bundles) written.actions += actions.length;
      yield line;
    }
  }
  const program = process.env.HL_LZ4 ?? "lz4";
  const lz4 = spawn(program, ["-q", "-", file], { stdio: ["pipe", "ignore", "inherit"] });
  const [[code]] = await Promise.all([once(lz4, "close"), pipeline(lines(), lz4.stdin)]);
  if (code !== 0) throw new Error(`${program} failed.`);
  return written;
}
