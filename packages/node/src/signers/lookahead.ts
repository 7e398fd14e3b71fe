import type { BlockSigners, Chain, RecordedBlock } from "@hl-replica/protocol";
import type { SignerPool } from "./pool.ts";

export const MAX_BLOCKS_AHEAD = 256;
/** Enough to keep the workers busy. What waits longer outlives the young heap, and is copied. */
export const MAX_ACTIONS_AHEAD = 1024;

interface Started<Item> {
  readonly item: Item;
  readonly signers: Promise<BlockSigners>;
  readonly actionCount: number;
}

/** Pairs each block with its signers, while the workers are already busy with later blocks. */
export async function* withSigners<Item extends Pick<RecordedBlock, "block" | "responses">>(
  source: AsyncIterable<Item>,
  pool: Pick<SignerPool, "recoverBundles">,
  chain: Chain,
): AsyncGenerator<[Item, BlockSigners]> {
  const ahead: Started<Item>[] = [];
  let actionsAhead = 0;
  // However large a block is, the workers have the next one while it runs.
  const behindFirst = (): number => actionsAhead - (ahead[0]?.actionCount ?? 0);
  let failure: { readonly error: unknown } | null = null;

  // A fault in the source is held back, so that every block before it is still delivered.
  async function* untilFault(): AsyncGenerator<Item> {
    try {
      yield* source;
    } catch (error) {
      failure = { error };
    }
  }
  async function* drain(isFull: () => boolean): AsyncGenerator<[Item, BlockSigners]> {
    while (isFull()) {
      const next = ahead.shift();
      if (!next) break;
      actionsAhead -= next.actionCount;
      yield [next.item, await next.signers];
    }
    if (failure) throw failure.error;
  }

  for await (const item of untilFault()) {
    const { bundles } = item.block;
    const signers = pool.recoverBundles(bundles, chain, item.responses);
    // If the consumer stops early, nobody awaits what is still ahead.
    signers.catch(() => {});
    const actionCount = bundles.reduce((count, { actions }) => count + actions.length, 0);
    ahead.push({ item, signers, actionCount });
    actionsAhead += actionCount;
    yield* drain(() => ahead.length > MAX_BLOCKS_AHEAD || behindFirst() >= MAX_ACTIONS_AHEAD);
  }
  yield* drain(() => true);
}
