import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { ROOT } from "../program.ts";

const OPTIONS = { strict: true, noEmit: true, module: "nodenext", skipLibCheck: true, types: [] };

/**
 * Has the compiler check each `[module, type, value]` against the SDK's own declarations, and gives
 * its complaints. A literal is checked for keys that the type lacks, too.
 */
export function typeErrors(entries) {
  const modules = [...new Set(entries.map(([module]) => module))];
  const lines = [
    ...entries.map(
      ([module, type, value]) => `(${JSON.stringify(value)}) satisfies ${module}.${type};`,
    ),
    ...modules.map((name) => `import type * as ${name} from "@nktkas/hyperliquid/api/${name}";`),
  ];
  const folder = writeFiles({
    "answers.mts": lines.join("\n"),
    "tsconfig.json": JSON.stringify({ compilerOptions: OPTIONS, files: ["answers.mts"] }),
  });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, "--pretty", "false"], {
    cwd: folder,
    encoding: "utf8",
  });
  const complaints = (stdout + stderr).split(/\n(?=\S)/).filter((text) => text.trim() !== "");
  const named = complaints.map((text) =>
    text
      .trim()
      .replace(/^answers\.mts\((\d+),\d+\): error \w+/, (_, line) => entries[line - 1]?.[1]),
  );
  return [...new Set(named)];
}
