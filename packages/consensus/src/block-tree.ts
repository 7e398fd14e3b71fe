import type { Hex } from "@hl-replica/protocol";
import { blockHash, type ClientBlock, type FullBlock, type Qc } from "./blocks.ts";
import type { Parent } from "./chain-tip.ts";

const MAX_BLOCKS = 128;

/** From the block after the last committed one, oldest first. */
export type Branch = readonly FullBlock[];

/** The blocks that are not committed yet. */
export class BlockTree {
  #root: Parent;
  readonly #blocks = new Map<Hex, FullBlock>();

  constructor(root: Parent, held: readonly FullBlock[]) {
    this.#root = root;
    for (const block of held) this.#blocks.set(blockHash(block.header), block);
    this.moveRoot(root);
  }

  get(hash: Hex): FullBlock | undefined {
    return this.#blocks.get(hash);
  }

  /** Beyond its limit it forgets a block, if it can one that `highQc` does not lead to. */
  add(block: FullBlock, highQc: Qc): void {
    if (block.header.round <= this.#root.round) return;
    if (this.#blocks.size >= MAX_BLOCKS) {
      const { blocks } = this.#walk(highQc);
      const onBranch = new Set(blocks);
      // A validator that is behind gets its blocks by sync. An undecided branch has no other source.
      const isBehind = !this.branchTo(highQc) || this.committedBy(highQc).length > 0;
      const offBranch = [...this.#blocks.values()].find((held) => !onBranch.has(held));
      const spare = offBranch ?? (isBehind ? blocks[0] : undefined);
      if (spare) this.#blocks.delete(blockHash(spare.header));
    }
    this.#blocks.set(blockHash(block.header), block);
  }

  moveRoot(root: Parent): void {
    this.#root = root;
    for (const [hash, { header }] of this.#blocks) {
      if (header.round <= root.round) this.#blocks.delete(hash);
    }
  }

  /** Null if a block is missing, or if the QC does not build on what is committed. */
  branchTo(qc: Qc): Branch | null {
    const { blocks, end } = this.#walk(qc);
    return end.blockHash === this.#root.hash ? blocks : null;
  }

  missingFor(qc: Qc): Hex | null {
    const { end } = this.#walk(qc);
    return end.round > this.#root.round ? end.blockHash : null;
  }

  /** A certified block commits its parent if their rounds are adjacent, and so all before it. */
  committedBy(qc: Qc): ClientBlock[] {
    const branch = this.branchTo(qc) ?? [];
    const headers = branch.map(({ header }) => header);
    const last = headers.findLastIndex((child) => child.round === child.qc.round + 1);
    const child = headers[last];
    if (!child) return [];
    const grandchildQc = headers[last + 1]?.qc ?? qc;
    return branch.slice(0, last).map(({ header, txs }, at) => {
      return { header, proof: { between: headers.slice(at + 1, last), child, grandchildQc }, txs };
    });
  }

  #walk(qc: Qc): { blocks: FullBlock[]; end: Qc } {
    const blocks: FullBlock[] = [];
    let end = qc;
    for (let block = this.get(end.blockHash); block; block = this.get(end.blockHash)) {
      blocks.unshift(block);
      end = block.header.qc;
    }
    return { blocks, end };
  }
}
