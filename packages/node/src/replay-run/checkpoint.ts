// A replay's progress: a snapshot, and a file that names it and holds the report so far. That file is
// replaced last, so after a crash the folder holds the old checkpoint or the new one.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import {
  atPlace,
  type Block,
  field,
  type Hex,
  InputError,
  messageOf,
  parseShape,
  type RecordedBlock,
  stringifyJson,
} from "@hl-replica/protocol";
import {
  fileBytes,
  identityOf,
  lockFolder,
  makeFolder,
  tooNew,
  writeWholeFile,
  writing,
} from "@hl-replica/storage";
import { z } from "zod";
import { loadTip, saveTip } from "../chain/snapshots.ts";
import type { Tip } from "../pipeline.ts";
import { readJsonObject } from "../text-file.ts";

const VERSION = 1;
const FILE = "checkpoint.json";
const SNAPSHOT_NAME = /^(?:state-\d+\.snapshot|\.state-\d+\.snapshot\.draft)$/;

const subjectSchema = z.object({
  source: z.string(),
  /** What `fingerprintOf` gives. */
  start: z.string(),
  chain: z.string().nullable(),
  from: field.uint.nullable(),
  events: z.string().nullable(),
});
const savedSchema = z.object({
  subject: subjectSchema,
  height: field.uint,
  appHash: field.hash,
  /** The identity of the block at that height. */
  block: z.string(),
  /** As JSON text, which its digest covers. */
  report: z.string(),
  reportDigest: z.string(),
});

/** What a run is of. Only a run of the same may go on from its checkpoint. */
export type Subject = z.output<typeof subjectSchema>;

const DIFFERENCES: Record<keyof Subject, (saved: Subject) => string> = {
  source: ({ source }) => `of another source, ${source}`,
  start: () => "that began from another genesis or snapshot",
  chain: ({ chain }) => (chain === null ? "without --chain" : `with --chain ${chain}`),
  events: () => "that compared other --events",
  from: ({ from }) => (from === null ? "without --from" : `with --from ${from}`),
};

export class Checkpoint<Report> {
  readonly #folder: string;
  readonly #subject: Subject;
  readonly #unlock: () => void;
  #saved: z.output<typeof savedSchema> | null = null;

  constructor(folder: string, subject: Subject) {
    this.#folder = resolve(folder);
    this.#subject = subject;
    try {
      makeFolder(this.#folder);
      this.#unlock = lockFolder(this.#folder);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError("unreadable", `${folder}: cannot keep data here (${messageOf(error)})`);
    }
  }

  /** A save removes the folder's earlier snapshots, and the one that the run starts from must stay. */
  refuseOwnSnapshot(path: string): void {
    const file = realpathSync(path);
    if (!SNAPSHOT_NAME.test(basename(file)) || dirname(file) !== realpathSync(this.#folder)) return;
    const cause = `a checkpoint in ${this.#folder} would replace --snapshot ${path}`;
    throw new InputError("badShape", `Use another --checkpoint: ${cause}.`);
  }

  /** Null if the folder has none yet. */
  load(): { tip: Tip; report: Report } | null {
    const path = join(this.#folder, FILE);
    if (!existsSync(path)) return null;
    const written = atPlace(path, () => readJsonObject(path));
    if (typeof written.version === "number" && written.version > VERSION) {
      throw tooNew(path, written.version, VERSION);
    }
    const saved = atPlace(path, () => parseShape(savedSchema, written));
    for (const key of subjectSchema.keyof().options) {
      if (saved.subject[key] === this.#subject[key]) continue;
      throw this.#refusal(`is of a run ${DIFFERENCES[key](saved.subject)}`);
    }
    if (digestOf(saved.report) !== saved.reportDigest) throw this.#refusal("is damaged");
    const tip = loadTip(this.#snapshotAt(saved.height));
    if (tip.head.height !== saved.height || tip.head.appHash !== saved.appHash) {
      throw this.#refusal("has the snapshot of another run");
    }
    this.#saved = saved;
    return { tip, report: JSON.parse(saved.report) };
  }

  /** Given the source's first block from the saved height on. Earlier files may have been removed. */
  refuseOtherChain(first: RecordedBlock | null): void {
    if (!this.#saved) return;
    const { height, block } = this.#saved;
    if (!first) throw this.#refusal(`is at block ${height}, and the source ends before that`);
    if (first.block.height === height && identityOf(first.block) !== block) {
      throw this.#refusal(`is of another chain: its block ${height} is not ${first.place}`);
    }
  }

  /** `last` is the block that the tip follows. Returns the state's digest. */
  save(tip: Tip, last: Block, report: Report): Hex {
    const { height, appHash } = tip.head;
    const [path, snapshot] = [join(this.#folder, FILE), this.#snapshotAt(height)];
    const { stateDigest } = saveTip(snapshot, tip);
    const text = JSON.stringify(report);
    const saved = {
      subject: this.#subject,
      height,
      appHash,
      block: identityOf(last),
      report: text,
      reportDigest: digestOf(text),
    };
    writing(path, () => {
      writeWholeFile(path, `${JSON.stringify({ version: VERSION, ...saved }, null, 2)}\n`);
      for (const name of readdirSync(this.#folder)) {
        const old = join(this.#folder, name);
        if (SNAPSHOT_NAME.test(name) && old !== snapshot) rmSync(old);
      }
    });
    return stateDigest;
  }

  close(): void {
    this.#unlock();
  }

  #snapshotAt(height: number): string {
    return join(this.#folder, `state-${height}.snapshot`);
  }

  #refusal(fault: string): InputError {
    const remedy = "Run the command as it was, or use another --checkpoint to start afresh.";
    return new InputError("badShape", `The checkpoint in ${this.#folder} ${fault}. ${remedy}`);
  }
}

/** Of a starting state, by content: its file may move, and a genesis may be saved another way. */
export async function fingerprintOf(genesis: string | null, snapshot?: string): Promise<string> {
  if (snapshot === undefined) {
    if (genesis === null) return "built-in genesis";
    return `genesis ${digestOf(stringifyJson(atPlace(genesis, () => readJsonObject(genesis))))}`;
  }
  const hash = createHash("sha256");
  try {
    for await (const chunk of fileBytes(snapshot)) hash.update(chunk);
  } catch (error) {
    throw new InputError("unreadable", `${snapshot}: cannot read it (${messageOf(error)})`);
  }
  return `snapshot ${hash.digest("hex")}`;
}

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
