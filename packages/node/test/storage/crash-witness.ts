import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decodeReplicaLine } from "@hl-replica/protocol";
import { expect, onTestFinished } from "vitest";
import { loadGenesis } from "../../src/genesis-file.ts";
import { genesisTip, Pipeline } from "../../src/pipeline.ts";
import { SignerPool } from "../../src/signers/pool.ts";
import { actionId } from "./crash-load.ts";
import { filesIn, textOf } from "./data-files.ts";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Follows a node's blocks on an engine that never stops and stores nothing. */
export class Witness {
  hashes = [];
  #dir;
  #pool = new SignerPool(1);
  #responses = new Map();
  #seen = new Map();

  constructor(dir, genesisFile) {
    this.#dir = dir;
    this.pipeline = new Pipeline(genesisTip(loadGenesis(genesisFile)));
    onTestFinished(() => this.#pool.close());
  }

  /** Up to a block that will not be reverted. */
  async follow({ height, appHash }) {
    const { pipeline } = this;
    const lines = textOf(this.#dir, "replica_cmds").split("\n");
    for (const line of lines.slice(pipeline.head.height, height)) {
      const record = JSON.parse(line);
      const { block } = decodeReplicaLine(record, null, "replica_cmds");
      const signers = await this.#pool.recoverBundles(block.bundles, "Testnet");
      const result = await pipeline.apply(block, signers);
      this.hashes[block.height] = result.appHash;
      for (const [bundle, [, body]] of record.abci_block.signed_action_bundles.entries()) {
        for (const [at, signed] of body.signed_actions.entries()) {
          const response = JSON.parse(JSON.stringify(result.responses[bundle][at].res));
          this.#responses.set(actionId(signed), response);
        }
      }
    }
    expect(pipeline.head).toMatchObject({ height, appHash });
  }

  /** Gives the number of answered actions that the chain has to hold. */
  expectPromisesKept({ kept, reverted, open, isReverting }) {
    const isPresent = ([id]) => this.#responses.has(id);
    const wasReverted = isReverting && ![...open.actions].some(isPresent);
    const holding = open && !wasReverted ? [kept, open] : [kept];
    const actions = holding.flatMap((promises) => [...promises.actions]);
    const hashes = holding.flatMap((promises) => promises.hashes);

    const isKept = ([id, answer]) => isDeepStrictEqual(this.#responses.get(id), answer);
    expect(actions.filter((action) => !isKept(action))).toEqual([]);
    expect(hashes.filter(({ height, appHash }) => this.hashes[height] !== appHash)).toEqual([]);
    expect([...reverted.actions].filter(isPresent)).toEqual([]);
    return actions.length;
  }

  /** Notes the whole lines that a program that follows the files could have read by now. */
  noteFiles() {
    for (const file of filesIn(join(this.#dir, "data"))) {
      if (file.startsWith("periodic_abci_states")) continue;
      const bytes = readFileSync(join(this.#dir, "data", file));
      const length = bytes.lastIndexOf("\n") + 1;
      const hash = sha256(bytes.subarray(0, length));
      this.#seen.set(`${file} ${hash}`, { file, length, hash });
    }
  }

  /** Byte for byte, `local_time` too. Gives the number of prefixes. */
  expectNotedFilesArePrefixes() {
    const changed = [...this.#seen.values()].filter(({ file, length, hash }) => {
      return sha256(readFileSync(join(this.#dir, "data", file)).subarray(0, length)) !== hash;
    });
    expect(changed).toEqual([]);
    return this.#seen.size;
  }
}
