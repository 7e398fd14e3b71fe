import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "@hl-replica/protocol";
import { makeFolder, writeWholeFile } from "./durable-file.ts";
import { isOutOfRoom, WriteError, writing } from "./faults.ts";
import { lockFolder } from "./folder-lock.ts";
import { replicaFiles } from "./replica-files.ts";
import { setAsideTornLine } from "./torn-line.ts";

const GENESIS_FILE = "genesis.json";

/** The genesis file of the data directory that a path is, or whose blocks it points into. */
export function findGenesis(path: string): string | null {
  const full = resolve(path);
  const root = /^(.*)[\\/]data(?:[\\/]replica_cmds(?:[\\/].*)?)?$/.exec(full)?.[1];
  const hasChain = (folder: string): boolean =>
    existsSync(join(folder, GENESIS_FILE)) && existsSync(join(folder, "data", "replica_cmds"));
  const folder = [full, root].find((candidate) => candidate !== undefined && hasChain(candidate));
  return folder === undefined ? null : join(folder, GENESIS_FILE);
}

/** The places of a chain on disk, held by this process until `close`. */
export class DataDir {
  readonly path: string;
  readonly genesisFile: string;
  /** What the official node keeps under `~/hl/data`. */
  readonly dataFolder: string;
  readonly blockLogFolder: string;
  readonly historyFolder: string;
  readonly outputMarksFile: string;
  /** What `/dev` has saved to revert to. */
  readonly waypointFolder: string;
  /** Only a node of a network has these two. */
  readonly consensusFolder: string;
  readonly transferFolder: string;
  readonly #unlock: () => void;

  constructor(path: string) {
    this.path = resolve(path);
    this.genesisFile = join(this.path, GENESIS_FILE);
    this.dataFolder = join(this.path, "data");
    this.blockLogFolder = join(this.path, "blocks");
    this.historyFolder = join(this.path, "history");
    this.outputMarksFile = join(this.path, "output-marks.json");
    this.waypointFolder = join(this.path, "dev-snapshots");
    this.consensusFolder = join(this.path, "consensus");
    this.transferFolder = join(this.path, "snapshot-transfer");
    try {
      makeFolder(this.path);
      this.#unlock = lockFolder(this.path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (isOutOfRoom(error)) throw new WriteError(this.path, error);
      throw new InputError("unreadable", `${path}: cannot keep data here (${messageOf(error)})`);
    }
  }

  writeGenesis(genesis: object): void {
    this.makeDataFolder();
    writing(this.genesisFile, () => {
      writeWholeFile(this.genesisFile, `${JSON.stringify(genesis, null, 2)}\n`);
    });
  }

  makeDataFolder(): void {
    writing(this.dataFolder, () => makeFolder(join(this.dataFolder, "replica_cmds")));
  }

  async blockFiles(): Promise<string[]> {
    const folder = join(this.dataFolder, "replica_cmds");
    return existsSync(folder) ? replicaFiles(folder) : [];
  }

  /** Of the newest file of blocks. Returns where it was put. */
  async setAsideTornLine(): Promise<string | null> {
    const newest = (await this.blockFiles()).at(-1);
    return newest === undefined ? null : setAsideTornLine(newest, join(this.path, "set-aside"));
  }

  close(): void {
    this.#unlock();
  }
}
