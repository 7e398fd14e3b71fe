import { getHeapStatistics } from "node:v8";
import { type ImportReport, importState, type KnownToken } from "@hl-replica/engine";
import { type Chain, InputError, type PackedCursor } from "@hl-replica/protocol";
import type { Logger } from "pino";
import { builtInGenesis } from "../devnet/default-genesis.ts";
import { type Tip, unstartedEvm } from "../pipeline.ts";

/** The runtime ends a process that reaches its limit, with no word on what to do. */
const MAX_HEAP_SHARE = 0.85;
const PROGRESS_MS = 10_000;
const MIB = 1024 * 1024;

export interface ImportOptions {
  /** An official file does not state it. Without it, Mainnet. */
  readonly chain?: Chain | null | undefined;
  readonly knownTokens?: readonly KnownToken[] | undefined;
  readonly log?: Logger | undefined;
}

export function importTip(
  cursor: PackedCursor,
  options: ImportOptions,
): { tip: Tip; report: ImportReport } {
  const chain = options.chain ?? "Mainnet";
  // The devnet's three tokens have mainnet's ids.
  const builtIn = chain === "Mainnet" ? builtInGenesis(1).tokens : [];
  const knownTokens =
    options.knownTokens ?? builtIn.map(({ name, tokenId }) => ({ name, tokenId }));
  let logged = performance.now();
  const { state, head, report } = importState(cursor, { chain, knownTokens }, (imported) => {
    checkHeap();
    if (performance.now() - logged < PROGRESS_MS) return;
    logged = performance.now();
    options.log?.info(imported, "importing");
  });
  return { tip: { state, evm: unstartedEvm(state), head }, report };
}

function checkHeap(): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  // The limit includes the young generation, which the state cannot use.
  if (used < MAX_HEAP_SHARE * (limit - 48 * MIB) + 16 * MIB) return;
  const mebibytes = Math.round(limit / MIB);
  const remedy = `Run it with NODE_OPTIONS=--max-old-space-size=${2 * mebibytes}, or more.`;
  throw new InputError(
    "tooLarge",
    `its state does not fit in a heap of ${mebibytes} MiB. ${remedy}`,
  );
}

/** Whether every record was held, and every sum of the file's agrees. */
export function isWhole({ leftOut, checks }: ImportReport): boolean {
  return leftOut.length === 0 && Object.values(checks).every((c) => c.matched === c.total);
}

/** For a command that imports on its way to something else. */
export function logImport(log: Logger | undefined, file: string, report: ImportReport): void {
  const { chain, height, imported, leftOut, checks, sections } = report;
  const unknownKeys = sections.filter(({ status }) => status === "unknown").length;
  log?.info({ file, chain, height, imported, unknownKeys }, "imported an official snapshot");
  for (const records of leftOut) log?.warn(records, "left out of the import");
  for (const [check, counts] of Object.entries(checks)) {
    if (counts.matched < counts.total) log?.warn({ check, ...counts }, "the import disagrees");
  }
}
