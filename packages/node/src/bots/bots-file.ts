// All else that the bots need after a restart is in the chain.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { atPlace, field, parseShape } from "@hl-replica/protocol";
import { tooNew, writeWholeFile, writing } from "@hl-replica/storage";
import { z } from "zod";
import { readJsonObject } from "../text-file.ts";

const VERSION = 1;
const MAX_BYTES = 1024 * 1024;

const schema = z.strictObject({
  version: z.literal(VERSION),
  seed: field.uint,
  /** The coins whose prices `setOracle` holds. */
  held: z.array(z.string()),
});

export type BotsRecord = Omit<z.output<typeof schema>, "version">;

/** A data directory has one if bots have run on its chain. */
export class BotsFile {
  readonly #path: string;

  constructor(dataDir: string) {
    this.#path = join(dataDir, "bots.json");
  }

  get exists(): boolean {
    return existsSync(this.#path);
  }

  read(): BotsRecord | null {
    if (!this.exists) return null;
    const written = atPlace(this.#path, () => readJsonObject(this.#path, MAX_BYTES));
    if (Number(written.version) > VERSION) throw tooNew(this.#path, written.version, VERSION);
    return atPlace(this.#path, () => parseShape(schema, written));
  }

  write({ seed, held }: BotsRecord): void {
    const text = `${JSON.stringify({ version: VERSION, seed, held })}\n`;
    writing(this.#path, () => writeWholeFile(this.#path, text));
  }
}
