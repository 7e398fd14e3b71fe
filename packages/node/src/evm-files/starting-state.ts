import { FlatState, Replayer } from "@hl-replica/evm";
import type { Hex, StateEntry } from "@hl-replica/protocol";
import { digestsOf } from "@hl-replica/storage";
import { loadTip } from "../chain/snapshots.ts";
import { loadAlloc } from "./alloc.ts";

export interface StartingState {
  readonly replayer: Replayer;
  /** Of the block that it follows. Null if it stands before whichever block comes first. */
  readonly number: number | null;
  readonly chainId: number | null;
}

/** With neither file, it is the empty state before block 1. */
export async function loadStartingState(files: {
  readonly genesis?: string;
  readonly snapshot?: string;
}): Promise<StartingState> {
  if (files.snapshot !== undefined) {
    const { state, number, chainId } = loadTip(files.snapshot).evm;
    return { replayer: new Replayer(state), number, chainId };
  }
  const replayer = new Replayer(new FlatState());
  if (files.genesis === undefined) return { replayer, number: 0, chainId: null };
  const { edits, number, chainId } = loadAlloc(files.genesis);
  await replayer.edit(edits);
  return { replayer, number, chainId };
}

/** Equal states have equal digests, whatever they started from. */
export function evmStateDigest(state: FlatState): Hex {
  const lines = Array.from(state.entries(), lineOf).sort();
  return digestsOf([["evmState", lines]]).stateDigest;
}

function lineOf(entry: StateEntry): string {
  if (entry[0] !== "account") return entry.join(" ");
  const [kind, address, account] = entry;
  return [kind, address, account?.balance, account?.nonce].join(" ");
}
