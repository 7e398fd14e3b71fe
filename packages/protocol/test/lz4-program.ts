import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Where HL_LZ4 names the program, its absence is a failure. */
export const LZ4 = process.env.HL_LZ4 ?? "lz4";
export const hasLz4 = LZ4 !== "lz4" || !spawnSync(LZ4, ["--version"]).error;

export function needsLz4(context) {
  context.skip(!hasLz4, "the lz4 program is not installed");
}

/** From a file, because the program does not know the size of a pipe's content. */
export function lz4(flags, content) {
  const folder = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
  try {
    writeFileSync(join(folder, "in"), content);
    const args = ["-q", "-c", ...flags.split(" "), join(folder, "in")];
    return execFileSync(LZ4, args, { maxBuffer: Infinity });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
