import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { atPlace, parseShape, toHex } from "@hl-replica/protocol";
import { type DataDir, tooNew, writeWholeFile, writing } from "@hl-replica/storage";
import { z } from "zod";
import { readJsonObject } from "../text-file.ts";

const CHAIN_ID_VERSION = 1;
const MAX_BYTES = 1024;

const storedId = z.object({
  version: z.literal(CHAIN_ID_VERSION),
  id: z.string().regex(/^0x[0-9a-f]{64}$/),
});

/** Of a chain outside a network. Devnets share a genesis, so only chance can tell them apart. */
export function chainIdOf(dir: DataDir): string {
  const path = join(dir.path, "chain-id.json");
  if (!existsSync(path)) {
    const text = JSON.stringify({ version: CHAIN_ID_VERSION, id: toHex(randomBytes(32)) });
    writing(path, () => writeWholeFile(path, `${text}\n`));
  }
  const stored = atPlace(path, () => readJsonObject(path, MAX_BYTES));
  if (Number(stored.version) > CHAIN_ID_VERSION)
    throw tooNew(path, stored.version, CHAIN_ID_VERSION);
  return atPlace(path, () => parseShape(storedId, stored)).id;
}
