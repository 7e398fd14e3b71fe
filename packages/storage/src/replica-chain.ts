// Joins `replica_cmds` files, wherever they lie, into one run of blocks.
import {
  atPlace,
  type Block,
  decodeReplicaLine,
  InputError,
  isRecord,
  type RecordedBlock,
} from "@hl-replica/protocol";
import { describeHole, filesHolding, type HeightRange, heightInName } from "./replica-files.ts";
import { fileSource, linesOf, type Source } from "./sources.ts";

/** How many of the latest blocks a repeat is compared with. */
const OVERLAP_CHECKED = 50_000;

/** A file that is cut off, and the block at which it is. */
interface Tear {
  readonly height: number;
  readonly error: InputError;
}

/** The blocks from the height `from` on. Files that end before it are not read. */
export function readChain(files: readonly string[], from = 0): AsyncGenerator<RecordedBlock> {
  const range = { from, to: Infinity };
  return joinFiles(filesHolding(files.map(fileSource), range), range);
}

/**
 * The blocks of the range as one run of heights. A restarted node begins a new file with blocks
 * that it has written before; those are passed over. A hole or a conflict is an error, and so is a
 * file that is cut off, unless another has the block: that goes to `onCoveredTear`.
 */
export async function* joinFiles(
  files: readonly Source[],
  { from, to }: HeightRange,
  onCoveredTear: (error: InputError) => void = () => {},
): AsyncGenerator<RecordedBlock> {
  let last: number | null = null;
  let tear: Tear | null = null;
  const recent: { height: number; identity: string }[] = [];
  const onTear = (found: Tear): void => {
    if (found.height <= (last ?? from - 1)) onCoveredTear(found.error);
    else tear = found;
  };
  const pendingTear = (): Tear | null => tear;

  for (const file of files) {
    const earlierFilesEnd: number = last ?? -1;
    for await (const recorded of blocksFrom(file, from, onTear)) {
      const { height } = recorded.block;
      const seen = recent[height % OVERLAP_CHECKED];
      const identity = identityOf(recorded.block);
      if (height <= earlierFilesEnd) {
        if (seen?.height !== height || seen.identity === identity) continue;
        const cause = `block ${height} differs from the one in an earlier file`;
        throw new InputError("badShape", `${recorded.place}: ${cause}. Are two chains mixed?`);
      }
      const torn = pendingTear();
      if (torn && height > torn.height) throw torn.error;
      if (last !== null && height !== last + 1) throw outOfSequence(recorded, last);
      if (torn?.height === height) {
        onCoveredTear(torn.error);
        tear = null;
      }
      if (height > to) return;
      recent[height % OVERLAP_CHECKED] = { height, identity };
      last = height;
      yield recorded;
      if (height === to) return;
    }
  }
  const torn = pendingTear();
  if (torn) throw torn.error;
}

async function* blocksFrom(
  file: Source,
  from: number,
  onTear: (tear: Tear) => void,
): AsyncGenerator<RecordedBlock> {
  let next = heightInName(file.name);
  let isReached = false;
  try {
    for await (const { value, place, chars } of linesOf(file)) {
      const height = isRecord(value) && typeof value.height === "number" ? value.height : next;
      // Decoding takes longer than parsing, and a start can lie thousands of lines into a file.
      if (!isReached && height !== null && height < from) {
        next = height + 1;
        continue;
      }
      isReached = true;
      const recorded = atPlace(place, () => decodeReplicaLine(value, next, place));
      next = recorded.block.height + 1;
      yield { ...recorded, chars };
    }
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "cutOff" || next === null) throw error;
    onTear({ height: next, error });
  }
}

/** Tells two blocks of one height apart. */
export function identityOf({ time, round, bundles }: Block): string {
  return `${time} ${round} ${bundles.length} ${bundles.at(-1)?.hash}`;
}

function outOfSequence({ block: { height }, place }: RecordedBlock, last: number): InputError {
  if (height <= last) {
    return new InputError("badShape", `${place}: block ${height} comes after block ${last}`);
  }
  const hole = describeHole({ from: last + 1, to: height - 1 });
  return new InputError("missingBlocks", `${place}: ${hole} before this line`);
}
