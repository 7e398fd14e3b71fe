import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encodeReplicaLine, type Hex, type SignedAction } from "@hl-replica/protocol";
import { compressFrameSync } from "lz4-napi";
import { startingPipeline } from "../starting-pipeline.ts";
import { Workload } from "../workload/index.ts";

/** Executes the workload with its known signers, and writes what a node would. */
export class Recorder {
  readonly folder = mkdtempSync(join(tmpdir(), "hl-replica-bench-"));
  /** Of the latest file. */
  actions: SignedAction[] = [];

  readonly #workload = new Workload({ isSigned: true });
  readonly #pipeline = startingPipeline();
  readonly #blocksPerFile: number;
  readonly #hasResponses: boolean;

  constructor(blocksPerFile: number, hasResponses: boolean) {
    this.#blocksPerFile = blocksPerFile;
    this.#hasResponses = hasResponses;
  }

  async next(): Promise<{ file: string; appHash: Hex }> {
    const file = join(this.folder, `${this.#pipeline.head.height + 1}.lz4`);
    const lines: Buffer[] = [];
    this.actions = [];
    while (lines.length < this.#blocksPerFile) {
      const { block, signers } = this.#workload.next();
      const { responses } = await this.#pipeline.apply(block, signers);
      lines.push(Buffer.from(encodeReplicaLine(block, this.#hasResponses ? responses : null)));
      for (const { actions } of block.bundles) this.actions.push(...actions);
    }
    writeFileSync(file, compressFrameSync(Buffer.concat(lines), { contentChecksum: true }));
    return { file, appHash: this.#pipeline.appHash };
  }
}
