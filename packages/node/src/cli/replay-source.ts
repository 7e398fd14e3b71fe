// Where `replay` gets its blocks from.
import { InputError, type RecordedBlock } from "@hl-replica/protocol";
import { readChain, replicaFiles } from "@hl-replica/storage";

export interface ReplaySource {
  readonly fileCount: number;
  firstBlock(): Promise<RecordedBlock>;
  /** One run of heights. Files that end before the height `from` are not read. */
  blocks(from: number): AsyncIterable<RecordedBlock>;
}

export async function openReplaySource(source: string): Promise<ReplaySource> {
  const files = await replicaFiles(source);
  return {
    fileCount: files.length,
    blocks: (from) => readChain(files, from),
    async firstBlock() {
      for await (const recorded of readChain(files)) return recorded;
      const hint = "In a folder, each file must be named after its first height.";
      throw new InputError("missingBlocks", `${source} holds no block. ${hint}`);
    },
  };
}
