// What a replay will read and pay for, as it is told to the user beforehand.
import { InputError } from "@hl-replica/protocol";
import { type Cost, describeHole, type HeightRange } from "@hl-replica/storage";
import type { Logger } from "pino";

export interface Plan {
  readonly files: number;
  readonly bytes: number;
  /** Null for files on disk. */
  readonly download: Cost | null;
  /** The first few of those that the files' names show. */
  readonly holes: readonly HeightRange[];
}

/** Says what will be read, before it is. A hole is refused here if reaching it would cost money. */
export function announce(source: string, { download, holes }: Plan, log: Logger): void {
  const [hole] = holes;
  if (hole && download) {
    const remedy =
      "Stop before them with --to, or start after them. If a file can hold more blocks than the " +
      "node puts in one, say so with --blocks-per-file.";
    const cause = `by the files' names, ${holes.map(describeHole).join(", ")}`;
    throw new InputError("missingBlocks", `${source}: ${cause}. ${remedy}`);
  }
  if (hole) log.warn(`by the files' names, ${holes.map(describeHole).join(", ")}`);
  if (download) log.info(download, describeCost(download));
}

export function describePlan({ files, bytes, download, holes }: Plan): string[] {
  return [
    `${files} files to read, ${describeBytes(bytes)}`,
    ...(download ? [describeCost(download)] : []),
    ...holes.map((hole) => `by the files' names, ${describeHole(hole)}`),
  ];
}

function describeCost({ objects, bytes, cachedBytes }: Cost): string {
  const cached = cachedBytes > 0 ? `; ${describeBytes(cachedBytes)} more are in the cache` : "";
  return `you pay for downloading ${describeBytes(bytes)} of ${objects} objects${cached}`;
}

function describeBytes(bytes: number): string {
  const power = Math.min(4, Math.floor((String(bytes).length - 1) / 3));
  const exact = `${bytes} bytes`;
  if (power === 0) return exact;
  return `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B (${exact})`;
}
