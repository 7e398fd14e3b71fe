import { field, InputError, parseShape } from "@hl-replica/protocol";
import { pino } from "pino";
import { z } from "zod";
import { createLog } from "../cli/output.ts";
import { defaultStorage } from "../cli/storage-flags.ts";
import type { DevnetOptions as NodeOptions } from "../devnet/devnet.ts";
import type { DevnetOptions } from "./types.ts";

const schema = z.strictObject({
  port: z.int().min(0).max(65_535).default(0),
  host: z.string().min(1).default("127.0.0.1"),
  chain: field.chain.optional(),
  genesis: z
    .union([z.string(), z.record(z.string(), z.unknown())], "expected a path or an object")
    .optional(),
  dataDir: z.string().min(1).optional(),
  bots: z.boolean().optional(),
  seed: field.uint.optional(),
  rateLimits: z.boolean().default(false),
  log: z
    .custom<(line: string) => void>((value) => typeof value === "function", "expected a function")
    .optional(),
} satisfies Record<keyof DevnetOptions, z.ZodType>);

export function readOptions(options: DevnetOptions): Omit<NodeOptions, "onHalt"> {
  const { port, host, chain, genesis, dataDir, bots, seed, rateLimits, log } = parseShape(
    schema,
    options,
  );
  if (bots === false && seed !== undefined) {
    throw new InputError("badShape", "`seed` is for the bots, so it cannot go with `bots: false`.");
  }
  const snapshotFolders = dataDir === undefined ? [] : [dataDir];
  return {
    serve: { host, port, hasRateLimits: rateLimits, snapshotFolders, upstream: null },
    data: dataDir === undefined ? null : { dir: dataDir, options: defaultStorage() },
    genesisFile: genesis ?? null,
    chain: chain ?? null,
    bots: bots ?? seed !== undefined,
    seed,
    // A test runner has a process on each core already.
    signerThreads: 1,
    log: log
      ? createLog({ write: (line) => log(line.trimEnd()) })
      : pino({ enabled: false }, { write() {} }),
  };
}

/** The node's remedies name the program's flags, which a caller knows as options. */
export function inTermsOfOptions(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const message = error.message.replace(/(?<= )--[a-z-]+/g, (flag) => {
    const name = flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    return name in schema.shape ? `\`${name}\`` : flag;
  });
  return new InputError(error.code, `startDevnet: ${message}`);
}
