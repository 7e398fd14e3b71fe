import { existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { InputError, MAX_LINE_BYTES, messageOf } from "@hl-replica/protocol";
import { BlockLog } from "./block-log.ts";
import { makeFolder, writeWholeFile } from "./durable-file.ts";
import { lockFolder } from "./folder-lock.ts";
import { replicaFiles } from "./replica-files.ts";

const GENESIS_FILE = "genesis.json";
const TAIL_BYTES = 64 * 1024;
const NEWLINE = 10;

/** The genesis file of the data directory that a path is, or whose blocks it points into. */
export function findGenesis(path: string): string | null {
  const full = resolve(path);
  const root = /^(.*)[\\/]data(?:[\\/]replica_cmds(?:[\\/].*)?)?$/.exec(full)?.[1];
  const hasChain = (folder: string): boolean =>
    existsSync(join(folder, GENESIS_FILE)) && existsSync(join(folder, "data", "replica_cmds"));
  const folder = [full, root].find((candidate) => candidate !== undefined && hasChain(candidate));
  return folder === undefined ? null : join(folder, GENESIS_FILE);
}

/** A chain on disk, held by this process until `close`. */
export class DataDir {
  readonly path: string;
  readonly genesisFile: string;
  readonly log: BlockLog;
  readonly #replicaFolder: string;
  readonly #unlock: () => void;

  constructor(path: string) {
    this.path = resolve(path);
    this.genesisFile = join(this.path, GENESIS_FILE);
    this.#replicaFolder = join(this.path, "data", "replica_cmds");
    this.log = new BlockLog(this.#replicaFolder, new Date());
    try {
      makeFolder(this.#replicaFolder);
      this.#unlock = lockFolder(this.path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError("unreadable", `${path}: cannot keep data here (${messageOf(error)})`);
    }
  }

  writeGenesis(genesis: object): void {
    writeWholeFile(this.genesisFile, `${JSON.stringify(genesis, null, 2)}\n`);
  }

  blockFiles(): Promise<string[]> {
    return replicaFiles(this.#replicaFolder);
  }

  /**
   * Moves a last line that a crash left half written out of the log, and returns where to.
   * No client has had an answer from that block, because answers follow the whole line.
   */
  async setAsideTornLine(): Promise<string | null> {
    const newest = (await this.blockFiles()).at(-1);
    if (newest === undefined) return null;
    const file = await open(newest, "r+");
    try {
      // A file that the user has packed is not as the node left it, and is not to be cut.
      const { bytesRead, buffer } = await file.read(Buffer.alloc(1), 0, 1, 0);
      if (bytesRead === 0 || buffer.toString() !== "{") return null;

      const { size } = await file.stat();
      let torn = Buffer.alloc(0);
      while (torn.length < Math.min(size, MAX_LINE_BYTES) && !torn.includes(NEWLINE)) {
        torn = Buffer.alloc(Math.min(size, 2 * torn.length + TAIL_BYTES));
        await file.read(torn, 0, torn.length, size - torn.length);
      }
      torn = torn.subarray(torn.lastIndexOf(NEWLINE) + 1);
      if (torn.length === 0 || isWholeJson(torn)) return null;

      const kept = join(this.path, "set-aside", `torn-${basename(newest)}-${Date.now()}`);
      writeWholeFile(kept, torn);
      await file.truncate(size - torn.length);
      await file.datasync();
      return kept;
    } finally {
      await file.close();
    }
  }

  close(): void {
    this.log.close();
    this.#unlock();
  }
}

function isWholeJson(line: Buffer): boolean {
  try {
    JSON.parse(line.toString());
    return true;
  } catch {
    return false;
  }
}
