import type { BlockSigners, Chain, RecordedBlock } from "@hl-replica/protocol";
import type { SignerPool } from "./pool.ts";

export const MAX_BLOCKS_AHEAD = 256;
/** Enough to keep the workers busy. What waits longer outlives the young heap, and is copied. */
export const MAX_ACTIONS_AHEAD = 1024;
/** Of the blocks' lines. One action can have a megabyte, so their number alone bounds no memory. */
const MAX_CHARS_AHEAD = 16 * 1024 * 1024;

type Recorded = Pick<RecordedBlock, "block" | "responses" | "chars">;

interface Started<Item> {
  readonly item: Item;
  readonly signers: Promise<BlockSigners>;
  readonly actionCount: number;
  readonly chars: number;
}

/** Pairs each block with its signers, while the workers are already busy with later blocks. */
export async function* withSigners<Item extends Recorded>(
  source: AsyncIterable<Item>,
  pool: Pick<SignerPool, "recoverBundles">,
  chain: Chain,
): AsyncGenerator<[Item, BlockSigners]> {
  const ahead: Started<Item>[] = [];
  let actionsAhead = 0;
  let charsAhead = 0;
  let failure: { readonly error: unknown } | null = null;

  // The first is not counted: however large a block is, the workers have the next while it runs.
  function isFarEnoughAhead(): boolean {
    const { actionCount = 0, chars = 0 } = ahead[0] ?? {};
    return (
      ahead.length > MAX_BLOCKS_AHEAD ||
      actionsAhead - actionCount >= MAX_ACTIONS_AHEAD ||
      charsAhead - chars >= MAX_CHARS_AHEAD
    );
  }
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
      charsAhead -= next.chars;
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
    const { chars = 0 } = item;
    ahead.push({ item, signers, actionCount, chars });
    actionsAhead += actionCount;
    charsAhead += chars;
    yield* drain(isFarEnoughAhead);
  }
  yield* drain(() => true);
}
