import { type ClientBlock, executable } from "@hl-replica/consensus";
import type { Logger } from "pino";
import { logProgress } from "../chain/progress-log.ts";
import type { StoredChain } from "../chain/stored-chain.ts";
import type { SignerPool } from "../signers/pool.ts";
import type { ConsensusLog } from "./consensus-log.ts";

/** Executes committed blocks in order, and stops a node that a quorum contradicts. */
export class Executor {
  readonly #chain: StoredChain;
  readonly #pool: SignerPool;
  readonly #logProgress: ReturnType<typeof logProgress>;
  #last: Promise<unknown> = Promise.resolve();
  #checkedHeight = 0;

  constructor(chain: StoredChain, pool: SignerPool, log: Logger) {
    this.#chain = chain;
    this.#pool = pool;
    this.#logProgress = logProgress(log);
  }

  /** A block is in the consensus log before it is executed, so a crash can leave some over. */
  async resume(committed: ConsensusLog): Promise<void> {
    const { height } = this.#chain.pipeline.head;
    if (height > committed.height || height < committed.base) {
      const extent = `it goes from block ${committed.base} to ${committed.height}`;
      throw committed.damage(`${extent}, and the state is that after block ${height}`);
    }
    await this.#checkAppHash();
    for (let next = height + 1; next <= committed.height; next++)
      await this.execute(committed.at(next));
  }

  /** Signers are recovered while earlier blocks still run. */
  execute(committed: ClientBlock): Promise<void> {
    const { pipeline } = this.#chain;
    const block = executable(committed);
    const signers = this.#pool.recoverBundles(block.bundles, pipeline.state.chain);
    const done = Promise.all([signers, this.#last]).then(async ([recovered]) => {
      this.#pool.learn(await pipeline.apply(block, recovered));
      await this.#checkAppHash();
      this.#logProgress({ block });
    });
    this.#last = done;
    return done;
  }

  async #checkAppHash(): Promise<void> {
    const { pipeline, blocks } = this.#chain;
    const { checkpoint } = pipeline.state.governance;
    if (!checkpoint || checkpoint.height <= Math.max(this.#checkedHeight, blocks.extent.base))
      return;
    const { height, appHash } = checkpoint;
    const own = blocks.at(height).appHash;
    this.#checkedHeight = height;
    if (own === appHash) return;
    const cause = `a quorum has voted for the app hash ${appHash} at block ${height}, where this node has ${own}.`;
    await pipeline.halt(`${cause} Start in a new data directory, with the validators' release.`);
  }
}
